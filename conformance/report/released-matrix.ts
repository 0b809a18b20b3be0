import type { Report } from "./format.js";
import type { MatrixRow } from "./matrix-row.js";
import { plural } from "./words.js";

/** The compliance matrix of a report from release 0.1.0, which kept evidence for cells alone. */
export function releasedMatrixOf({ clauses, cells, evidence, findings, table }: Report): MatrixRow[] {
  return clauses.map(({ clause, subject, cells: ids, untestable }): MatrixRow => {
    if (untestable)
      return {
        clause,
        subject: "",
        testedBy: "",
        status: "not testable",
        evidence: untestable,
        findings: [],
      };
    const having = (status: string): string[] => ids.filter((id) => cells[id] === status);
    const [passed, failed, untested] = [having("pass"), having("fail"), having("untested")] as const;
    const steps = passed.reduce((sum, id) => sum + (evidence[id] ?? 0), 0);
    const events = table.rows
      .filter((row) => row.cells.some(({ id }) => ids.includes(id)))
      .map(({ event }) => event);
    // A finding without a fault cites every clause of its cell, some of which stand for other cells.
    const own = findings.filter(
      (finding) =>
        (finding.fault || failed.includes(finding.cell)) && finding.clause.split(", ").includes(clause),
    );
    const open = untested.length + failed.length;
    const status = own.length
      ? "not compliant"
      : passed.length
        ? open
          ? "partly tested"
          : "compliant"
        : open
          ? "not tested"
          : "not applicable";
    const parts = [
      passed.length && `${plural(passed.length, "cell")} passed in ${plural(steps, "step")}`,
      failed.length && `${failed.length} failed`,
      untested.length && `${untested.length} untested`,
    ];
    return {
      clause,
      subject: subject ?? "",
      testedBy: [subject, events.length === table.rows.length ? "all events" : events.join(" ")]
        .filter(Boolean)
        .join(": "),
      status,
      evidence: parts.filter(Boolean).join(", ") || "no input leads to its cells",
      findings: own.map(({ id }) => id),
    };
  });
}
