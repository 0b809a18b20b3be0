import { Problem, suggest } from "../base/problem.js";
import type { Pairing } from "./contract/pairing.js";
import { packetExtractor } from "./packets/extractor/suite.js";
import { packetTransfer } from "./packets/transfer/suite.js";
import { grddp, jrddp } from "./rddp/pairing.js";
import { grddpRx, jrddpRx } from "./rddp/rx.js";
import { grddpTx, jrddpTx } from "./rddp/tx.js";
import { rmapTarget } from "./rmap/suite.js";
import { spwr } from "./spacewire-r/pairing.js";
import { spwrRx } from "./spacewire-r/rx/suite.js";
import { spwrTx } from "./spacewire-r/tx/suite.js";
import type { Suite } from "./suite.js";
import { cltuReceiver } from "./telecommand/cltu-receiver/suite.js";
import { farm1 } from "./telecommand/farm1/suite.js";
import { fop1 } from "./telecommand/fop1/suite.js";
import { pac } from "./telecommand/pac/suite.js";
import { cop1 } from "./telecommand/pairing.js";
import { timeCode } from "./time-code/suite.js";

export const suites: readonly Suite[] = [
  fop1,
  farm1,
  pac,
  spwrTx,
  spwrRx,
  rmapTarget,
  cltuReceiver,
  grddpTx,
  grddpRx,
  jrddpTx,
  jrddpRx,
  packetTransfer,
  packetExtractor,
  timeCode,
];

export const pairings: readonly Pairing[] = [cop1, spwr, grddp, jrddp];

export const machineNames: readonly string[] = suites.map((suite) => suite.table.name);

export function suiteNamed(name: string): Suite {
  const suite = suites.find(({ table }) => table.name === name);
  if (suite) return suite;
  throw new Problem(
    `unknown machine "${name}"; ${suggest(name, machineNames, "name")} (all: ${machineNames.join(", ")})`,
  );
}
