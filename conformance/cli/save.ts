import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Report, reportSchema, TRACE_FORMAT, type TraceFile } from "../report/format.js";
import { printable, reportLines } from "../report/terminal.js";
import { EXIT_CODES } from "../report/verdict.js";
import { check } from "../suites/schema.js";
import { quoted } from "./attach.js";
import { readJson, withFile, writeFile } from "./files.js";
import { paint, print } from "./output.js";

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
  for (const { id, cell, summary, trace, file } of report.findings) {
    const saved: TraceFile = {
      format: TRACE_FORMAT,
      machine: report.machine,
      id,
      cell,
      summary,
      profile,
      trace,
    };
    writeFile(join(folder, file), json(saved));
  }
  writeFile(join(folder, "report.json"), json(report));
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
  process.exitCode = EXIT_CODES[report.verdict];
  if (folder === undefined) return;
  saveReport(folder, report, profile);
  print([paint("dim", printable(`Report: ${join(folder, "report.json")}`))]);
}
