import { expect, test } from "vitest";
import { suiteNamed } from "../suites/registry.js";
import { cellsNamed } from "./clauses.js";

test.each([
  ["fop1", "7.6.3", 18],
  ["fop1", "7.9.1.2", 252],
  ["rmap-target", "5.8.2.3", 2],
  ["grddp-rx", "7.5.1", 25],
])("--only for %s still takes %s, as release 0.1.0 did", (machine, clause, count) => {
  expect(cellsNamed(suiteNamed(machine), [clause]).size).toBe(count);
});
