import type { Finding, Report, Verdict } from "./format.js";

export const EXIT_CODES: Readonly<Record<Verdict, number>> = {
  pass: 0,
  partial: 0,
  fail: 1,
  inconclusive: 3,
};
export const EXIT_USAGE = 2;

type Basis = Pick<Report, "findings" | "cells" | "halted" | "limitations" | "undecided" | "evidence">;

/** The verdict policy. */
export function verdictOf({ findings, cells, halted, limitations, undecided, evidence }: Basis): Verdict {
  if (findings.length > 0) return "fail";
  if (halted || undecided.length > 0 || !Object.values(evidence).some(Boolean)) return "inconclusive";
  return limitations.length > 0 || Object.values(cells).includes("untested") ? "partial" : "pass";
}

/**
 * Known deviations change the exit code, never the verdict. They do not excuse a run that was cut short.
 * `required` is the least verdict that counts as success.
 */
export function exitCodeOf(report: Report, required: "pass" | "partial" = "partial"): number {
  if (report.stale?.length) return EXIT_CODES.fail;
  const verdict = verdictOf({
    ...report,
    findings: report.findings.filter(({ known }) => known === undefined),
  });
  return EXIT_CODES[verdict === "partial" && required === "pass" ? "fail" : verdict];
}

export const MEANINGS: Readonly<Record<Verdict, string>> = {
  pass: "every applicable cell was tested and no deviation was found",
  partial:
    "no deviation was found, but not everything mandatory was tested; this is no statement of conformance",
  fail: "the implementation deviates from the standard",
  inconclusive: "no deviation was found, but the run was cut short or tests could not be judged",
};

const IN_THE_WAY = "is in the way of its tests";

/** Why a cell is untested when its evidence was lost to a fault. */
export function behindFinding(id: string | undefined): string {
  return `${id ? `the finding ${id}` : "a failure"} ${IN_THE_WAY}`;
}

export function isBehindFinding(reason: string | undefined): boolean {
  return reason?.endsWith(IN_THE_WAY) ?? false;
}

const REST_CHECKED = "so only the rest of the cell was checked";

/** Why a cell is untested when all its tests ran, but one of its outputs cannot be seen. */
export function obscuredBy(word: string): string {
  return `the profile is without ${word}, ${REST_CHECKED}`;
}

export function isObscured(reason: string | undefined): boolean {
  return reason?.endsWith(REST_CHECKED) ?? false;
}

export interface Tally {
  readonly pass: number;
  readonly fail: number;
  readonly untested: number;
  readonly unreachable: number;
  readonly notApplicable: number;
  readonly tested: number;
  readonly applicable: number;
}

export function tally({ cells }: Pick<Report, "cells">): Tally {
  const counts = { pass: 0, fail: 0, untested: 0, unreachable: 0, notApplicable: 0 };
  for (const status of Object.values(cells)) counts[status] += 1;
  const tested = counts.pass + counts.fail;
  return { ...counts, tested, applicable: tested + counts.untested };
}

/** Cells of one status, by the reason for it. */
export function byReason(report: Report, status: Report["cells"][string]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const [cell, reason] of Object.entries(report.reasons)) {
    if (report.cells[cell] === status) groups.set(reason, [...(groups.get(reason) ?? []), cell]);
  }
  return groups;
}

/** The findings as faults: each first finding with those that look the same. */
export function grouped(findings: readonly Finding[]): [Finding, ...Finding[]][] {
  const groups = new Map<string, [Finding, ...Finding[]]>();
  for (const finding of findings) {
    const group = groups.get(finding.group);
    if (group) group.push(finding);
    else groups.set(finding.group, [finding]);
  }
  return [...groups.values()];
}
