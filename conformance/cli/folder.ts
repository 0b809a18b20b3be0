import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { readJson, readText, withFile } from "../base/files.js";
import { Problem } from "../base/problem.js";
import { type Report, reportSchema, traceSchema } from "../report/format.js";
import { exitCodeOf } from "../report/verdict.js";

/** The files of a report, beside its traces, each with its format. */
export const FILES = {
  "report.json": "json",
  "report.html": "html",
  "junit.xml": "junit",
  "report.md": "md",
  "matrix.csv": "csv",
} as const;
const TRACE_FOLDERS = ["findings", "evidence"];
/** Every rendering has the digest of the suite under such a heading, and has had since release 0.1.0. */
const SIGNATURE = /(Digest of the suite|^Standard,Clause,Tested by,)[\s\S]*sha256:[0-9a-f]{64}/;

function attempt<V>(work: () => V): V | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function reportIn(folder: string): Report | undefined {
  return attempt(() => reportSchema.parse(readJson(join(folder, "report.json"))));
}

function isOurs(folder: string, name: string): boolean {
  const file = join(folder, name);
  if (name === "report.json") return reportIn(folder) !== undefined;
  if (name in FILES) return SIGNATURE.test(attempt(() => readText(file, 256)) ?? "");
  return attempt(() => traceSchema.parse(readJson(file)).id) === basename(name, ".json");
}

/** Of these files, the first that is in the folder and that Linkproof did not write. */
export function foreignFile(folder: string, names: readonly string[]): string | undefined {
  const name = names.find((one) => attempt(() => lstatSync(join(folder, one))) && !isOurs(folder, one));
  return name && join(folder, name);
}

/** Removes the files of the report in a folder, and no others. */
export function removeReport(folder: string): void {
  const { findings = [], traces = {} } = reportIn(folder) ?? {};
  const names = [...findings.map(({ file }) => file), ...Object.keys(traces), ...Object.keys(FILES)];
  for (const name of names.filter((one) => isOurs(folder, one)))
    withFile("remove", join(folder, name), () => rmSync(join(folder, name)));
  for (const inner of TRACE_FOLDERS.map((name) => join(folder, name)))
    if (attempt(() => readdirSync(inner))?.length === 0) attempt(() => rmdirSync(inner));
}

/** A run that never gets to its report must not leave one that a pipeline would take for success. Findings are kept. */
export function withdrawSuccess(folder: string): void {
  const report = reportIn(folder);
  if (!report || exitCodeOf(report) === 0) removeReport(folder);
}

/** Fails before a long run, not after it. */
export function prepareFolder(folder: string): void {
  withFile("write to", folder, () => {
    mkdirSync(folder, { recursive: true });
    rmSync(mkdtempSync(join(folder, ".probe-")), { recursive: true });
  });
  const foreign = foreignFile(folder, Object.keys(FILES));
  if (foreign)
    throw new Problem(`${foreign} was not written by Linkproof; move it, or give --out another folder`);
}

export function spareFolder(): string | undefined {
  return attempt(() => mkdtempSync(join(tmpdir(), "linkproof-")));
}
