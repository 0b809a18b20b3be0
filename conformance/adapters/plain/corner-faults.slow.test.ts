import { describe, expect, test } from "vitest";
import { missedBy } from "../../testing/detection.js";
import { runWith } from "../../testing/faults.js";
import { cornerFaults, faults } from "./index.js";

const namesOf = (list) => list.map(({ name }) => name);

describe.each(Object.entries(cornerFaults))("%s", (machine, corners) => {
  test("the standard level finds every corner fault before its walks, and so with any seed", () => {
    expect(
      missedBy("standard", machine, namesOf(corners), ({ origin }) => !origin.endsWith("walks")),
    ).toEqual([]);
  });

  test.each(namesOf(corners.filter(({ field }) => field)))("%s is reported as one fault", async (name) => {
    const { report, groups, text } = await runWith(machine, [name], { bail: true });
    expect([report.verdict, groups.length], text).toEqual(["fail", 1]);
  });
});

test("the compact level finds at least 90% of all the seeded faults", () => {
  const seeded = Object.keys(faults).map((machine) => [
    machine,
    namesOf([...faults[machine], ...cornerFaults[machine]]),
  ]);
  const missed = seeded.flatMap(([machine, names]) => missedBy("compact", machine, names));
  const { length } = seeded.flatMap(([, names]) => names);
  expect(missed.length / length, missed.join()).toBeLessThanOrEqual(0.1);
});
