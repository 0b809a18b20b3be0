import { expect, test } from "vitest";
import { drawMixtures, runMixture } from "../../../dist/conformance/tools/mixtures/mixture.js";
import { scoreMixture } from "../../../dist/conformance/tools/mixtures/score.js";

const firstOfEach = drawMixtures(6, 1);

test.each(firstOfEach.map((mixture) => [mixture.machine, mixture.faults.join(", "), mixture]))(
  "%s with %s has its faults named, and no faulty cell passes",
  async (_, __, mixture) => {
    const { visible, named, groups, falsePasses } = scoreMixture(mixture, await runMixture(mixture));
    const missed = visible.filter((name) => !named.includes(name));
    expect([missed, falsePasses]).toEqual([[], []]);
    expect(groups.length).toBeLessThanOrEqual(visible.length + 1);
  },
);

test("the score sees a fault that a report leaves out, and a faulty cell that it passes", async () => {
  const mixture = { machine: "farm1", faults: ["bdUncountedInLockout", "setVrObeyedInLockout"] };
  const report = await runMixture({ ...mixture, faults: mixture.faults.slice(1) });
  expect(scoreMixture(mixture, report)).toMatchObject({
    named: ["setVrObeyedInLockout"],
    falsePasses: ["S3/E6"],
  });
});
