import { describe, expect, test } from "vitest";
import { cellsWith, certify, plain, saved } from "../../testing/cli.js";

const opposite = { nnrAfterPurge: "kept", outFlagAfterReject: "ready", timerOnRetransmit: "restart" };
const ccsds = { edition: "ccsds" };
const narrow = {
  parameters: { scid: [7], vcid: [0], k: [10], t1Ms: { min: 1000, max: 60000, step: 1000 } },
  limits: { maxFrameLength: 256 },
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
  ["farm1", { without: ["buffer", "fill", "validation"] }, "S2/E2", "without buffer"],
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

test("a pinned reading is held against an implementation that follows the other", async () => {
  const profile = saved("profile.yaml", "readings:\n  waitInLockout: kept\n");
  const { report } = await certify(
    ["farm1", "--profile", profile],
    plain("farm1", { readings: { waitInLockout: "cleared" } }),
  );
  expect(cellsWith(report, "fail")).toEqual(["S2/E5"]);
});
