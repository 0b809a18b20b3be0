import { expect, test } from "vitest";
import { faults, plain } from "../../../../dist/conformance/adapters/plain/index.js";
import { certify } from "../../../../dist/conformance/certify/certify.js";
import { inProcess } from "../../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../../dist/conformance/suites/registry.js";
import { runWith } from "../../../testing/faults.js";

const MACHINE = "cltu-receiver";
const TAIL = "c5c5c5c5c5c5c579";
const ccsds = { edition: "ccsds" };

const having = ({ clauses }, status) =>
  clauses.filter((row) => row.status === status).map(({ clause }) => clause);

/** The rows that a sound receiver breaks when `spoil` stands between it and the tester. */
async function brokenBy(spoil, profile) {
  const connect = inProcess(() => spoil(plain[MACHINE]({ profile, state: true })));
  return having(await certify(suiteNamed(MACHINE), { connect, bail: true }), "not compliant");
}

test.each([
  ["ecss", ["8.7"]],
  ["ccsds", ["3.3.4", "B-2.2(3)b"]],
])("under %s, whole octets do not show a search at any bit offset", async (edition, clauses) => {
  const rowsOf = async (options) => {
    const { report } = await runWith(MACHINE, [], options);
    return report.clauses
      .filter(({ subject }) => subject.includes("at any bit offset"))
      .map(({ clause, status }) => [clause, status]);
  };
  const all = (status) => clauses.map((clause) => [clause, status]);
  expect(await rowsOf({ profile: { edition } })).toEqual(all("compliant"));
  expect(await rowsOf({ profile: { edition, without: ["bitOffset"] } })).toEqual(all("not tested"));
  expect(await rowsOf({ profile: { edition }, level: "smoke" })).toEqual(all("not tested"));
});

test("under ccsds, every row is a clause of CCSDS 201.0-B-2, and every cell is under one", async () => {
  const { report } = await runWith(MACHINE, [], { profile: ccsds, level: "smoke" });
  expect(report.standard).toBe("CCSDS 201.0-B-2");
  expect(report.clauses.filter(({ clause }) => !/^(3\.|B-)/.test(clause))).toEqual([]);
  // A finding cites the table's own clause, which is of ECSS, only in a cell that no row has.
  const applicable = report.table.rows.flatMap(({ cells }) =>
    cells.filter(({ branches }) => branches.length),
  );
  expect(report.clauses.find(({ clause }) => clause === "3.3.4").cells.toSorted()).toEqual(
    applicable.map(({ id }) => id).toSorted(),
  );
});

test.each(faults[MACHINE].map(({ name }) => name))(
  "under ccsds, the findings of %s cite its rows",
  async (name) => {
    const { report, text } = await runWith(MACHINE, [name], { profile: ccsds, bail: true });
    const cited = new Set(report.findings.flatMap(({ clause }) => clause.split(", ")));
    expect(cited.size).toBeGreaterThan(0);
    expect([...cited].sort(), text).toEqual(having(report, "not compliant").sort());
  },
);

test("under ccsds, a choice that the profile does not make is not applicable, and no limit is needed", async () => {
  const parameters = { correction: [false], randomised: [false], startErrors: [0] };
  const { report } = await runWith(MACHINE, [], { profile: { ...ccsds, parameters, without: ["E7"] } });
  expect(having(report, "not applicable")).toEqual(["3.3.1.1", "3.3.1.2", "B-2.2(3)d", "B-2.2(3)g", "B-4"]);
  expect(having(report, "not tested")).toEqual([]);
});

test("data that is not derandomised breaks no clause on parity", async () => {
  const spoil = (handle) => (request) =>
    handle(request.in === "reset" ? { ...request, randomised: false } : request);
  const broken = await brokenBy(spoil, ccsds);
  expect(broken).toEqual(expect.arrayContaining(["3.3.1", "B-2.2(3)g"]));
  expect(broken).not.toContain("3.3.2");
});

test.each([
  ["ecss", "8.3.2c"],
  ["ccsds", "3.2.2.1"],
])("under %s, taking a Start Sequence with two wrong bits breaks %s", async (edition, clause) => {
  const spoil = (handle) => (request) =>
    handle(request.length === 144 ? { ...request, data: request.data.replace(/^2b90/, "eb90") } : request);
  expect(await brokenBy(spoil, { edition })).toEqual([clause]);
});

test("a delivery during the search breaks B-1", async () => {
  const spoil = (handle) => {
    let hasSearched = false;
    let state = "S1";
    return (request) => {
      const reply = handle(request);
      const isStray = hasSearched && request.data === TAIL;
      hasSearched = state === "S2" && reply.state === "S2" && request.length === 64;
      state = reply.state;
      return isStray ? { ...reply, out: [{ type: "deliver", data: "00".repeat(7) }] } : reply;
    };
  };
  expect(await brokenBy(spoil, ccsds)).toEqual(["B-1"]);
});
