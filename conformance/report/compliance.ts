import type { Clause, Compliance, Finding, Report } from "./format.js";
import { behindFinding, isBehindFinding, isObscured } from "./verdict.js";

type Basis = Pick<Report, "cells" | "reasons" | "findings" | "needs" | "halted" | "thinned" | "level">;

interface Decision {
  readonly status: Compliance;
  readonly reason?: string;
}

export function breaks({ clause: cited }: Finding, clause: string): boolean {
  return cited.split(", ").includes(clause);
}

/** Why a cell that a requirement needs is no evidence for it. */
function gapIn({ cells, reasons, findings }: Basis, cell: string): string | undefined {
  if (cells[cell] === "untested") return `${cell} is untested, because ${reasons[cell]}`;
  const finding = cells[cell] === "fail" ? findings.find((one) => one.cell === cell) : undefined;
  return finding && `${cell} has the finding ${finding.id}, which breaks another clause`;
}

/** Whether all the tests of a cell were run, unless a fault was in their way. */
function isRunThrough({ cells, reasons, halted, thinned }: Basis, cell: string): boolean {
  const hasOtherGap = cells[cell] === "fail" || isBehindFinding(reasons[cell]) || isObscured(reasons[cell]);
  return hasOtherGap ? halted === undefined && !thinned : cells[cell] !== "untested";
}

function gapOf(basis: Basis, name: string): string | undefined {
  const { cells = [], behind } = basis.needs?.[name] ?? {};
  if (behind !== undefined) return behindFinding(behind);
  const [first] = cells;
  if (first === undefined) return `no step was judged in which ${name}`;
  return cells.some((cell) => isRunThrough(basis, cell)) ? undefined : gapIn(basis, first);
}

/** The policy of the compliance matrix. */
function decide(basis: Basis, { clause, cells, needs = [], exemption }: Clause): Decision {
  if (basis.findings.some((finding) => breaks(finding, clause))) return { status: "not compliant" };
  if (exemption) return exemption;
  const gaps = [...needs.map((name) => gapOf(basis, name)), ...cells.map((cell) => gapIn(basis, cell))];
  const reason = gaps.find(Boolean);
  if (reason) return { status: "not tested", reason };
  const restsOnCells = cells.some((cell) => basis.cells[cell] === "pass");
  if (restsOnCells && basis.level === "smoke")
    return {
      status: "not tested",
      reason: "the smoke level does not check the state that its cells lead to",
    };
  if (restsOnCells || needs.length > 0) return { status: "compliant" };
  return { status: "not applicable", reason: basis.reasons[cells[0] ?? ""] ?? "no input leads to its cells" };
}

/** The rows with their statuses. Those of release 0.1.0 have no needs, and so get none. */
export function decided(basis: Basis, clauses: readonly Clause[]): Clause[] {
  return clauses.map((clause) =>
    basis.needs ? { ...clause, reason: undefined, ...decide(basis, clause) } : clause,
  );
}
