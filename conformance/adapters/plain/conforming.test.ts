import { expect, test } from "vitest";
import { machineNames } from "../../suites/registry.js";
import { cellsWith, certify, plain, saved } from "../../testing/cli.js";

test.each(machineNames)("the other side of every freedom of %s passes the smoke level", async (machine) => {
  const { report, text } = await certify([machine, "--level", "smoke"], plain(machine, { variant: true }));
  expect(report.verdict, text).toBe("pass");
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
