import { z } from "zod";
import { scalar, section } from "../base/loose.js";
import { Problem } from "../base/problem.js";
import { check, type Source } from "../base/schema.js";
import type { Report } from "./format.js";

export interface Known {
  /** A finding's id, or its cell. */
  readonly id: string;
  readonly reason: string;
}

const entry = section({ id: z.string().trim(), cell: z.string().trim(), reason: z.string().trim() })
  .refine(({ id, cell }) => id || cell, "needs the finding's id")
  .refine(({ reason }) => reason, "needs a reason");

const knownSchema = section({
  format: scalar(z.literal(1, { error: "expected 1; a later format needs a later Linkproof" })),
  deviations: z.array(entry),
});

export function readKnown(value: unknown, source: Exclude<Source, string>): Known[] {
  const { deviations = [] } = check(
    knownSchema,
    Array.isArray(value) ? { deviations: value } : (value ?? {}),
    source,
  );
  const known = deviations.map(({ id, cell = "", reason = "" }) => ({ id: id || cell, reason }));
  const twice = known.find(
    ({ id }, at) => known.findIndex((other) => other.id.toLowerCase() === id.toLowerCase()) < at,
  );
  if (twice) throw new Problem(`${source([])}: ${twice.id} is listed twice`);
  return known;
}

/**
 * Marks the accepted findings, and lists the entries that no longer occur. One list may serve several
 * machines. A run that left tests out cannot say that a deviation has gone.
 */
export function applyKnown(report: Report, known: readonly Known[], machines: readonly string[]): Report {
  const idOf = (name: string): string =>
    (name.includes("/") ? `${report.machine}-${name.replace("/", "-")}` : name).toLowerCase();
  const isOurs = ({ id }: Known): boolean =>
    idOf(id).startsWith(`${report.machine}-`) ||
    !machines.some((machine) => idOf(id).startsWith(`${machine}-`));
  const isUntested = ({ id }: Known): boolean =>
    Object.entries(report.cells).some(([cell, status]) => idOf(cell) === idOf(id) && status === "untested");
  const findings = report.findings.map((finding) => ({
    ...finding,
    known: known.find(({ id }) => idOf(id) === idOf(finding.id))?.reason,
  }));
  const isThinned = report.halted !== undefined || report.thinned;
  const stale = known.filter(
    (one) =>
      isOurs(one) && !isThinned && !isUntested(one) && !findings.some(({ id }) => idOf(id) === idOf(one.id)),
  );
  return { ...report, findings, stale };
}
