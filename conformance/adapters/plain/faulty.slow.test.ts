import { describe, expect, test } from "vitest";
import { runWith } from "../../testing/faults.js";
import { faults } from "./index.js";

describe.each(Object.entries(faults))("%s", (machine, catalogue) => {
  test.each(catalogue.map((fault) => [fault.name, fault]))("%s is found, and blamed only where it lies", async (name, fault) => {
    // A whole run for each would take a quarter of an hour.
    const { report, text } = await runWith(machine, [name], { bail: true });
    const allowed = [...fault.cells, ...(fault.alike ?? [])];
    expect(report.verdict).toBe("fail");
    expect(report.findings.map(({ cell }) => cell).filter((cell) => !allowed.includes(cell)), text).toEqual([]);
    if (fault.oneCell && fault.repeats !== false) expect(report.findings[0].trace.length, text).toBeLessThanOrEqual(fault.witness.length);
  });
});
