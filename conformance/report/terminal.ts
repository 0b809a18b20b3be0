import { clip } from "../base/problem.js";
import { logLines } from "../run/hello.js";
import { comparisonOf } from "./against.js";
import { printable } from "./escape.js";
import {
  countsText,
  faultText,
  findingsText,
  namesText,
  readingFacts,
  reservations,
  scopeText,
  statementTexts,
} from "./facts.js";
import type { Finding, Report, Shown } from "./format.js";
import { matrixText } from "./matrix.js";
import { theoremTexts } from "./theorem.js";
import { byReason, grouped, MEANINGS } from "./verdict.js";
import { expectedText, messageText, plural, valueText } from "./words.js";

export type Paint = (style: "bold" | "dim" | "red" | "green" | "yellow", text: string) => string;

const WIDTH = 100;
const STEPS_SHOWN = 16;
const OUTPUTS_SHOWN = 8;

export function wrap(text: string, indent: string, width = WIDTH): string[] {
  const lines = [indent];
  for (const word of printable(text).split(" ")) {
    const last = lines.length - 1;
    if (lines[last] === indent) lines[last] += word;
    else if (`${lines[last]} ${word}`.length > width) lines.push(indent + word);
    else lines[last] += ` ${word}`;
  }
  return lines;
}

function traceLines({ steps, faultyStep }: Finding, paint: Paint): string[] {
  const label = (cells: readonly string[]): string =>
    cells.length > 3 ? `${cells.slice(0, 2).join(" ")} … ${cells.at(-1)}` : cells.join(" ");
  const lines = steps.map(({ input, cells }, at) => {
    const line = printable(
      `  ${at === faultyStep ? "▶" : " "} ${String(at + 1).padStart(3)}  ${messageText(input)}`,
    );
    return `${at === faultyStep ? paint("bold", line) : line}  ${paint("dim", label(cells))}`.trimEnd();
  });
  if (lines.length <= STEPS_SHOWN) return lines;
  return [
    ...lines.slice(0, 5),
    `         … ${plural(lines.length - 13, "more step")}, all in the trace file`,
    ...lines.slice(-8),
  ];
}

/** The two outputs that differ, field by field; the others on a line each. */
function sideBySide({ expected, steps, difference }: Finding, paint: Paint): string[] {
  const observed = steps.at(-1)?.observed ?? [];
  const want = expected.map(expectedText);
  const [left, right]: (Shown | undefined)[] = [
    expected[difference?.expected ?? -1]?.fields,
    observed[difference?.observed ?? -1],
  ];
  const isLong =
    expected.length < 2 &&
    observed.length < 2 &&
    [...want, ...observed.map(messageText)].some(({ length }) => length > WIDTH / 2);
  let rows: [string, string, boolean][];
  if (difference?.kind === "field" || (isLong && (left ?? right))) {
    const cell = (fields: Shown | undefined, name: string): string => {
      if (name === "type") return String(fields?.type ?? "(nothing)");
      return fields ? `  ${name} = ${valueText(fields[name] ?? "–")}` : "";
    };
    rows = Object.keys({ ...left, ...right }).map((name) => [
      cell(left, name),
      cell(right, name),
      (difference?.fields ?? [difference?.field ?? "type"]).includes(name),
    ]);
  } else {
    const got = observed.map(messageText);
    const marked = difference?.expected ?? difference?.observed;
    const first = Math.max(0, (marked ?? 0) - OUTPUTS_SHOWN + 2);
    const count = Math.max(1, want.length, got.length);
    rows = Array.from({ length: count }, (_, at): [string, string, boolean] => [
      want[at] ?? (at ? "" : "(nothing)"),
      got[at] ?? (at ? "" : "(nothing)"),
      at === marked,
    ]).slice(first, first + OUTPUTS_SHOWN);
    if (rows.length < count) rows.push([`(${want.length} in all)`, `(${got.length} in all)`, false]);
  }
  const width = Math.max(8, ...rows.map(([left]) => left.length));
  const line = (left: string, right: string): string =>
    printable(`    ${left.padEnd(width)} │ ${right}`).trimEnd();
  return [
    paint("dim", line("expected", "observed")),
    ...rows.map(([left, right, marked]) =>
      marked ? paint("red", `${line(left, right)}  ◀`) : line(left, right),
    ),
  ];
}

