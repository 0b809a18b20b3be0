import { expect, test } from "vitest";
import { grouped } from "../report/verdict.js";
import { suiteNamed } from "../suites/registry.js";
import { connectTo } from "../testing/attempts.js";
import { certify } from "./certify.js";

const run = (faults, options = {}) =>
  certify(suiteNamed("farm1"), { connect: connectTo("farm1", { faults }), level: "smoke", ...options });

test("two faults each get a cause in the standard's words, and the tests that they explain", async () => {
  const { findings } = await run(["bdUncountedInLockout", "setVrObeyedInLockout"]);
  expect(grouped(findings).map(([{ cell, cause, tests }]) => [cell, cause, tests])).toEqual([
    ["S3/E6", expect.stringContaining("FARM-B_Counter"), 1],
    ["S3/E8", expect.stringContaining("V(R)"), 1],
  ]);
});

test("--only confines the diagnosis too", async () => {
  const { findings } = await run(["bdUncountedInLockout", "setVrObeyedInLockout"], { only: ["S3/E8"] });
  expect(findings.map(({ cell }) => cell)).toEqual(["S3/E8"]);
});

test("progress says when it is diagnosing, and never runs backwards", async () => {
  const seen = [];
  await run(["bdUncountedInLockout"], { onProgress: (progress) => seen.push(progress) });
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(seen.map(({ activity }) => activity)).toContain("diagnosing");
});

test("a failure that comes only once is still a finding", async () => {
  let releases = 0;
  const connect = connectTo("farm1", {}, (request, reply) =>
    request.free === true && ++releases === 2 ? { out: [] } : reply,
  );
  const { verdict, findings } = await certify(suiteNamed("farm1"), { connect, level: "smoke" });
  expect([verdict, findings.length, findings[0].intermittent.failed]).toEqual(["fail", 1, 1]);
});
