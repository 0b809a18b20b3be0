import { Problem, suggest } from "./problem.js";
import type { Suite } from "./suite.js";
import { farm1 } from "./telecommand/farm1/suite.js";
import { fop1 } from "./telecommand/fop1/suite.js";

export const suites: readonly Suite[] = [fop1, farm1];

export const machineNames: readonly string[] = suites.map((suite) => suite.table.name);

export function suiteNamed(name: string): Suite {
  const suite = suites.find(({ table }) => table.name === name);
  if (suite) return suite;
  throw new Problem(
    `unknown machine "${name}"; ${suggest(name, machineNames, "name")} (all: ${machineNames.join(", ")})`,
  );
}
