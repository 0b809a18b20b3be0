import type { Clause, Report } from "./format.js";

type Merged = Pick<Report, "clauses" | "needs" | "traces">;

/** The evidence of some shards for each requirement. `idNow` gives the id of a shard's finding in the whole. */
export function mergeClauses(
  reports: readonly Report[],
  idNow: (report: Report, id: string) => string,
): Merged {
  const [{ machine, clauses, needs }] = reports as [Report];
  if (!needs) return { clauses };
  const needOf = (name: string): NonNullable<Report["needs"]>[string] => {
    const blocked = reports.find((report) => report.needs?.[name]?.behind !== undefined);
    return {
      cells: [...new Set(reports.flatMap((report) => report.needs?.[name]?.cells ?? []))],
      behind: blocked && idNow(blocked, blocked.needs?.[name]?.behind ?? ""),
    };
  };
  const files = new Map<string, string>();
  const rowOf = (clause: Clause, at: number): Clause => {
    const rows = reports.map((report) => ({ ...report.clauses[at], traces: report.traces }));
    const [trace] = rows.flatMap(({ trace: file = "", traces }) =>
      traces?.[file] ? JSON.stringify(traces[file]) : [],
    );
    if (trace && !files.has(trace)) files.set(trace, `evidence/${machine}-${files.size + 1}.json`);
    return {
      ...clause,
      tests: rows.reduce((sum, { tests = 0 }) => sum + tests, 0),
      steps: rows.reduce((sum, { steps = 0 }) => sum + steps, 0),
      trace: trace && files.get(trace),
    };
  };
  return {
    clauses: clauses.map(rowOf),
    needs: Object.fromEntries(Object.keys(needs).map((name) => [name, needOf(name)])),
    traces: Object.fromEntries([...files].map(([trace, file]) => [file, JSON.parse(trace)])),
  };
}
