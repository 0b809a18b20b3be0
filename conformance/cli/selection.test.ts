import { join } from "node:path";
import { expect, test } from "vitest";
import { cellsWith, certify, linkproof, plain, reportIn, scratch, twisted } from "../testing/cli.js";

async function merged(...folders) {
  const out = scratch();
  return { ...(await linkproof("merge", ...folders, "--out", out)), out, report: reportIn(out) };
}

test.each([[[]], [["releaseEndsLockout"]]])(
  "shards with the faults %j merge into the verdict of a single run",
  async (faults) => {
    const adapter = plain("farm1", { faults });
    const whole = await certify(["farm1", "--jobs", "2"], adapter);
    const shards = await Promise.all(
      [1, 2, 3].map((index) => certify(["farm1", "--shard", `${index}/3`], adapter)),
    );
    expect(shards.map(({ report }) => report.verdict)).not.toContain("pass");
    const { code, report, out } = await merged(...shards.map(({ out }) => out));
    const essence = ({ verdict, cells, digest, findings }) => ({
      verdict,
      cells,
      digest,
      ids: findings.map(({ id }) => id),
    });
    expect([code, essence(report)]).toEqual([whole.code, essence(whole.report)]);
    for (const { file } of report.findings)
      expect((await linkproof("replay", join(out, file), "--", ...adapter)).code).toBe(1);
    if (faults.length > 0) return;
    expect(report.tests).toBe(whole.report.tests);
    expect(await merged(shards[0].out, shards[2].out)).toMatchObject({
      code: 3,
      stdout: expect.stringContaining("shard 2 of 3 is missing"),
    });
    expect(await merged(shards[0].out, shards[0].out)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("both shard 1"),
    });
    const other = await certify(["farm1", "--shard", "2/3", "--seed", "5"], adapter);
    expect(await merged(shards[0].out, other.out)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("differ in seed"),
    });
  },
);

test("--only takes cells and clauses, and is never a pass", async () => {
  const { report } = await certify(["farm1", "--only", "S1/E3,7.5.2"], plain("farm1"));
  expect([report.verdict, cellsWith(report, "pass")]).toEqual([
    "partial",
    ["S1/E2", "S1/E3", "S1/E10", "S2/E10", "S3/E10"],
  ]);
  expect(await certify(["farm1", "--only", "E12"], plain("farm1"))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("nearest"),
  });
});

test("--budget runs the shortest trace to each cell first, and is no pass when tests are left", async () => {
  const slow = twisted(
    "farm1",
    "async (request, reply) => (await new Promise((done) => setTimeout(done, 2)), reply)",
  );
  const { code, report, stderr } = await certify(["farm1", "--budget", "6s"], slow);
  expect([code, report.verdict, report.limitations]).toEqual([
    0,
    "partial",
    [expect.stringContaining("budget ran out")],
  ]);
  expect(stderr).toMatch(
    /Estimated run time: .* for [\d,]+ steps at \d+ a second.* --level compact would take/,
  );
  expect(Object.values(report.evidence).filter(Boolean)).toHaveLength(32);
  expect(new Set(Object.values(report.reasons))).toEqual(new Set(["the budget ran out"]));
});
