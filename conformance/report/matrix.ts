import { breaks } from "./compliance.js";
import type { Clause, Report } from "./format.js";
import type { MatrixRow } from "./matrix-row.js";
import { releasedMatrixOf } from "./released-matrix.js";
import { capitalised, plural } from "./words.js";

function testedBy({ table }: Report, { cells, needs = [] }: Clause): string {
  const rows = table.rows.filter((row) => row.cells.some(({ id }) => cells.includes(id)));
  const events = rows.length === table.rows.length ? "all events" : rows.map(({ event }) => event).join(" ");
  return [events, ...needs].filter(Boolean).join("; ");
}

function rowOf(report: Report, row: Clause): MatrixRow {
  const { clause, subject = "", status = "not tested", reason, tests = 0, steps = 0 } = row;
  const findings = report.findings.filter((finding) => breaks(finding, clause));
  const agreed = steps > 0 && `${plural(steps, "step")} of ${plural(tests, "test")} agreed`;
  const sentences = [reason, findings[0] && `broken by ${plural(findings.length, "finding")}`, agreed];
  return {
    clause,
    subject,
    testedBy: testedBy(report, row),
    status,
    evidence: sentences.flatMap((text) => (text ? `${capitalised(text)}.` : [])).join(" "),
    findings: findings.map(({ id }) => id),
    tests,
    steps,
    trace: findings[0]?.file ?? row.trace,
  };
}

/** The compliance matrix, requirement by requirement. */
export function matrixOf(report: Report): MatrixRow[] {
  return report.needs ? report.clauses.map((row) => rowOf(report, row)) : releasedMatrixOf(report);
}

/** How many rows have each status, as in "80 compliant, 9 not testable". */
export function matrixText(report: Report): string {
  const rows = matrixOf(report);
  const order: readonly MatrixRow["status"][] = [
    "compliant",
    "not compliant",
    "partly tested",
    "not tested",
    "done by the adapter",
    "not applicable",
    "not testable",
  ];
  const counts = order.map((status) => [rows.filter((row) => row.status === status).length, status] as const);
  const parts = counts.filter(([count]) => count > 0).map((part) => part.join(" "));
  return `${plural(rows.length, "requirement")}: ${parts.join(", ")}`;
}
