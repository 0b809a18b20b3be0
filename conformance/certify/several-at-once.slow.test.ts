import { describe, expect, test } from "vitest";
import { certify, linkproof, plain, saved } from "../testing/cli.js";
import { runWith } from "../testing/faults.js";

const cellsIn = (group) => group.map(({ cell }) => cell).sort();
const eventsIn = (group) => [...new Set(group.map(({ cell }) => cell.split("/")[1]))].sort();
const firsts = (groups) => groups.map(([first]) => first);
const known = (...ids) => [
  "--known",
  saved(
    "known.json",
    ids.map((id) => ({ id, reason: "waiver" })),
  ),
];

describe("rmap-target", () => {
  test("a shifted read is found beside two faults at length 0", async () => {
    const { groups, text } = await runWith("rmap-target", [
      "emptyReadStrayOctet",
      "emptyRmwRefused",
      "readShifted",
    ]);
    expect(firsts(groups), text).toMatchObject([
      { cell: expect.stringMatching(/^DATA/), trigger: "only when length = 0" },
      { cell: "MEMORY/E39", trigger: "only when length = 0" },
      { cell: "MEMORY/E39", summary: expect.stringContaining("data") },
    ]);
    expect(new Set(firsts(groups).map(({ trace }) => JSON.stringify(trace))).size).toBe(3);
  });

  test("errors in the data that get no reply are one fault, and the key is not blamed", async () => {
    const { groups, text, report } = await runWith("rmap-target", ["dataErrorUnanswered"]);
    expect(groups, text).toHaveLength(1);
    expect(
      report.findings.filter(({ cell }) => !cell.startsWith("DATA/")),
      text,
    ).toEqual([]);
  });

  test("no reply to a logical Reply Address breaks 5.1.6", async () => {
    const { groups, text } = await runWith("rmap-target", ["logicalReplyAddressUnanswered"]);
    expect(firsts(groups), text).toMatchObject([
      {
        cell: expect.stringMatching(/^REPLY/),
        clause: expect.stringContaining("5.1.6e, 5.1.6f"),
        trigger: "only when the largest octet of replyAddress ≥ 32",
      },
    ]);
  });

  test("a lost high octet of the transaction identifier is one fault", async () => {
    const { groups, text } = await runWith("rmap-target", ["transactionHighOctetLost"]);
    expect(firsts(groups), text).toMatchObject([{ clause: expect.stringContaining("5.1.8a, 5.1.8b") }]);
  });
});

test.each([
  ["rmap-target", ["emptyWriteCrashes", "noReplyBitCrashes"]],
  ["spwr-rx", ["heartbeatCrashes", "repeatedOpenCrashes"]],
])("two crashes of %s are two faults, each with its trace and message", async (machine, faults) => {
  const { groups, text } = await runWith(machine, faults);
  expect(groups, text).toHaveLength(2);
  const [a, b] = firsts(groups);
  expect(a.summary).not.toBe(b.summary);
  expect(a.trace).not.toEqual(b.trace);
});

describe("fop1", () => {
  test("S2/E2 is found behind Out flags that are never cleared", async () => {
    const { groups, text } = await runWith("fop1", ["outFlagsNeverCleared", "fullAckStaysInRetransmit"]);
    expect(groups, text).toHaveLength(2);
    expect(groups.map(cellsIn), text).toContainEqual(["S2/E2"]);
    expect(text).toContain("does not clear the Out flag");
  });

  test("a CLCW of another COP that is obeyed is one fault, in E15 alone", async () => {
    const profile = { edition: "ccsds", without: ["lower", "confirm"] };
    const { groups, text } = await runWith("fop1", ["otherCopObeyed"], { profile });
    expect(groups.map(eventsIn), text).toEqual([["E15"]]);
    expect(groups[0][0].trigger).toContain("COP in Effect");
  });

  test("an N(R) that is never found invalid is one fault", async () => {
    const { groups, text } = await runWith("fop1", ["nrNeverInvalid"]);
    expect(groups.map(eventsIn), text).toEqual([["E13"]]);
  });

  test("a fault in a shared action is named once", async () => {
    const { groups, text } = await runWith("fop1", ["alertLeavesTimer"]);
    expect(firsts(groups), text).toMatchObject([{ clause: "7.9.2.14a" }]);
    expect(text).toMatch(/Alert does not cancel the timer \(\d\d cells\)/);
  });
});

