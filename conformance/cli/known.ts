import { Option } from "commander";
import { parse } from "csv-parse/sync";
import { readText } from "../base/files.js";
import { messageOf, Problem } from "../base/problem.js";
import { parseYaml } from "../base/yaml.js";
import type { Report } from "../report/format.js";
import { applyKnown, type Known, readKnown } from "../report/known.js";
import { machineNames } from "../suites/registry.js";
import { warn } from "./output.js";

export const knownOption = (): Option =>
  new Option("--known <file>", "accepted deviations, each with a reason");

/** From a spreadsheet: the header, after any title lines, has a column `id` or `cell`, and one `reason`. */
function fromTable(file: string, lines: readonly string[], start: number, delimiter: string): Known[] {
  let rows: { record: Record<string, string>; info: { lines: number } }[];
  try {
    const columns = (names: string[]): string[] => names.map((name) => name.trim().toLowerCase());
    rows = parse(lines.join("\n"), {
      delimiter,
      columns,
      from_line: start + 1,
      info: true,
      trim: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
  } catch (error) {
    throw new Problem(`${file}: ${messageOf(error)}`);
  }
  const entries = rows.map(({ record: { id, cell, reason } }) => ({ id: id || cell, reason }));
  return readKnown(entries, (path) =>
    typeof path[1] === "number" ? `${file}, line ${rows[path[1]]?.info.lines}` : file,
  );
}

function readList(file: string): Known[] {
  const text = readText(file, 1, warn);
  const lines = text.split(/\r\n|\r|\n/);
  const isHeader = (line: string): boolean =>
    [/id|cell/, /reason/].every((name) =>
      new RegExp(`(^|[,;\\t])\\s*"?(${name.source})"?\\s*([,;\\t]|$)`, "i").test(line),
    );
  const start = lines.findIndex(isHeader);
  if (start >= 0) return fromTable(file, lines, start, /[,;\t]/.exec(lines[start] ?? "")?.[0] ?? ",");
  const { value, source, remarks } = parseYaml(file, text, ["format", "deviations", "id", "cell", "reason"]);
  for (const remark of remarks) warn(remark);
  return readKnown(value, source);
}

/** Reads the list at once, so that a bad one is refused before a long run. */
export function withKnown(file: string | undefined): (report: Report) => Report {
  if (file === undefined) return (report) => report;
  const known = readList(file);
  return (report) => applyKnown(report, known, machineNames);
}
