import { ENDED_EARLY, OTHER_SHARDS, OUT_OF_TIME } from "../generate/selection.js";
import { named } from "./finding.js";
import type { Finding, Report } from "./format.js";
import { mergeClauses } from "./merge-clauses.js";
import { behindFinding, isBehindFinding } from "./verdict.js";

type Results = Pick<Report, "cells" | "reasons" | "evidence" | "findings" | "clauses" | "needs" | "traces">;

interface CellResult {
  readonly status: Report["cells"][string];
  readonly reason?: string;
}

/** Shards see different tests, and so may name one fault differently. The same trace in the same cell shows that it is one. */
function unified(findings: readonly Finding[]): Finding[] {
  const byTrace = new Map<string, Finding>();
  const firsts = new Map<string | undefined, Finding>();
  for (const finding of findings) {
    const key = JSON.stringify([finding.cell, finding.trace]);
    const same = byTrace.get(key);
    byTrace.set(key, same ?? finding);
    if (same?.fault && same.fault !== finding.fault)
      firsts.set(finding.fault, firsts.get(same.fault) ?? same);
  }
  return findings.map((finding) => {
    const { fault, cause } = firsts.get(finding.fault) ?? finding;
    return { ...finding, fault, cause };
  });
}

function mergeFindings(reports: readonly Report[]): Finding[] {
  const [{ machine, cells }] = reports as [Report];
  const order = Object.keys(cells);
  const all = unified(reports.flatMap(({ findings }) => findings));
  const longestFirst = all.toSorted((a, b) => b.trace.length - a.trace.length);
  const shortest = [...new Map(longestFirst.map((one) => [`${one.fault} ${one.cell}`, one])).values()];
  const inOrder = shortest.sort((a, b) => order.indexOf(a.cell) - order.indexOf(b.cell));
  if (inOrder.some(({ fault }) => !fault)) return inOrder;
  const leads = all.filter(({ id, group }) => id === group);
  const testsOf = (fault?: string): number =>
    leads.reduce((sum, lead) => sum + (lead.fault === fault ? (lead.tests ?? 0) : 0), 0);
  const faults = [...new Set(inOrder.map(({ fault }) => fault))];
  const byFault = faults.flatMap((fault) => {
    const own = inOrder.filter((finding) => finding.fault === fault);
    return own
      .sort((a, b) => a.trace.length - b.trace.length)
      .map((one) => ({ ...one, tests: testsOf(fault) }));
  });
  return named(machine, byFault);
}

/** Whether a shard lost evidence that the plan holds for a cell, and did not merely have none of its tests. */
function hasLost({ cells, reasons, evidence }: Report, cell: string): boolean {
  const reason = reasons[cell] ?? "";
  if (cells[cell] !== "untested" || reason === OTHER_SHARDS) return false;
  return isBehindFinding(reason) || [OUT_OF_TIME, ENDED_EARLY].includes(reason) || Boolean(evidence[cell]);
}

function mergeCell(reports: readonly Report[], cell: string, isWhole: boolean): CellResult {
  const resultIn = ({ cells, reasons }: Report): CellResult => ({
    status: cells[cell] ?? "untested",
    reason: reasons[cell],
  });
  const decisive =
    reports.find(({ cells }) => cells[cell] === "fail") ?? reports.find((one) => hasLost(one, cell));
  if (decisive) return resultIn(decisive);
  const hasBehaved = ({ cells, reasons, evidence }: Report): boolean =>
    cells[cell] === "pass" || (reasons[cell] === OTHER_SHARDS && Boolean(evidence[cell]));
  if (reports.some(hasBehaved))
    return isWhole ? { status: "pass" } : { status: "untested", reason: OTHER_SHARDS };
  return resultIn(reports.find(({ reasons }) => reasons[cell] !== OTHER_SHARDS) ?? (reports[0] as Report));
}

/** The findings and cells of some shards. They are `isWhole` if no shard is missing. */
export function mergeResults(reports: readonly Report[], isWhole: boolean): Results {
  const findings = mergeFindings(reports);
  const idNow = (report: Report, id: string): string => {
    const { cell, fault } = report.findings.find((one) => one.id === id) ?? {};
    const inCell = findings.filter((one) => one.cell === cell);
    return (inCell.find((one) => one.fault === fault) ?? inCell[0])?.id ?? "";
  };
  const renamed = new Map(
    reports.flatMap((report) =>
      report.findings.map(({ id }) => [behindFinding(id), behindFinding(idNow(report, id))]),
    ),
  );
  const ids = Object.keys(reports[0]?.cells ?? {});
  const results = ids.map((cell) => ({ cell, ...mergeCell(reports, cell, isWhole) }));
  const stepsIn = (cell: string): number =>
    reports.reduce((sum, { evidence }) => sum + (evidence[cell] ?? 0), 0);
  return {
    cells: Object.fromEntries(results.map(({ cell, status }) => [cell, status])),
    reasons: Object.fromEntries(
      results.flatMap(({ cell, reason }) => (reason ? [[cell, renamed.get(reason) ?? reason]] : [])),
    ),
    evidence: Object.fromEntries(ids.map((cell) => [cell, stepsIn(cell)])),
    findings,
    ...mergeClauses(reports, idNow),
  };
}
