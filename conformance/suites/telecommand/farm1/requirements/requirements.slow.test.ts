import { expect, test } from "vitest";
import { runWith } from "../../../../testing/faults.js";

async function statuses(faults, options, ...clauses) {
  const { report } = await runWith("farm1", faults, options);
  return clauses.map((clause) => report.clauses.find((row) => row.clause === clause).status);
}

const CHECKS = ["6.2.4.3a", "6.6.2a", "6.6.2b", "6.7a", "6.7b", "6.8.2a"];

test("code that checks no FECF is not compliant with the checks that its profile is without", async () => {
  const options = { profile: { without: ["validation"] } };
  expect(await statuses(["fecfUnchecked"], options, ...CHECKS, "7.8.2a")).toEqual([
    ...CHECKS.map(() => "not tested"),
    "compliant",
  ]);
});

test("a missing check breaks its own clauses, and leaves the other checks of its cells compliant", async () => {
  expect(await statuses(["fecfUnchecked"], {}, "6.7a", "6.8.2a", "6.6.2a", "6.3.5a", "7.9.3.1")).toEqual([
    "not compliant",
    "compliant",
    "compliant",
    "compliant",
    "not tested",
  ]);
});

test("a duty of the adapter is not the implementation's merit", async () => {
  const options = { profile: { byAdapter: ["addressCheck", "coffee"] } };
  expect(await statuses([], options, "6.8.2a", "6.7a")).toEqual(["done by the adapter", "compliant"]);
});

test("the smoke level does not show the wrap, and a feature that is not claimed does not apply", async () => {
  expect(await statuses(["vrWrapsAt255"], { level: "smoke" }, "7.9.3.2a", "6.7a", "7.5.4.2b")).toEqual([
    "not tested",
    "not tested",
    "not applicable",
  ]);
});

test("a narrowed SCID does not show that the whole field is read", async () => {
  expect(await statuses([], { profile: { parameters: { scid: [5] } } }, "6.2.2.6b")).toEqual(["not tested"]);
});

test("under ccsds, rows and findings cite the CCSDS texts", async () => {
  const { report } = await runWith("farm1", ["fecfUnchecked", "releaseEndsLockout"], {
    profile: { edition: "ccsds" },
  });
  const cited = [...report.clauses, ...report.findings].flatMap(({ clause }) => clause.split(", "));
  expect(cited.filter((clause) => !/^(ISO|232\.0) /.test(clause))).toEqual([]);
  expect(report.clauses.find(({ clause }) => clause === "232.0 4.4.8.3.3e").status).toBe("not compliant");
});
