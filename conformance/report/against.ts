import { Problem } from "../base/problem.js";
import { faultText } from "./facts.js";
import type { Change, Finding, Report } from "./format.js";
import { matrixOf } from "./matrix.js";
import { scopeOf } from "./scope.js";
import { grouped } from "./verdict.js";
import { plural } from "./words.js";

type Group = readonly [Finding, ...Finding[]];

/** A fault's id may change with the implementation, and release 0.1.0 gave none. */
function isSameFault(a: Group, b: Group): boolean {
  const isAlike = (one: Finding, other: Finding): boolean => {
    if (one.cell !== other.cell) return false;
    return !one.cause || !other.cause || (one.cause === other.cause && one.trigger === other.trigger);
  };
  if (a[0].fault !== undefined && a[0].fault === b[0].fault) return true;
  return a.some((one) => b.some((other) => isAlike(one, other)));
}

function changeOf(change: Change["change"], group: Group): Change {
  const [{ id, cell, summary }] = group;
  return { change, id, text: `${cell}: ${faultText(group) ?? summary}` };
}

/** The report, with how it differs from an earlier one. A fault is mended only if all its cells now pass. */
export function against(report: Report, earlier: Report): Report {
  if (earlier.machine !== report.machine)
    throw new Problem(
      `--against: that is a report on ${earlier.machine}, and this is one on ${report.machine}`,
    );
  const [before, now] = [grouped(earlier.findings), grouped(report.findings)];
  const gone = before.filter((old) => !now.some((group) => isSameFault(old, group)));
  const faults = [
    ...now.map((group) => changeOf(before.some((old) => isSameFault(old, group)) ? "remains" : "new", group)),
    ...gone.map((old) =>
      changeOf(old.every(({ cell }) => report.cells[cell] === "pass") ? "mended" : "not seen", old),
    ),
  ];
  const statuses = new Map(matrixOf(earlier).map(({ clause, status }) => [clause, status]));
  const clauses = matrixOf(report).flatMap(({ clause, status }) => {
    const old = statuses.get(clause);
    return old && old !== status ? [{ clause, before: old, now: status }] : [];
  });
  const { implementation, date, verdict } = earlier;
  const name = [implementation.name, implementation.version, implementation.build].filter(Boolean).join(" ");
  const scope = scopeOf(earlier) === scopeOf(report) ? undefined : scopeOf(earlier);
  return {
    ...report,
    against: { run: `${name} of ${date.slice(0, 10)}, verdict ${verdict}`, scope, faults, clauses },
  };
}

const HEADINGS: Readonly<Record<Change["change"], string>> = {
  new: "New",
  mended: "Mended",
  "not seen": "Not seen again, but not shown to be mended, since some of its cells did not pass",
  remains: "Still there",
};

export interface Comparison {
  readonly lead: string;
  readonly lists: readonly { readonly heading: string; readonly items: readonly string[] }[];
}

/** The comparison in words, for every format. */
export function comparisonOf({ against: changes }: Report): Comparison | undefined {
  if (!changes) return undefined;
  const { run, scope, faults, clauses } = changes;
  const having = (change: string): string[] =>
    faults.filter((one) => one.change === change).map(({ text }) => text);
  const moves = [...new Set(clauses.map(({ before, now }) => `${before} to ${now}`))].map((move) => {
    const moved = clauses.filter(({ before, now }) => `${before} to ${now}` === move);
    return `From ${move}: ${moved.map(({ clause }) => clause).join(", ")}`;
  });
  const counts = `${plural(having("mended").length, "fault")} mended, ${having("new").length} new`;
  const lists = [
    ...Object.entries(HEADINGS).map(([change, heading]) => ({ heading, items: having(change) })),
    { heading: "Requirements whose status changed", items: moves },
  ];
  return {
    lead: `Against ${run}: ${counts}.${scope ? ` That run had another scope: ${scope}.` : ""}`,
    lists: lists.filter(({ items }) => items.length > 0),
  };
}
