import { describe, expect, test } from "vitest";
import { runWith } from "../../testing/faults.js";
import { variants } from "../../testing/variants.js";

describe.each(variants)("%s with %s", (machine, _, implementation, fault) => {
  test("passes the standard level", async () => {
    const { report, text } = await runWith(machine, [], implementation);
    expect(report.verdict, text).toBe("pass");
  });

  test(`fails with the fault ${fault}`, async () => {
    const { report, text } = await runWith(machine, [fault], { ...implementation, bail: true });
    expect(report.verdict, text).toBe("fail");
  });
});
