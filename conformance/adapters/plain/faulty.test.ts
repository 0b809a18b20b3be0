import { join } from "node:path";
import { expect, test } from "vitest";
import { cellsWith, certify, linkproof, plain } from "../../testing/cli.js";
import { faults } from "./index.js";

test("a target that follows the early RMAP draft is told so first", async () => {
  const { code, report } = await certify(
    ["rmap-target", "--level", "smoke"],
    plain("rmap-target", { faults: ["earlyDraft"] }),
  );
  expect([code, report.findings[0].explanation]).toEqual([1, expect.stringContaining("early RMAP draft")]);
});

test("one fault does not hide another, and each trace replays", async () => {
  const both = ["fullAckStaysInRetransmit", "resumeWithoutTimer", "lateAcceptAlerts"];
  const { report, out } = await certify(["fop1"], plain("fop1", { faults: both }));
  const cells = both.flatMap((name) => faults.fop1.find((fault) => fault.name === name).cells);
  expect(cellsWith(report, "fail").sort()).toEqual(cells.sort());
  for (const { file, cell } of report.findings) {
    const again = await linkproof("replay", join(out, file), "--", ...plain("fop1", { faults: both }));
    expect([again.code, again.stdout]).toEqual([1, expect.stringContaining(`✗ ${cell}`)]);
    expect((await linkproof("replay", join(out, file), "--", ...plain("fop1"))).code).toBe(0);
  }
});
