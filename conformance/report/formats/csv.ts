import { csv } from "../csv.js";
import type { Report } from "../format.js";
import { matrixOf } from "../matrix.js";
import type { MatrixRow } from "../matrix-row.js";
import { scopeOf } from "../scope.js";

/** The compliance matrix. Each row names the run, so that it can be pasted into a verification control document. */
export function reportCsv(report: Report): string {
  const { standard, implementation, verdict, digest, against } = report;
  const scope = scopeOf(report);
  const before = ({ clause }: MatrixRow): string =>
    against?.clauses.find((one) => one.clause === clause)?.before ?? "";
  // Those of release 0.1.0 keep their places.
  const columns: Record<string, (row: MatrixRow) => string> = {
    Standard: () => standard,
    Clause: ({ clause }) => clause,
    "Tested by": ({ testedBy }) => testedBy,
    Status: ({ status }) => status,
    Evidence: ({ evidence }) => evidence,
    Findings: ({ findings }) => findings.join(" "),
    Implementation: () => implementation.name,
    Version: () => implementation.version,
    Verdict: () => verdict,
    Digest: () => digest,
    Scope: () => scope,
    Subject: ({ subject }) => subject,
    Tests: ({ tests }) => String(tests ?? ""),
    Steps: ({ steps }) => String(steps ?? ""),
    Trace: ({ trace }) => trace ?? "",
    Build: () => implementation.build ?? "",
    ...(against && { "Earlier status": before }),
  };
  const rows = matrixOf(report).map((row) => Object.values(columns).map((cell) => cell(row)));
  return csv([Object.keys(columns), ...rows]);
}
