import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { certify, linkproof, plain, ROOT, reportIn, run, scratch } from "../testing/cli.js";
import { lineSchema } from "../vectors/format.js";

// Release 0.1.0 wrote or read each of these files. They are never renewed.
const saved = (file) => join(ROOT, "conformance/release/0.1.0", file);
const json = (file) => JSON.parse(readFileSync(saved(file), "utf8"));
const faulty = plain("farm1", { faults: ["releaseEndsLockout", "unlockLengthUnchecked"] });
const IDS = ["farm1-S1-E9", "farm1-S2-E9", "farm1-S3-E9", "farm1-S3-E10"];

describe.each(["report/report.json", "crash-report.json"])("%s", (file) => {
  test("opens with nothing lost", async () => {
    const { stdout } = await linkproof("report", saved(file), "--format", "json");
    expect(JSON.parse(stdout)).toMatchObject(json(file));
  });

  test.each(["text", "html", "junit", "md"])("shows each faulty cell as %s", async (format) => {
    const { code, stdout } = await linkproof("report", saved(file), "--format", format);
    expect(code).toBe(0);
    for (const { cell } of json(file).findings) expect(stdout).toContain(cell);
  });
});

test("a saved report gives the matrix that it gave, and opens in the explorer", async () => {
  const rows = (text) => parse(text, { bom: true, columns: true });
  const { stdout } = await linkproof("report", saved("report"), "--format", "csv");
  expect(rows(stdout)).toMatchObject(rows(readFileSync(saved("report/matrix.csv"))));
  const page = join(scratch(), "explorer.html");
  expect((await linkproof("explore", saved("report"), "--out", page)).code).toBe(0);
  const [{ summary }] = json("report/report.json").findings;
  expect(readFileSync(page, "utf8").includes(summary)).toBe(true);
});

test.each([
  ["sound", 0, "pass", []],
  ["faulty", 1, "fail", IDS],
])("the shards of a %s implementation merge", async (name, exit, verdict, ids) => {
  const out = scratch();
  const shards = [1, 2].map((index) => saved(`shards/${name}-${index}.json`));
  const { code } = await linkproof("merge", ...shards, "--out", out);
  const report = reportIn(out);
  expect([code, report.verdict, report.findings.map(({ id }) => id)]).toEqual([exit, verdict, ids]);
});

test("a trace replays", async () => {
  const file = saved("report/findings/farm1-S3-E10.json");
  expect(await linkproof("replay", file, "--", ...faulty)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("S3/E10"),
  });
  expect((await linkproof("replay", file, "--", ...plain("farm1"))).code).toBe(0);
});

test.each(["known.yaml", "known.csv"])("a profile and %s accept what they accepted", async (list) => {
  const args = ["farm1", "--profile", saved("profile.yaml"), "--known", saved(list)];
  const { code, report, text } = await certify(args, faulty);
  expect([code, report.findings.map(({ id }) => id).sort()], text).toEqual([0, IDS.toSorted()]);
  expect(report.profile).toMatchObject(json("report/report.json").profile);
});

test("vectors are read whole by today's schema", () => {
  const lines = readFileSync(saved("pac.jsonl"), "utf8").trimEnd().split("\n").map(JSON.parse);
  expect(lines.map((line) => lineSchema.parse(line))).toEqual(lines);
});

test("a program that uses every export runs", async () => {
  expect(await run([process.execPath, saved("program.mjs")])).toMatchObject({ code: 0, stdout: "done\n" });
});

const ATTACH = "--connect --ssdtp2 --path --reply-path --profile --timeout";

test.each(
  Object.entries({
    test: `${ATTACH} --level --seed --out --known --bail --jobs --budget --only --shard`,
    replay: ATTACH,
    check: ATTACH,
    trace: "--profile",
    merge: "--out --known",
    report: "--format --out --known",
    init: "--language --out",
    decode: "--help",
    table: "--format --out",
    explore: "--out",
    adapter: "--profile --ssdtp2",
    vectors: "--level --seed --profile --out --schema",
    mutate: "--seed --no-comparisons",
    verify: "--help",
  }),
)("%s keeps its flags", async (command, flags) => {
  const { stdout } = await linkproof(command, "--help");
  expect(stdout).toContain(`linkproof ${command}`);
  expect(stdout.match(/--[a-z\d-]+/g)).toEqual(expect.arrayContaining(flags.split(" ")));
});
