import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Report, reportSchema, TRACE_FORMAT, type TraceFile } from "../report/format.js";
import { readJson, withFile, writeFile } from "./files.js";

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Fails before a long run, not after it. */
export function prepareFolder(folder: string): void {
  withFile("write to", folder, () => {
    mkdirSync(folder, { recursive: true });
    rmSync(mkdtempSync(join(folder, ".probe-")), { recursive: true });
  });
}

/** A finding needs its trace file to be replayed, so a run without `--out` gets a folder too. */
export function spareFolder(): string {
  return withFile("write to", tmpdir(), () => mkdtempSync(join(tmpdir(), "linkproof-")));
}

/** Removes the trace files of the report that is about to be replaced, and no others. */
function removeOldTraces(folder: string): void {
  const file = join(folder, "report.json");
  if (!existsSync(file)) return;
  try {
    for (const finding of reportSchema.parse(readJson(file)).findings) {
      if (/^findings\/[\w-]+\.json$/.test(finding.file)) rmSync(join(folder, finding.file), { force: true });
    }
  } catch {
    // It is not one of ours, so neither are the files beside it.
  }
}

export function saveReport(folder: string, report: Report, profile: unknown): void {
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
