import fc from "fast-check";
import { faults, type Handler, plain, type Request } from "../../adapters/plain/index.js";
import { certify } from "../../certify/certify.js";
import { DEFAULT_SEED, plan } from "../../generate/plan.js";
import { Model } from "../../model/model.js";
import { resolveProfile } from "../../profile/resolve.js";
import type { Finding, Report } from "../../report/format.js";
import { grouped } from "../../report/verdict.js";
import { inProcess } from "../../run/local-link.js";
import { suiteNamed } from "../../suites/registry.js";

export const CORE_MACHINES = ["fop1", "farm1", "pac", "spwr-tx", "spwr-rx", "rmap-target"];
const FAULTS_IN_MIXTURE = 5;

export interface Mixture {
  readonly machine: string;
  readonly faults: readonly string[];
}

export interface MixtureResult extends Mixture {
  readonly report: Report;
  /** The faults that change some reply of the standard level, with the others present. */
  readonly visible: readonly string[];
  /** For each group of findings, the faults that its first trace needs. */
  readonly groups: readonly (readonly string[])[];
  /** The visible faults that have a group of their own. */
  readonly named: readonly string[];
  /** Cells reported as `pass` in which a fault changes a reply of the standard level. */
  readonly falsePasses: readonly string[];
}

/** Mixtures for each machine in turn. Faults that do not repeat are left out, since their replies cannot be compared. */
export function drawMixtures(count: number, seed: number): Mixture[] {
  return Array.from({ length: count }, (_, at) => {
    const machine = CORE_MACHINES[at % CORE_MACHINES.length] as string;
    const names = (faults[machine] ?? []).filter(({ repeats }) => repeats !== false).map(({ name }) => name);
    const arbitrary = fc.shuffledSubarray(names, {
      minLength: FAULTS_IN_MIXTURE,
      maxLength: FAULTS_IN_MIXTURE,
    });
    const [drawn = []] = fc.sample(fc.noBias(arbitrary), { seed: 1000 * seed + at, numRuns: 1 });
    return { machine, faults: drawn.toSorted() };
  });
}

function handlerOf({ machine, faults: names }: Mixture): Handler {
  return (plain[machine] as (typeof plain)[string])({ faults: [...names] });
}

export function runMixture(mixture: Mixture, seed: number = DEFAULT_SEED): Promise<Report> {
  return certify(suiteNamed(mixture.machine), { connect: inProcess(() => handlerOf(mixture)), seed });
}

/** The replies up to the first error, after which a test says nothing. */
function repliesOf(handle: Handler, trace: readonly Request[]): string[] {
  const replies: string[] = [];
  try {
    for (const request of trace) replies.push(JSON.stringify(handle(request)));
  } catch (error) {
    replies.push(String(error));
  }
  return replies;
}

/** Compares plain implementations with each other, so that the score owes nothing to the diagnosis. */
class Ablation {
  private readonly mixture: Mixture;
  private readonly whole: Handler;
  private readonly without: ReadonlyMap<string, Handler>;

  constructor(mixture: Mixture) {
    this.mixture = mixture;
    this.whole = handlerOf(mixture);
    const lacking = (name: string): Handler =>
      handlerOf({ ...mixture, faults: mixture.faults.filter((other) => other !== name) });
    this.without = new Map(mixture.faults.map((name) => [name, lacking(name)]));
  }

  /** Of these faults, the ones whose mending would change some reply, or the last reply. */
  needed(
    trace: readonly Request[],
    names: readonly string[] = this.mixture.faults,
    isLastOnly = false,
  ): string[] {
    const seen = (handle: Handler): string =>
      repliesOf(handle, trace)
        .slice(isLastOnly ? -1 : 0)
        .join();
    const replies = seen(this.whole);
    return names.filter((name) => seen(this.without.get(name) as Handler) !== replies);
  }

  /** The faults that a finding's trace shows: those that its last reply needs, or else those that alone would change it. */
  behind({ trace }: Finding): string[] {
    const last = (names: readonly string[]): string | undefined =>
      repliesOf(handlerOf({ ...this.mixture, faults: names }), trace).at(-1);
    const needed = this.needed(trace, this.mixture.faults, true);
    return needed.length > 0 ? needed : this.mixture.faults.filter((name) => last([name]) !== last([]));
  }
}

/** The most faults that can each be given a different group whose trace shows it. */
function matched(names: readonly string[], groups: readonly (readonly string[])[]): string[] {
  const [name, ...rest] = names;
  if (name === undefined) return [];
  const options = groups.flatMap((group, at) =>
    group.includes(name) ? [[name, ...matched(rest, groups.toSpliced(at, 1))]] : [],
  );
  return [...options, matched(rest, groups)].reduce((best, one) => (one.length > best.length ? one : best));
}

export function scoreMixture(mixture: Mixture, report: Report): MixtureResult {
  const { machine } = mixture;
  const ablation = new Ablation(mixture);
  const catalogue = (faults[machine] ?? []).filter(({ name }) => mixture.faults.includes(name));
  const visible = new Set<string>();
  const falsePasses = new Set<string>();
  for (const { path } of plan(new Model(suiteNamed(machine), resolveProfile()), "standard", DEFAULT_SEED)) {
    const unseen = mixture.faults.filter((name) => !visible.has(name));
    if (unseen.length === 0) break;
    for (const name of ablation.needed(path.requests(), unseen)) visible.add(name);
  }
  for (const { cells } of catalogue)
    for (const cell of cells) if (report.cells[cell] === "pass") falsePasses.add(cell);
  const groups = grouped(report.findings).map(([first]) => ablation.behind(first));
  return {
    ...mixture,
    report,
    visible: [...visible],
    groups,
    named: matched([...visible], groups),
    falsePasses: [...falsePasses],
  };
}
