import { describe, expect, test } from "vitest";
import { cellsWith, certify, plain, saved } from "../../testing/cli.js";

const opposite = { nnrAfterPurge: "kept", outFlagAfterReject: "ready", timerOnRetransmit: "restart" };
const ccsds = { edition: "ccsds" };
const narrow = {
  parameters: { scid: [7], vcid: [0], k: [10], t1Ms: { min: 1000, max: 60000, step: 1000 } },
  limits: { maxFrameLength: 256 },
};

const jas = { with: ["jas", "prefix"] };
const addressed = { with: ["prefix", "secondaryHeader"] };
const bare = {
  parameters: {
    flowControl: [false],
    txHeartbeatMs: [0],
    rxHeartbeatMs: [0],
    window: [8],
    maxDataLength: [256],
  },
};
const lenient = {
  flowRetransmission: "current",
  closeInEnabled: "close",
  badOpenInEnabled: "ignore",
  badCloseInEnabled: "ignore",
  badOpenInClosing: "ignore",
  badCloseInClosing: "ignore",
};
const words = {
  wordSize: 4,
  addressUnit: 4,
  aligned: true,
  maxLength: 12,
  increment: ["incrementing"],
  logicalAddresses: [66, 67],
  read: { endian: "big", replyLogicalAddress: "target", addressRanges: [{ base: 32, size: 8 }] },
  verifiedWrite: { maxLength: 4 },
};

describe.each([
  ["fop1", "default readings", { state: true }],
  ["fop1", "opposite readings", { variant: true, readings: { ...opposite, foreignClcw: "discard" } }],
  [
    "fop1",
    "ccsds",
    {
      profile: ccsds,
      readings: { bdAccept: "both", clcwType: "discard", clcwVersion: "process", clcwSpare: "alert" },
    },
  ],
  [
    "fop1",
    "ccsds, opposite",
    {
      profile: ccsds,
      readings: {
        ...opposite,
        bdAccept: "request",
        clcwType: "process",
        clcwVersion: "discard",
        clcwSpare: "process",
      },
    },
  ],
  [
    "fop1",
    "narrow parameters",
    { profile: { ...narrow, payloads: ["1801c0000000aa", "1801c0010000bb"], timerToleranceMs: 30 } },
  ],
  ["farm1", "default readings", { state: true }],
  ["farm1", "opposite readings", { variant: true, readings: { waitInLockout: "cleared" } }],
  ["farm1", "optional features", { profile: { with: ["specialWindows", "singleBuffer"] } }],
  ["farm1", "a fixed window", { profile: { parameters: { positiveWidth: [63] } } }],
  ["pac", "the default reading", { state: true }],
  ["pac", "the opposite reading", { variant: true, readings: { headlessSegment: "discard" } }],
  ["spwr-tx", "default readings", { state: true }],
  [
    "spwr-tx",
    "opposite readings",
    { variant: true, readings: { masnInStaleAck: "recorded" }, profile: addressed },
  ],
  ["spwr-tx", "no options", { profile: { ...bare, limits: { maxPendingSdus: 2 } } }],
  ["spwr-rx", "default readings", { state: true }],
  ["spwr-rx", "opposite readings", { variant: true, readings: lenient, profile: addressed }],
  ["spwr-rx", "no options", { profile: bare }],
  ["rmap-target", "everything", { state: true }],
  ["rmap-target", "the other side of every freedom", { variant: true }],
  [
    "rmap-target",
    "the characteristics of 5.8's examples",
    { variant: true, profile: { without: ["verifyBuffer"], characteristics: words } },
  ],
  ["cltu-receiver", "ecss", { state: true }],
  ["cltu-receiver", "ccsds", { variant: true, profile: ccsds }],
  ["grddp-tx", "the usual CRC", { state: true }],
  ["grddp-tx", "the reflected CRC", { variant: true, profile: { with: ["reflectedCrc"] } }],
  ["grddp-rx", "the usual CRC", { state: true }],
  ["grddp-rx", "the reflected CRC", { variant: true, profile: { with: ["reflectedCrc"] } }],
  ["jrddp-tx", "the default reading", { state: true }],
  ["jrddp-tx", "appendix A", { variant: true, profile: jas, readings: { openRetries: "close" } }],
  ["jrddp-rx", "the default reading", { state: true }],
  ["jrddp-rx", "appendix A", { variant: true, profile: jas, readings: { openInClosing: "reopen" } }],
  ["spw-packet-transfer", "the default reading", { state: true }],
  ["spw-packet-transfer", "the opposite reading", { variant: true, readings: { otherAddress: "accept" } }],
  ["packet-extractor", "the default reading", { state: true }],
  ["packet-extractor", "the opposite reading", { variant: true, readings: { idlePackets: "deliver" } }],
  ["time-code", "the usual choices", { state: true }],
  ["time-code", "the other side of every freedom", { variant: true }],
])("%s with %s", (machine, _, options) => {
  test("passes the standard level with every cell accounted for, and its readings are found", async () => {
    const { code, report, text } = await certify([machine], plain(machine, options));
    expect(report.verdict, text).toBe("pass");
    expect(code).toBe(0);
    expect(cellsWith(report, "untested")).toEqual([]);
    for (const [name, value] of Object.entries(options.readings ?? {}))
      expect(report.readings[name].values).toEqual([value]);
  });
});

