import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { certify, linkproof, plain, ROOT, reportIn, scratch, twisted } from "../testing/cli.js";
import { runWith } from "../testing/faults.js";

const smoke = ["farm1", "--level", "smoke"];
const read = (out, file) => readFileSync(join(out, file), "utf8");
const matrixIn = (out) => parse(read(out, "matrix.csv"), { bom: true, columns: true });

describe("the scope", () => {
  test("stands beside the verdict in every format", async () => {
    const profile = {
      parameters: { vcid: [3] },
      limits: { maxFrameLength: 64 },
      timerToleranceMs: 7,
      without: ["fill"],
      byAdapter: ["clcwAssembly"],
    };
    const { out, stdout, report } = await certify(smoke, plain("farm1", { profile }));
    const texts = ["report.html", "report.md", "junit.xml"].map((file) => read(out, file));
    const scope =
      "smoke level; edition ecss; vcid only 3; maxFrameLength 64; timer tolerance 7 ms; without fill; done by the adapter: clcwAssembly";
    for (const text of [stdout.replace(/\n/g, " "), ...texts])
      expect(text.slice(text.search(/PARTIAL(: no|<\/b>)|Verdict.{1,10}partial/)).slice(0, 400)).toContain(
        scope,
      );
    expect([report.scope, matrixIn(out)[0].Scope]).toEqual([scope, scope]);
    expect(report.adapter).toContain("plain/main.js farm1");
  });

  test("a conformance statement needs more than the smoke level, and nothing narrowed", async () => {
    const statementsOf = async (options) => {
      const { report, text } = await runWith("rmap-target", [], options);
      return [report.verdict, report.statements.length, /No conformance statement/.test(text)];
    };
    expect(await statementsOf({})).toEqual(["pass", 4, false]);
    expect(await statementsOf({ level: "smoke" })).toEqual(["pass", 0, true]);
    expect(await statementsOf({ profile: { parameters: { key: [0] } } })).toEqual(["pass", 0, true]);
    expect(await statementsOf({ profile: { byAdapter: ["crc"] } })).toEqual(["pass", 0, true]);
  });

  test("--require pass makes a partial verdict a failure", async () => {
    const partial = plain("farm1", { profile: { without: ["fill"] } });
    const codes = [
      await certify(smoke, partial),
      await certify([...smoke, "--require", "pass"], partial),
      await certify([...smoke, "--require", "pass"], plain("farm1")),
    ].map(({ code, report }) => [code, report.verdict]);
    expect(codes).toEqual([
      [0, "partial"],
      [1, "partial"],
      [0, "pass"],
    ]);
  });
});

test("each compliant row has tests, steps and a trace that replays", async () => {
  const { out } = await certify(["farm1"], plain("farm1"));
  const rows = matrixIn(out).filter(({ Status }) => Status === "compliant");
  expect(
    rows.filter(({ Subject, Tests, Steps, Trace }) => !(Subject && Tests > 0 && +Steps >= Tests && Trace)),
  ).toEqual([]);
  const trace = join(out, rows.find(({ Clause }) => Clause === "6.7b").Trace);
  expect((await linkproof("replay", trace, "--", ...plain("farm1"))).code).toBe(0);
  expect(
    (await linkproof("replay", trace, "--", ...plain("farm1", { faults: ["fecfUnchecked"] }))).code,
  ).toBe(1);
});

describe("merge", () => {
  const built = (build) =>
    twisted("farm1", `(request, reply) => request.in === "hello" ? { ...reply, build: "${build}" } : reply`);
  async function merged(args, ...adapters) {
    const shards = await Promise.all(
      adapters.map((adapter, at) => certify([...args, "--shard", `${at + 1}/2`], adapter)),
    );
    const out = scratch();
    return { ...(await linkproof("merge", ...shards.map((shard) => shard.out), "--out", out)), out };
  }

  test("refuses shards of different builds, or without builds of different commands", async () => {
    expect(await merged(smoke, built("a1"), built("b2"))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("build id (b2 and a1)"),
    });
    expect(await merged(smoke, plain("farm1"), plain("farm1", { state: true }))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("the adapter's command"),
    });
    const { code, out } = await merged(smoke, built("a1"), built("a1"));
    expect([code, reportIn(out).implementation.build]).toEqual([0, "a1"]);
  });

  test("gives the matrix of a single run", async () => {
    const essence = (rows) => rows.map(({ Clause, Status }) => [Clause, Status]);
    const { out } = await merged(["farm1"], plain("farm1"), plain("farm1"));
    const [joined, single] = [matrixIn(out), matrixIn((await certify(["farm1"], plain("farm1"))).out)];
    expect(essence(joined)).toEqual(essence(single));
    // Each shard also counts the step that first met a need in it.
    const surplus = joined.flatMap((row, at) => ["Tests", "Steps"].map((key) => row[key] - single[at][key]));
    expect(surplus.filter((count) => !(count >= 0 && count <= 20))).toEqual([]);
    const { Trace } = matrixIn(out).find(({ Clause }) => Clause === "7.9.3.2a");
    expect((await linkproof("replay", join(out, Trace), "--", ...plain("farm1"))).code).toBe(0);
  });
});

describe("report --against", () => {
  const changes = async (now, before) => {
    const { stdout } = await linkproof("report", now, "--against", before, "--format", "json");
    return JSON.parse(stdout).against.faults.map(({ change, id }) => `${change} ${id}`);
  };

  test("shows what was mended and what is new, and calls nothing mended that was not tested", async () => {
    const run = async (args, ...faults) =>
      (await certify(["farm1", ...args], plain("farm1", { faults }))).out;
    const before = await run([], "bdUncountedInLockout", "releaseClearsRetransmit");
    const now = await run([], "releaseClearsRetransmit", "setVrStaysInWait");
    expect(await changes(now, before)).toEqual([
      "new farm1-S2-E8",
      "remains farm1-S2-E10",
      "mended farm1-S3-E6",
    ]);
    expect(await changes(await run(["--only", "E7"]), before)).toEqual([
      "not seen farm1-S3-E6",
      "not seen farm1-S2-E10",
    ]);
    for (const format of ["text", "html", "md", "junit"])
      expect((await linkproof("report", now, "--against", before, "--format", format)).stdout).toMatch(
        /1\sfault\smended,\s1\snew[\s\S]*Mended[\s\S]*S3\/E6/,
      );
  });

  test("takes a report of release 0.1.0, and refuses one on another machine", async () => {
    const old = join(ROOT, "conformance/release/0.1.0/report");
    const { out } = await certify(["farm1"], plain("farm1", { faults: ["releaseEndsLockout"] }));
    expect(await changes(out, old)).toEqual([
      "remains farm1-S3-E10",
      "mended farm1-S1-E9",
      "mended farm1-S2-E9",
      "not seen farm1-S3-E9",
    ]);
    const pac = await certify(["pac", "--level", "smoke"], plain("pac"));
    expect(await linkproof("report", pac.out, "--against", old)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("a report on farm1"),
    });
  });
});