describe("farm1", () => {
  const checks = ["fecfUnchecked", "controlLengthUnchecked", "reservedTypeTakenForAd"];

  test("each check of a frame is a fault with an id that no seed changes, and a waiver of one hides no other", async () => {
    const { groups, text } = await runWith("farm1", checks);
    expect(groups.map(eventsIn), text).toEqual([["E9"], ["E9"], ["E9"]]);
    expect(
      firsts(groups)
        .map(({ clause }) => clause)
        .sort(),
    ).toEqual([
      "6.2.4.1d, 6.2.4.3a, 6.2.4.3b, 6.7a, 6.7b",
      "6.8.2a, 6.8.2b",
      expect.stringMatching(/^7\.8\.2a, /),
    ]);
    const ids = firsts(groups).map(({ fault }) => fault);
    const again = (...waived) =>
      certify(["farm1", "--seed", "7", ...known(...waived)], plain("farm1", { faults: checks }));
    const one = await again(ids[0]);
    const open = one.report.findings.filter((finding) => !finding.known).map(({ fault }) => fault);
    expect([one.code, [...new Set(open)].sort()]).toEqual([1, ids.slice(1).sort()]);
    expect((await again(...ids)).code).toBe(0);
  });

  test("a frame that leaves it deaf is blamed, and its SCID is named", async () => {
    const { groups, text } = await runWith("farm1", ["zeroOctetDeafens"]);
    expect(firsts(groups), text).toMatchObject([{ trigger: expect.stringContaining("scid") }]);
    for (const { trace, faultyStep } of groups[0]) expect(trace[faultyStep].frame, text).toMatch(/^00/);
  });

  test.each([
    ["alone", {}, []],
    ["beside a waiver", {}, ["bdUncountedInLockout"]],
    ["on the real clock", { clock: "real" }, []],
  ])("a fault that comes one time in fifty is intermittent %s", async (_, profile, others) => {
    const args = ["farm1", ...known(...others.map(() => "farm1-S3-E6"))];
    const { code, report, text } = await certify(
      args,
      plain("farm1", { profile, faults: ["releaseSometimesUnlocks", ...others] }),
    );
    const open = report.findings.filter((finding) => !finding.known);
    expect([code, open.map(({ cell }) => cell)], text).toEqual([1, ["S3/E10"]]);
    const { failed, runs } = open[0].intermittent;
    expect(failed / runs).toBeLessThan(0.5);
  });

  test("state that survives reset is named as such, with a trace that fails in a new process", async () => {
    const adapter = plain("farm1", { faults: ["noBufferSurvivesReset"] });
    const { report, text, out } = await certify(["farm1"], adapter);
    expect(report.findings, text).toMatchObject([{ cause: expect.stringContaining("State survives reset") }]);
    expect((await linkproof("replay", `${out}/${report.findings[0].file}`, "--", ...adapter)).code).toBe(1);
  });
});

describe("SpaceWire-R", () => {
  test("data confirmed by a repeated Ack is found behind the Open's timer", async () => {
    const { groups, text } = await runWith("spwr-tx", ["openTimerLeftRunning", "repeatedAckCounted"]);
    expect(groups.map(cellsIn), text).toEqual([["ENABLED/E7"], ["OPEN/E12"]]);
  });

  test("a crash in open is blamed on the close that spoilt it", async () => {
    const { groups, text } = await runWith("spwr-tx", ["closeInClosedSpoilsOpen"]);
    expect(groups.map(cellsIn), text).toEqual([["CLOSED/E2"]]);
  });

  test("a late timer is said to be late, and by how much", async () => {
    const { groups, text } = await runWith("spwr-rx", ["closeTimerLate"]);
    expect(firsts(groups), text).toMatchObject([
      { cell: "OPEN/E8", cause: expect.stringContaining("100 ms late") },
    ]);
  });
});
