import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cellsWith, certify, linkproof, plain } from "../../testing/cli.js";
import { faults } from "./index.js";

describe.each(Object.entries(faults))("%s", (machine, catalogue) => {
  // A whole run for each would take minutes, so the invented faults stop at their first finding.
  test.each(catalogue.map((fault) => [fault.name, fault]))(
    "%s is found in the right cell",
    async (name, fault) => {
      const whole = fault.field && fault.oneCell;
      const { code, report, stdout } = await certify(
        [machine, ...(whole ? [] : ["--bail"])],
        plain(machine, { faults: [name], profile: fault.profile }),
      );
      expect(code, stdout).toBe(1);
      const right = report.findings.filter(({ cell }) => fault.cells.includes(cell));
      expect(right.length, stdout).toBeGreaterThan(0);
      if (whole) expect(report.findings, stdout).toHaveLength(1);
      if (fault.oneCell) expect(right[0].trace.length, stdout).toBeLessThanOrEqual(fault.witness.length);
    },
  );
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
