import { expect, test } from "vitest";
import { runWith } from "../../../testing/faults.js";

const MACHINE = "packet-extractor";

const having = ({ clauses }, status) =>
  clauses.filter((row) => row.status === status).map(({ clause }) => clause);

test("no row that binds only the sender is compliant", async () => {
  const { report } = await runWith(MACHINE, []);
  expect(report.clauses.filter(({ clause }) => /^5\.4\.[45]/.test(clause))).toMatchObject([
    { clause: "5.4.4a", status: "not testable", reason: "It binds only the sender" },
  ]);
  expect(having(report, "not testable")).toEqual(["5.4.2a", "5.4.3a", "5.4.4a"]);
  expect(having(report, "not tested")).toEqual([]);
});

test("short units do not show the longest packets", async () => {
  const { report } = await runWith(MACHINE, [], { profile: { limits: { maxUnitLength: 1000 } } });
  expect(having(report, "not tested")).toEqual(expect.arrayContaining(["SP 4.1.1.2", "EP 4.1.1.2"]));
});

test("Space Packets alone show nothing of Encapsulation Packets, and gaps need not be reported", async () => {
  const { report } = await runWith(MACHINE, [], { profile: { without: ["encapsulation", "gap"] } });
  expect(having(report, "compliant").filter((clause) => clause.startsWith("EP"))).toEqual([]);
  expect(having(report, "not applicable").filter((clause) => !clause.startsWith("EP"))).toEqual([
    "SP 4.4.2.2",
  ]);
  expect(report.verdict).toBe("pass");
});

test("the smoke level does not show the wrap of the count", async () => {
  const { report } = await runWith(MACHINE, [], { level: "smoke" });
  expect(having(report, "not tested")).toContain("SP 4.4.2.2");
});
