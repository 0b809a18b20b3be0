import type { Profile } from "../profile/profile.js";
import type { Suite } from "../suites/suite.js";
import { decided } from "./compliance.js";
import type { Report } from "./format.js";
import { narrowingsOf, scopeOf } from "./scope.js";

/** A statement has a prescribed form, which names no narrowing, and so would be quoted without it. */
function objectionTo(report: Report): string | undefined {
  if (report.level === "smoke" || report.level === "compact")
    return `the ${report.level} level is too slight for one`;
  const narrowings = narrowingsOf(report);
  return narrowings.length > 0 ? `it would not name what is narrowed (${narrowings.join("; ")})` : undefined;
}

/** The report with all that follows from its results: its scope, its matrix and its conformance statements. */
export function withClaims({ claims }: Suite, report: Report): Report {
  const statements =
    report.verdict === "pass" ? (claims.statements?.(report.profile as unknown as Profile) ?? []) : [];
  const withheld = statements.length > 0 ? objectionTo(report) : undefined;
  return {
    ...report,
    statements: withheld ? [] : statements,
    withheld,
    scope: scopeOf(report),
    clauses: decided(report, report.clauses),
  };
}
