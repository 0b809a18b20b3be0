import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { certify as certifyInProcess } from "../../../dist/conformance/certify/certify.js";
import { reportLines } from "../../../dist/conformance/report/terminal.js";
import { inProcess } from "../../../dist/conformance/run/local-link.js";
import { suiteNamed } from "../../../dist/conformance/suites/registry.js";
import { cellsWith, certify, linkproof, plain } from "../../testing/cli.js";
import { faults, plain as handlers } from "./index.js";

describe.each(Object.entries(faults))("%s", (machine, catalogue) => {
  // A whole run for each would take minutes, so most stop at their first finding.
  test.each(catalogue.map((fault) => [fault.name, fault]))(
    "%s is found, in the right cell",
    async (name, fault) => {
      const whole = fault.field && fault.oneCell;
      const connect = inProcess(() => handlers[machine]({ faults: [name] }));
      const report = await certifyInProcess(suiteNamed(machine), { connect, bail: !whole });
      const text = reportLines(report, (_, words) => words).join("\n");
      expect(report.verdict).toBe("fail");
      const right = report.findings.filter(
        ({ cell, explanation }) =>
          fault.cells.length === 0 ||
          fault.cells.some(
            (own) => own === cell || explanation?.includes(`A fault in ${own} would look the same`),
          ),
      );
      expect(right.length, text).toBeGreaterThan(0);
      if (whole) expect(report.findings.length, text).toBeLessThanOrEqual(2);
      if (fault.oneCell) expect(right[0].trace.length, text).toBeLessThanOrEqual(fault.witness.length);
    },
  );
});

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
