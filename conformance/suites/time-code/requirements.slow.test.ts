import { expect, test } from "vitest";
import { runWith } from "../../testing/faults.js";

const MACHINE = "time-code";

const having = ({ clauses }, status) =>
  clauses.filter((row) => row.status === status).map(({ clause }) => clause);

test("the clauses of the time packet are not given as those of 301.0-B-2", async () => {
  const { report } = await runWith(MACHINE, ["fineTimeNotScaled"]);
  expect(report.standard).toMatch(/taken from ESA PSS-04-106 and believed to be that of ECSS-E-70-41A/);
  const ofPacket = [
    ...report.table.rows.filter(({ event }) => ["E13", "E14"].includes(event)),
    ...report.findings.filter(({ cell }) => cell === "READY/E13"),
  ];
  expect(ofPacket).toHaveLength(3);
  for (const { clause } of ofPacket) expect(clause).toMatch(/^Annex C\.\w+(, Annex C\.\w+)*$/);
  expect(report.clauses.filter(({ clause }) => /^C/.test(clause))).toEqual([]);
  expect(having(report, "not compliant")).toEqual(["2.2.1", "Annex C.2", "Annex C.2b", "Annex C.4b"]);
});

test("without the time packet, no row of the annex is compliant, and all the others are", async () => {
  const { report } = await runWith(MACHINE, [], { profile: { without: ["timePacket"] } });
  const isOfAnnex = (clause) => clause.startsWith("Annex");
  expect(having(report, "compliant").filter(isOfAnnex)).toEqual([]);
  expect(having(report, "not tested").filter((clause) => !isOfAnnex(clause))).toEqual([]);
});

test.each([
  [{ level: "smoke" }, ["2.2.1", "2.3.1", "2.4.1", "2.5.1", "A", "Annex C.3"]],
  [{ profile: { without: ["longDay"] } }, ["2.3.1", "2.3.2", "A"]],
])("%j leaves %j not tested", async (options, clauses) => {
  const { report } = await runWith(MACHINE, [], options);
  expect(having(report, "not tested")).toEqual(expect.arrayContaining(clauses));
});

test("only a decoder that claims validation is held to refuse a malformed code", async () => {
  const claimed = { profile: { with: ["validation"] } };
  const lenient = { readings: { ranges: "unchecked" } };
  expect(having((await runWith(MACHINE, [], claimed)).report, "compliant")).toContain("2.5.1.3d");
  expect(having((await runWith(MACHINE, [], lenient)).report, "compliant")).not.toContain("2.5.1.3d");
  expect((await runWith(MACHINE, [], { ...claimed, ...lenient })).report.verdict).toBe("fail");
});
