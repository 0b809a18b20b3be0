import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readJson, withFile, writeFile } from "../base/files.js";
import { check } from "../base/schema.js";
import { printable } from "../report/escape.js";
import { type Report, reportSchema, TRACE_FORMAT, type TraceFile } from "../report/format.js";
import { REPORT_FORMATS } from "../report/formats/index.js";
import { reportLines } from "../report/terminal.js";
import { exitCodeOf } from "../report/verdict.js";
import { quoted } from "./attach.js";
import { paint, print } from "./output.js";

const FILES = {
  "report.json": "json",
  "report.html": "html",
  "junit.xml": "junit",
  "report.md": "md",
  "matrix.csv": "csv",
} as const;

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Fails before a long run, not after it. */
export function prepareFolder(folder: string): void {
  withFile("write to", folder, () => {
    mkdirSync(folder, { recursive: true });
    rmSync(mkdtempSync(join(folder, ".probe-")), { recursive: true });
  });
}

/** A finding needs its trace file to be replayed, so a run without `--out` gets a folder too. */
function spareFolder(): string {
  return withFile("write to", tmpdir(), () => mkdtempSync(join(tmpdir(), "linkproof-")));
}

/** Removes the trace files of the report that is about to be replaced, and no others. */
function removeOldTraces(folder: string): void {
  const file = join(folder, "report.json");
  if (!existsSync(file)) return;
  try {
    for (const finding of reportSchema.parse(readJson(file)).findings)
      rmSync(join(folder, finding.file), { force: true });
  } catch {
    // It is not one of ours, so neither are the files beside it.
  }
}

function saveReport(folder: string, report: Report, profile: unknown): void {
  removeOldTraces(folder);
  for (const { id, cell, summary, intermittent, trace, file } of report.findings) {
    const saved: TraceFile = {
      format: TRACE_FORMAT,
      machine: report.machine,
      id,
      cell,
      summary,
      intermittent,
      profile,
      trace,
    };
    writeFile(join(folder, file), json(saved));
  }
  for (const [file, format] of Object.entries(FILES))
    writeFile(join(folder, file), REPORT_FORMATS[format](report));
}

export function loadReport(place: string): Report {
  const file = withFile("read", place, () => statSync(place).isDirectory())
    ? join(place, "report.json")
    : place;
  return check(reportSchema, readJson(file), file);
}

/** Shows a report, sets the exit code and saves it. `way` is how `replay` reaches the adapter. */
export function conclude(report: Report, out: string | undefined, profile: unknown, way?: string): void {
  const folder = out ?? (report.findings.length > 0 ? spareFolder() : undefined);
  for (const finding of report.findings) {
    finding.replay = `linkproof replay ${quoted(join(folder ?? "", finding.file))} ${way ?? / (--.*)/s.exec(finding.replay ?? "")?.[1] ?? "-- COMMAND"}`;
  }
  print(reportLines(report, paint));
  process.exitCode = exitCodeOf(report);
  if (folder === undefined) return;
  saveReport(folder, report, profile);
  print([paint("dim", printable(`Report: ${join(folder, "report.html")}`))]);
}
