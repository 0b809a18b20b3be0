import { tuneHeap } from "../../cli/heap.js";
import { print } from "../../cli/output.js";
import { suiteNamed, suites } from "../../suites/registry.js";
import { checkMatrix } from "./check.js";
import { editionsOf } from "./profiles.js";

tuneHeap();

const [machine, ...clauses] = process.argv.slice(2);
const isWanted = (clause: string): boolean =>
  clauses.length === 0 || clauses.some((one) => clause.startsWith(one));

for (const suite of machine ? [suiteNamed(machine)] : suites) {
  for (const edition of editionsOf(suite)) {
    const { failed, unfailable, neverCompliant } = await checkMatrix(suite, edition, isWanted);
    print([
      `${suite.table.name}, ${edition}: faulty tables failed ${failed.size} rows`,
      ...[...neverCompliant].map(([clause, reason]) => `  ${clause} is never compliant; ${reason}`),
      ...[...unfailable].map(([clause, tried]) => [`  no fault fails ${clause}`, ...tried].join("\n    ")),
    ]);
  }
}
