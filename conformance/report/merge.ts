import { Problem } from "../base/problem.js";
import { OUT_OF_TIME } from "../generate/selection.js";
import type { Suite } from "../suites/suite.js";
import { withClaims } from "./claims.js";
import type { Report } from "./format.js";
import { mergeResults } from "./merge-results.js";
import { verdictOf } from "./verdict.js";

export function shardLimitation({ index, count }: NonNullable<Report["shard"]>): string {
  return `it is shard ${index} of ${count}`;
}

const SHARED = ["machine", "tool", "implementation", "level", "seed", "profile", "readings", "only"] as const;

/** A build id says what was tested. Without one, the command is all that does. Shards reach sockets of their own. */
function differenceInBuild({ implementation, adapter }: Report, other: Report): string | undefined {
  const [build, otherBuild] = [implementation.build, other.implementation.build];
  if (build !== otherBuild) return `build id (${build ?? "none"} and ${otherBuild ?? "none"})`;
  const isCommand = [adapter, other.adapter].every((way) => way?.startsWith("-- "));
  return build === undefined && isCommand && adapter !== other.adapter
    ? `the adapter's command, and give no build id to show that they tested the same code`
    : undefined;
}

function checkAlike(reports: ReadonlyMap<string, Report>): void {
  const [[firstName, first] = []] = reports;
  const taken = new Map<number, string>();
  for (const [name, report] of reports) {
    const { shard } = report;
    if (!shard) throw new Problem(`${name} is not the report of a --shard run`);
    // A shard that stopped early may not have finished probing its readings.
    const key = SHARED.find(
      (each) =>
        JSON.stringify(report[each]) !== JSON.stringify(first?.[each]) &&
        !(each === "readings" && (report.halted || first?.halted)),
    );
    const other =
      (first && differenceInBuild(report, first)) ??
      key ??
      (report.complete?.extraStates === first?.complete?.extraStates ? undefined : "--extra-states") ??
      (shard.count === first?.shard?.count ? undefined : "number of shards");
    if (other)
      throw new Problem(`${name} and ${firstName} are not shards of one run: they differ in ${other}`);
    if (taken.has(shard.index))
      throw new Problem(`${name} and ${taken.get(shard.index)} are both shard ${shard.index}`);
    taken.set(shard.index, name);
  }
}

/** The report that one run would have given. Keys are the names by which errors call the reports. */
export function merge(suite: Suite, named: ReadonlyMap<string, Report>): Report {
  checkAlike(named);
  const reports = [...named.values()];
  const [first] = reports as [Report];
  const count = first.shard?.count ?? 0;
  const absent = Array.from({ length: count }, (_, at) => at + 1).filter(
    (index) => !reports.some(({ shard }) => shard?.index === index),
  );
  const sum = (of: (report: Report) => number): number =>
    reports.reduce((total, report) => total + of(report), 0);
  const union = (of: (report: Report) => string[]): string[] => [...new Set(reports.flatMap(of))];
  const basis = {
    halted:
      absent.length > 0
        ? `shard ${absent.join(", ")} of ${count} is missing`
        : reports.find(({ halted }) => halted)?.halted,
    limitations: union(({ limitations, shard }) =>
      limitations.filter((text) => !shard || text !== shardLimitation(shard)),
    ),
    undecided: union(({ undecided }) => undecided),
    ...mergeResults(reports, absent.length === 0),
  };
  return withClaims(suite, {
    ...first,
    ...basis,
    shard: undefined,
    stale: undefined,
    complete: first.complete && { ...first.complete, agreed: sum(({ complete }) => complete?.agreed ?? 0) },
    // It counts the faults of one shard.
    hint: undefined,
    thinned: first.only !== undefined || basis.limitations.some((text) => text.startsWith(OUT_OF_TIME)),
    verdict: verdictOf(basis),
    adapter: union(({ adapter }) => (adapter ? [adapter] : [])).join("; ") || undefined,
    steps: sum(({ steps }) => steps),
    tests: sum(({ tests }) => tests),
    seconds: Math.max(...reports.map(({ seconds }) => seconds)),
  });
}