test("FOP-1 has 300 cells, of which 48 are not applicable and four unreachable", async () => {
  const { report } = await certify(["fop1", "--level", "smoke"], plain("fop1"));
  expect(cellsWith(report, "pass")).toHaveLength(248);
  expect(cellsWith(report, "notApplicable")).toHaveLength(48);
  expect(cellsWith(report, "unreachable")).toEqual(["S2/E1", "S3/E1", "S4/E20", "S5/E20"]);
});

test.each([
  ["fop1", { clock: "none" }, "S1/E16", "no clock"],
  ["fop1", { without: ["abort"] }, "S1/E10", "without abort"],
  ["fop1", { without: ["lower"] }, "S1/E42", "without lower"],
  [
    "fop1",
    { without: ["lower", "AD.confirm", "E20", "setVs"], with: ["rejectNext"] },
    "S1/E20",
    "without E20",
  ],
  ["fop1", { parameters: { transmissionLimit: [7] } }, "S1/E102", "transmissionLimit"],
  ["fop1", { without: ["terminate"] }, "S1/E29", "leads there"],
  ["farm1", { without: ["fill", "E10"] }, "S1/E10", "without E10"],
  ["spwr-rx", { without: ["credit"] }, "OPEN/E21", "without credit"],
  ["farm1", { without: ["buffer", "fill", "validation"] }, "S2/E2", "without buffer"],
  ["time-code", { without: ["cuc", "longDay"] }, "READY/E1", "without"],
  ["cltu-receiver", { without: ["stream", "bitOffset"] }, "S3/E2", ""],
])(
  "%s with the profile %j is partial, and says why %s is untested",
  async (machine, profile, cell, reason) => {
    const { code, report, stdout } = await certify([machine], plain(machine, { profile }));
    expect(report.verdict, stdout).toBe("partial");
    expect(code).toBe(0);
    expect(report.reasons[cell]).toContain(reason);
    expect(stdout).toContain(cell);
  },
);

test("a passing RMAP target gets the conformance statements of the commands that it supports", async () => {
  const profile = { characteristics: { commands: ["write", "read"], statusCodes: [3, 10] } };
  const { stdout, report } = await certify(["rmap-target"], plain("rmap-target", { profile }));
  expect(report.statements.map((statement) => /RMAP (.*) specification/.exec(statement)[1])).toEqual([
    "Target only",
    "Write",
    "Read",
  ]);
  expect(stdout).toContain("This product conforms to the SpaceWire RMAP Write specification");
});

test("a pinned reading is held against an implementation that follows the other", async () => {
  const profile = saved("profile.yaml", "readings:\n  waitInLockout: kept\n");
  const { report } = await certify(
    ["farm1", "--profile", profile],
    plain("farm1", { readings: { waitInLockout: "cleared" } }),
  );
  expect(cellsWith(report, "fail")).toEqual(["S2/E5"]);
});
