import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { createMachine } from "xstate";
import { TABLE_FORMATS } from "../report/table/formats.js";
import { suiteNamed } from "../suites/registry.js";
import { certify, linkproof, plain, saved, twisted } from "../testing/cli.js";

const smoke = ["farm1", "--level", "smoke"];
const faulty = plain("farm1", { faults: ["bdUncountedInLockout"] });
const known = (...ids) => [
  "--known",
  saved("known.yaml", ids.map((id) => `- id: ${id}\n  reason: waiver 12\n`).join("")),
];

test("a saved report renders again to the files of its run", async () => {
  const { out } = await certify(smoke, faulty);
  for (const [format, file] of Object.entries({
    html: "report.html",
    junit: "junit.xml",
    md: "report.md",
    csv: "matrix.csv",
  })) {
    expect((await linkproof("report", join(out, "report.json"), "--format", format)).stdout).toBe(
      readFileSync(join(out, file), "utf8"),
    );
  }
  expect(await linkproof("report", saved("r.json", { format: 2 }))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("later Linkproof"),
  });
});

test("a known deviation changes the exit code, not the verdict, at any level and seed", async () => {
  for (const args of [smoke, ["farm1", "--seed", "99"]]) {
    const { code, report } = await certify([...args, ...known("farm1-S3-E6", "fop1-S1-E1")], faulty);
    expect([code, report.verdict, report.findings[0].known]).toEqual([0, "fail", "waiver 12"]);
  }
});

test("a deviation that is not listed, or is listed and gone, fails the run", async () => {
  expect((await certify([...smoke, ...known()], faulty)).code).toBe(1);
  const { code, report, stdout } = await certify([...smoke, ...known("farm1-S3-E6")], plain("farm1"));
  expect([code, report.verdict, stdout]).toEqual([
    1,
    "pass",
    expect.stringContaining("farm1-S3-E6 no longer occurs"),
  ]);
  expect(await certify([...smoke, "--known", saved("k.yaml", "- id: farm1-S3-E6\n")], faulty)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs a reason"),
  });
});

test("an adapter's text is no formula, link, tag or escape sequence", async () => {
  const hostile = JSON.stringify("=cmd|<b>[a](http://b)\u001b[31m\n# x");
  const { out, text } = await certify(
    smoke,
    twisted(
      "farm1",
      `(request, reply) => request.in === "hello" ? { ...reply, name: ${hostile} } : request.free ? { error: ${hostile} } : reply`,
    ),
  );
  expect(text).toContain("=cmd");
  expect(text).not.toContain("\u001b");
  expect(
    parse(readFileSync(join(out, "matrix.csv")), { bom: true, columns: true })[0].Implementation,
  ).toMatch(/^'=cmd/);
  expect(readFileSync(join(out, "report.md"), "utf8")).not.toMatch(/<b>|(?<!\\)\[a|^# x|cmd\||http:\/\//m);
});

test("the table formats hold every cell, and the diagram merges parallel edges", async () => {
  const { table } = suiteNamed("fop1");
  const grid = parse(TABLE_FORMATS.csv(table), { bom: true });
  expect([grid.length, grid[0].length, grid[2][4]]).toEqual([
    51,
    9,
    "Remove acknowledged frames from Sent_Queue, Cancel timer, Look for FDU (S1)",
  ]);
  expect(TABLE_FORMATS.mermaid(table).match(/S6 --> S1: .*/g)).toEqual(["S6 --> S1: E23, E31"]);
  expect((await TABLE_FORMATS.svg(table)).match(/class="node"/g)).toHaveLength(7);
  const config = JSON.parse(/createMachine\((.*)\);/s.exec(TABLE_FORMATS.xstate(table))[1]);
  expect(Object.keys(createMachine(config).states)).toEqual(Object.keys(table.states));
});
