import { z } from "zod";
import { scalar, section } from "../base/loose.js";
import { Problem } from "../base/problem.js";
import { check, type Source } from "../base/schema.js";
import type { Finding, Report } from "./format.js";
import { isBehindFinding } from "./verdict.js";

export interface Known {
  /** A fault's id, or a whole cell by its name or by the id of a finding in it. */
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
  const accepts = ({ id }: Known, finding: Finding): boolean =>
    [finding.fault, finding.id, finding.cell].some((name) => name !== undefined && idOf(name) === idOf(id));
  // A fault's id does not say where it lies, so any cell with lost evidence may hide it.
  const couldBeHidden = ({ id }: Known): boolean =>
    Object.entries(report.cells).some(([cell, status]) => {
      if (status !== "untested") return false;
      return idOf(id).includes("-fault-")
        ? isBehindFinding(report.reasons[cell])
        : idOf(id).startsWith(`${idOf(cell)}-`) || idOf(id) === idOf(cell);
    });
  const findings = report.findings.map((finding) => ({
    ...finding,
    known: known.find((one) => accepts(one, finding))?.reason,
  }));
  const isThinned = report.halted !== undefined || report.thinned;
  const occurs = (one: Known): boolean => findings.some((finding) => accepts(one, finding));
  const stale = known.filter((one) => isOurs(one) && !isThinned && !couldBeHidden(one) && !occurs(one));
  return { ...report, findings, stale };
}
