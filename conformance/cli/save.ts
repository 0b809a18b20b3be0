import { statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Option } from "commander";
import { readJson, withFile, writeFile } from "../base/files.js";
import { check } from "../base/schema.js";
import { quoted } from "../base/shell.js";
import { printable } from "../report/escape.js";
import { type Report, reportSchema, TRACE_FORMAT, type TraceFile } from "../report/format.js";
import { REPORT_FORMATS } from "../report/formats/index.js";
import { reportLines } from "../report/terminal.js";
import { exitCodeOf } from "../report/verdict.js";
import { FILES, foreignFile, removeReport, spareFolder } from "./folder.js";
import { paint, print, warn } from "./output.js";

export interface ConcludeFlags {
  readonly out?: string;
  readonly require?: "pass" | "partial";
}

export const requireOption = (): Option =>
  new Option("--require <verdict>", "the least verdict that exits with 0").choices(["pass", "partial"]);

/** The traces of the findings and of the requirements, by their files. */
function traceFiles(
  { machine, findings, traces = {}, clauses }: Report,
  profile: unknown,
): Map<string, TraceFile> {
  const common = { format: TRACE_FORMAT, machine } as const;
  const ofFindings = findings.map(
    ({ id, cell, summary, intermittent, survival, trace, file }): [string, TraceFile] => [
      file,
      { ...common, id, cell, summary, intermittent, survival, profile, trace },
    ],
  );
  const ofRequirements = Object.entries(traces).map(([file, trace]): [string, TraceFile] => {
    const shown = clauses.filter((clause) => clause.trace === file).map(({ clause }) => clause);
    return [
      file,
      { ...common, id: basename(file, ".json"), summary: `evidence for ${shown.join(", ")}`, profile, trace },
    ];
  });
  return new Map([...ofFindings, ...ofRequirements]);
}

function saveReport(folder: string, report: Report, profile: unknown): void {
  removeReport(folder);
  for (const [file, trace] of traceFiles(report, profile))
    writeFile(join(folder, file), `${JSON.stringify(trace, null, 2)}\n`);
  for (const [file, format] of Object.entries(FILES))
    writeFile(join(folder, file), REPORT_FORMATS[format](report));
}

export function loadReport(place: string): Report {
  const file = withFile("read", place, () => statSync(place).isDirectory())
    ? join(place, "report.json")
    : place;
  return check(reportSchema, readJson(file), file);
}

/** A finding needs its trace file to be replayed, so it gets a folder even without `--out`, or with a file in its way there. */
function folderFor(report: Report, out: string | undefined): string | undefined {
  const names = [...Object.keys(FILES), ...traceFiles(report, undefined).keys()];
  const foreign = out === undefined ? undefined : foreignFile(out, names);
  if (out !== undefined && !foreign) return out;
  if (foreign) warn(`${foreign} was not written by Linkproof, so the report goes to another folder`);
  if (!foreign && report.findings.length === 0) return undefined;
  const spare = spareFolder();
  if (!spare) warn(`no report is saved, since no folder can be made in ${tmpdir()}; give one with --out`);
  return spare;
}

/** Shows a report, sets the exit code and saves it. `way` is how `replay` reaches the adapter. */
export function conclude(report: Report, flags: ConcludeFlags, profile: unknown, way?: string): void {
  const folder = folderFor(report, flags.out);
  for (const finding of report.findings) {
    const adapter = way ?? / (--.*)/s.exec(finding.replay ?? "")?.[1] ?? "-- COMMAND";
    finding.replay = folder && `linkproof replay ${quoted(join(folder, finding.file))} ${adapter}`;
  }
  print(reportLines(report, paint));
  process.exitCode = exitCodeOf(report, flags.require);
  if (process.exitCode !== exitCodeOf(report))
    print(["This counts as a failure, because of --require pass."]);
  if (folder === undefined) return;
  saveReport(folder, report, profile);
  print([paint("dim", printable(`Report: ${join(folder, "report.html")}`))]);
}