export function findingLines([finding, ...alike]: readonly [Finding, ...Finding[]], paint: Paint): string[] {
  const { cell, clause, summary, rule, explanation, replay, log, kind, trace } = finding;
  const headline = faultText([finding, ...alike]);
  const dim = (lines: string[]): string[] => lines.map((line) => paint("dim", line));
  return [
    `${paint("red", paint("bold", `✗ ${printable(cell)}`))}  ${printable(summary)}`,
    ...(headline ? wrap(headline, "  ") : []),
    ...dim(wrap(`${namesText(finding)} Clause ${clause}. ${rule}`, "  ")),
    ...(explanation ? wrap(explanation, "  ") : []),
    ...[finding, ...alike].flatMap(({ known, cell: own }) =>
      known ? wrap(`${own} is accepted as known: ${known}`, "  ") : [],
    ),
    "",
    ...traceLines(finding, paint),
    "",
    ...(kind === "deviation"
      ? finding.difference?.kind === "state"
        ? []
        : sideBySide(finding, paint)
      : [`request: ${clip(JSON.stringify(trace.at(-1)))}`, ...logLines(log ?? "")].map(
          (line) => `    ${printable(line)}`,
        )),
    "",
    ...(alike.length ? wrap(`The same in ${alike.map((other) => other.cell).join(", ")}.`, "  ") : []),
    ...(replay ? [`  Replay: ${printable(replay)}`] : []),
    ...(alike.length || replay ? [""] : []),
  ];
}

const COLOURS = { pass: "green", partial: "yellow", fail: "red", inconclusive: "yellow" } as const;

export function verdictLine(verdict: Report["verdict"], text: string, paint: Paint): string {
  return `${paint(COLOURS[verdict], paint("bold", verdict.toUpperCase()))}: ${printable(text)}`;
}

function comparisonLines(report: Report, paint: Paint): string[] {
  const { lead, lists = [] } = comparisonOf(report) ?? {};
  const lines = lists.flatMap(({ heading, items }) => [
    paint("bold", `${heading}:`),
    ...items.flatMap((item) => wrap(item, "    ").map((line, at) => (at ? line : `  - ${line.trimStart()}`))),
  ]);
  return lead ? ["", ...wrap(lead, ""), ...lines] : [];
}

export function reportLines(report: Report, paint: Paint): string[] {
  const { implementation, verdict, findings } = report;
  const faults = grouped(findings);
  const unaccepted = findings.find(({ known }) => known === undefined)?.fault;
  const untested = [...byReason(report, "untested")];
  const readings = readingFacts(report)
    .map((fact) => fact.join("="))
    .join(", ");
  const notes = reservations(report)
    .flatMap((text) => text.split("\n"))
    .map(printable);
  return [
    paint(
      "bold",
      printable(`${implementation.name} ${implementation.version} as ${report.title}, ${report.standard}`),
    ),
    ...(readings ? wrap(`Readings: ${readings}`, "") : []),
    "",
    ...faults.flatMap((group) => findingLines(group, paint)),
    ...untested.flatMap(([reason, cells]) => [
      ...wrap(`Untested, because ${reason}:`, ""),
      ...wrap(cells.join(" "), "  "),
    ]),
    ...notes,
    ...(untested.length + notes.length > 0 ? [""] : []),
    verdictLine(verdict, verdict === "fail" ? findingsText(report) : MEANINGS[verdict], paint),
    ...wrap(scopeText(report), ""),
    countsText(report),
    ...wrap(matrixText(report), ""),
    paint(
      "dim",
      `Level ${report.level}, seed ${report.seed}: ${plural(report.tests, "test")}, ${plural(report.steps, "step")} in ${report.seconds.toFixed(1)} s`,
    ),
    ...(unaccepted
      ? [
          paint(
            "dim",
            `To accept one fault, list its id for --known, as in: - { id: ${unaccepted}, reason: … }`,
          ),
        ]
      : []),
    ...[...statementTexts(report), ...theoremTexts(report)].flatMap((text) => wrap(text, "")),
    ...comparisonLines(report, paint),
  ];
}
