import { type Allowed, describeAllowed } from "../profile/parameters.js";
import type { Report } from "./format.js";
import { grouped, tally } from "./verdict.js";
import { plural } from "./words.js";

export type Fact = readonly [label: string, value: string];

export function countsText(report: Report): string {
  const { tested, applicable, fail, unreachable, notApplicable } = tally(report);
  return `${tested} of ${applicable} applicable cells tested, ${fail} failed (${unreachable} unreachable, ${notApplicable} not applicable)`;
}

export function findingsText({ findings }: Report): string {
  const { length } = grouped(findings);
  const accepted = findings.filter(({ known }) => known !== undefined).length;
  return (
    (length === findings.length
      ? plural(length, "finding")
      : `${plural(length, "fault")} in ${plural(findings.length, "cell")}`) +
    (accepted ? `, ${accepted} accepted as known` : "")
  );
}

/** What stands between the run and a pass, findings apart. */
export function reservations({ limitations, undecided, halted, stale = [] }: Report): string[] {
  return [
    ...limitations.map((text) => `Not a full test, because ${text}.`),
    ...undecided.map((text) => `Not judged: ${text}.`),
    ...(halted ? [`Ended early: ${halted}`] : []),
    ...stale.map(({ id }) => `The known deviation ${id} no longer occurs; take it off the list.`),
  ];
}

export function runFacts(report: Report): Fact[] {
  const { implementation, level, seed } = report;
  return [
    ["Implementation", implementation.name],
    ["Version", implementation.version],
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
  return [
    ["Optional features", or(profile.with, "none")],
    ["Not offered", or(profile.without, "nothing")],
    ["Done by the adapter, not the implementation", or(profile.byAdapter, "nothing")],
    ["Clock", `${flat(profile.clock)}, tolerance ${flat(profile.timerToleranceMs)} ms`],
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
