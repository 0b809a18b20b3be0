import { describe, expect, test } from "vitest";
import { cellsWith, certify, plain } from "../../testing/cli.js";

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
