import { type Allowed, describeAllowed } from "../profile/parameters.js";
import type { Finding, Report } from "./format.js";
import { scopeOf } from "./scope.js";
import { grouped, tally } from "./verdict.js";
import { plural } from "./words.js";

export type Fact = readonly [label: string, value: string];

export function countsText(report: Report): string {
  const { tested, applicable, fail, unreachable, notApplicable } = tally(report);
  return `${tested} of ${applicable} applicable cells tested, ${fail} failed (${unreachable} unreachable, ${notApplicable} not applicable)`;
}

export function findingsText({ findings }: Report): string {
  const { length } = grouped(findings);
  const cells = new Set(findings.map(({ cell }) => cell));
  const accepted = grouped(findings).filter((group) =>
    group.every(({ known }) => known !== undefined),
  ).length;
  return (
    `${plural(length, "fault")} in ${plural(cells.size, "cell")}` +
    (accepted ? `, ${accepted} accepted as known` : "")
  );
}

/** A fault in a sentence or two: what it does, where, when and how often. Release 0.1.0 recorded none of this. */
export function faultText(findings: readonly [Finding, ...Finding[]]): string | undefined {
  const [{ cause, trigger, intermittent }] = findings;
  if (!cause) return undefined;
  const cells = findings.length > 1 ? ` (${plural(findings.length, "cell")})` : "";
  const rate =
    intermittent &&
    ` Intermittent: this trace failed ${intermittent.failed} of ${plural(intermittent.runs, "run")}.`;
  return `${cause}${cells}${trigger ? `, ${trigger}` : ""}.${rate ?? ""}`;
}

/** The ids by which a finding can be accepted as known, and how many tests its fault explains. */
export function namesText({ id, fault, tests }: Finding): string {
  const explains = tests ? ` explains ${plural(tests, "failed test")}` : "";
  return fault ? `Fault ${fault}${explains}; finding ${id}.` : `Finding ${id}.`;
}

/** What stands between the run and a pass, findings apart, and any hint at a better profile. */
export function reservations({ limitations, undecided, halted, hint, stale = [] }: Report): string[] {
  return [
    ...limitations.map((text) => `Not a full test, because ${text}.`),
    ...undecided.map((text) => `Not judged: ${text}.`),
    ...(halted ? [`Ended early: ${halted}`] : []),
    ...stale.map(({ id }) => `The known deviation ${id} no longer occurs; take it off the list.`),
    ...(hint ? [`Hint: ${hint}.`] : []),
  ];
}

export function scopeText(report: Report): string {
  return `Scope: ${scopeOf(report)}.`;
}

/** The conformance statements, or why there are none. */
export function statementTexts({ statements, withheld }: Report): string[] {
  return withheld ? [`No conformance statement is made, because ${withheld}.`] : statements;
}

export function runFacts(report: Report): Fact[] {
  const { implementation, level, seed } = report;
  return [
    ["Implementation", implementation.name],
    ["Version", implementation.version],
    ...(implementation.build ? [["Build", implementation.build] as const] : []),
    ...(report.adapter ? [["Adapter", report.adapter] as const] : []),
    ["Tested as", `${report.title} (${report.machine})`],
    ["Standard", report.standard],
    ...(report.edition ? [["Edition", report.edition] as const] : []),
    ["Tool", report.tool],
    ["Level and seed", `${level}, seed ${seed}`],
    [
      "Run",
      `${plural(report.tests, "test")}, ${plural(report.steps, "step")}, ${report.seconds.toFixed(1)} s, ended ${report.date.slice(0, 16).replace("T", " ")} UTC`,
    ],
    ["Digest of the suite", report.digest],
  ];
}

function flat(value: unknown): string {
  if (Array.isArray(value)) return value.map(flat).join(", ");
  if (typeof value !== "object" || value === null) return String(value);
  return Object.entries(value)
    .map(
      ([key, inner]) =>
        `${key}: ${typeof inner === "object" && !Array.isArray(inner) ? `(${flat(inner)})` : flat(inner)}`,
    )
    .join("; ");
}

/** The profile as a Protocol Implementation Conformance Statement. */
export function pics({ profile, parameters }: Report): Fact[] {
  const or = (value: unknown, otherwise: string): string =>
    (value === undefined ? "" : flat(value)) || otherwise;
  const narrowed = (profile.parameters ?? {}) as Record<string, Allowed>;
  const share = profile.timerTolerancePercent ? ` and ${flat(profile.timerTolerancePercent)}%` : "";
  return [
    ["Optional features", or(profile.with, "none")],
    ["Not offered", or(profile.without, "nothing")],
    ["Done by the adapter, not the implementation", or(profile.byAdapter, "nothing")],
    ["Clock", `${flat(profile.clock)}, tolerance ${flat(profile.timerToleranceMs)} ms${share}`],
    ...(profile.responseMs ? [["Response time", `${flat(profile.responseMs)} ms`] as const] : []),
    ["Limits", or(profile.limits, "the standard's")],
    ["User data", or(profile.payloads, "any")],
    ["New process for each test", profile.restartEachTest ? "yes" : "no"],
    ...(profile.characteristics ? [["Product characteristics", flat(profile.characteristics)] as const] : []),
    ...Object.entries(parameters).map(
      ([name, legal]): Fact => [
        `Parameter ${name}`,
        narrowed[name] ? describeAllowed(narrowed[name]) : `any legal value (${legal})`,
      ],
    ),
  ];
}

export function readingFacts({ readings }: Report): Fact[] {
  return Object.entries(readings).map(([name, { values, pinned }]) => [
    name,
    `${values.join(" or ")}${pinned ? " (pinned)" : values.length > 1 ? " (undecided)" : ""}`,
  ]);
}

/** Each reading with its clauses and what it means. Release 0.1.0 recorded only the values. */
export function explainedReadings(report: Report): Fact[] {
  return readingFacts(report).map(([name, value]): Fact => {
    const { meanings = [], clause } = report.readings[name] ?? {};
    const lead = meanings.length > 1 ? "No probe could tell, so any of these was accepted." : "";
    const sentences = [lead, ...meanings, clause && `Left open by ${clause}.`].filter(Boolean);
    return sentences.length > 0 ? [`${name}: ${value}`, sentences.join(" ")] : [name, value];
  });
}
