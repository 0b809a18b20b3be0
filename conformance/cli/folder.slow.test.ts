import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, certify, linkproof, plain, ROOT, reportIn, run, saved, scratch } from "../testing/cli.js";

const smoke = ["farm1", "--level", "smoke"];
const sound = plain("farm1");
const faulty = plain("farm1", { faults: ["bdUncountedInLockout"] });
const into = (out, args, adapter) => linkproof("test", ...args, "--out", out, "--", ...adapter);

describe("--out", () => {
  test.each([
    ["an adapter that does not start", smoke, ["no-such-adapter"]],
    ["a flag that is refused", ["farm1", "--level", "thorough"], sound],
    ["an unknown machine", ["fram1"], sound],
    ["a profile that is missing", [...smoke, "--profile", "no-such.yaml"], sound],
  ])("holds no earlier pass after %s", async (_, args, adapter) => {
    const { out } = await certify(smoke, sound);
    writeFileSync(join(out, "notes.txt"), "mine");
    expect([(await into(out, args, adapter)).code, readdirSync(out)]).toEqual([2, ["notes.txt"]]);
  });

  test("holds no earlier pass after a merge that is refused, unless that is one of its shards", async () => {
    const { out } = await certify(smoke, sound);
    expect([(await linkproof("merge", out, "--out", out)).code, reportIn(out).verdict]).toEqual([2, "pass"]);
    expect([(await linkproof("merge", "no-such", `--out=${out}`)).code, readdirSync(out)]).toEqual([2, []]);
  });

  test("keeps earlier findings when no run is made", async () => {
    const { out } = await certify(smoke, faulty);
    expect([(await into(out, smoke, ["no-such-adapter"])).code, reportIn(out).verdict]).toEqual([2, "fail"]);
  });

  test.each(["report.json", "report.html", "report.md", "junit.xml", "matrix.csv"])(
    "keeps a %s that is somebody else's, beside a report of ours too",
    async (file) => {
      const { out } = await certify(smoke, sound);
      writeFileSync(join(out, file), "mine");
      const { code, stderr } = await into(out, smoke, sound);
      expect([
        code,
        stderr,
        readFileSync(join(out, file), "utf8"),
        readdirSync(out).includes("evidence"),
      ]).toEqual([
        2,
        expect.stringContaining(`${file} was not written by Linkproof`),
        "mine",
        file === "report.json",
      ]);
    },
  );

  test("keeps somebody else's file that has the name of a trace, and saves the report elsewhere", async () => {
    const [out, spare] = [scratch(), scratch()];
    const file = join(out, "findings/farm1-S3-E6.json");
    mkdirSync(join(out, "findings"));
    writeFileSync(file, "mine");
    const command = [process.execPath, CLI, "test", ...smoke, "--out", out, "--", ...faulty];
    const { code, stdout } = await run(command, { env: { ...process.env, TMPDIR: spare } });
    expect([code, readFileSync(file, "utf8"), stdout]).toEqual([
      1,
      "mine",
      expect.stringContaining(`Report: ${spare}`),
    ]);
  });

  test("takes the place of a report of release 0.1.0", async () => {
    const out = scratch();
    cpSync(join(ROOT, "conformance/release/0.1.0/report"), out, { recursive: true });
    expect([(await into(out, smoke, sound)).code, readdirSync(out).includes("findings")]).toEqual([0, false]);
  });
});

test("findings are printed when no folder can be written", async () => {
  const env = { ...process.env, TMPDIR: join(saved("file", ""), "folder") };
  expect(await run([process.execPath, CLI, "test", ...smoke, "--", ...faulty], { env })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("✗ S3/E6"),
    stderr: expect.stringContaining("no report is saved"),
  });
});

describe("a profile", () => {
  const under = (content) => certify([...smoke, "--profile", saved("p.yaml", content)], sound);

  test.each(["edition:ccsds", "edition:ccsds\nclock: virtual", "clock: virtual\nEdition = ccsds"])(
    "with %j has that edition",
    async (text) => expect((await under(text)).report.edition).toBe("ccsds"),
  );

  test("with a line that is not read says so, or is refused", async () => {
    expect(await under("Unit 7, flight model\nclock: virtual")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('line 1: "Unit 7, flight model" is taken for a title'),
    });
    expect((await under("editon:ccsds\nclock: virtual")).stderr).toContain("editon:ccsds");
    expect(await under("edition ccsds\nclock: virtual")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(
        'line 1: a colon and a space must follow the key, as in "edition: ccsds"',
      ),
    });
  });

  test.each(["", "# nothing yet\n"])("that is %j is mentioned", async (text) => {
    expect(await under(text)).toMatchObject({ code: 0, stderr: expect.stringContaining("is empty") });
  });

  test("in Windows-1252 is read rightly", async () => {
    const { report, stderr } = await under(Buffer.from("byAdapter: [Pr\xfcfung \x96 \x80]\r\n", "latin1"));
    expect(report.profile.byAdapter).toEqual(["Prüfung – €"]);
    expect(stderr).toContain("read as Windows-1252");
  });
});
