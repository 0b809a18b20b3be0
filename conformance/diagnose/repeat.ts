import type { Path } from "../model/path.js";
import { isSame } from "../model/states.js";
import { type Course, Occasion } from "./course.js";
import type { Experiments } from "./experiments.js";
import { Fault, type Leftover, type Rate } from "./fault.js";
import { Follower } from "./follower.js";
import type { Observation } from "./observation.js";
import type { Variables } from "./patch.js";
import { coursesOf } from "./trial.js";

const MOST_RUNS = 600;
const ENOUGH_FAILURES = 8;
/** A shorter trace gets runs enough to fail this many times, at the rate of the longer one. */
const CHANCES = 4;
const RUNS_AT_ONCE = 20;
const MOST_RESTARTS = 24;
const CONFIRMATIONS = 3;

/** Runs a trace until its rate is roughly known, or the allowance is spent. */
export async function rateOf(
  experiments: Experiments,
  path: Path,
  shows: (observation: Observation) => boolean,
): Promise<Rate> {
  let failed = 0;
  let runs = 0;
  while (runs < MOST_RUNS && failed < ENOUGH_FAILURES && !experiments.isSpent) {
    const count = experiments.model.profile.clock === "real" ? 1 : RUNS_AT_ONCE;
    const observations = await experiments.again(Array(count).fill(path));
    if (observations.length === 0) break;
    runs += observations.length;
    failed += observations.filter(shows).length;
  }
  return { failed, runs };
}

/** Leaves out one step after another while the trace still fails now and then. */
export async function shortenByChance(
  experiments: Experiments,
  start: Observation,
  { failed, runs }: Rate,
): Promise<Observation> {
  const { model } = experiments;
  const patience = Math.min(MOST_RUNS, (CHANCES * runs) / failed);
  const failureOf = async (path: Path): Promise<Observation | undefined> => {
    for (let run = 0; run < patience && !experiments.isSpent; run += RUNS_AT_ONCE) {
      const observations = await experiments.again(Array(RUNS_AT_ONCE).fill(path));
      const failure = observations.find(({ isUnexplained }) => isUnexplained);
      if (failure) return failure;
    }
    return undefined;
  };
  let best = start;
  for (let size = 1 << Math.floor(Math.log2(start.path.length)); size >= 1; size >>= 1) {
    for (let from = 0; from + size < best.path.length - 1 && !experiments.isSpent; ) {
      const { path } = best;
      const shorter = model.replay(path.steps()[0] as Path, path.moves().toSpliced(from, size));
      const found = shorter.step.state === path.step.state ? await failureOf(shorter) : undefined;
      best = found ?? best;
      if (!found) from += size;
    }
  }
  return best;
}

/** Looks for the one earlier test after which a trace fails that passes in a new process. */
class LeftoverSearch {
  private readonly experiments: Experiments;
  private readonly path: Path;
  private restarts = 0;

  constructor(experiments: Experiments, path: Path) {
    this.experiments = experiments;
    this.path = path;
  }

  async culpritAmong(earlier: readonly Path[]): Promise<Path | undefined> {
    if ((await this.failsAfter([])) || !(await this.failsAfter(earlier))) return undefined;
    let [first, past] = [0, earlier.length];
    while (past - first > 1) {
      const middle = (first + past) >> 1;
      if (await this.failsAfter(earlier.slice(middle))) first = middle;
      else past = middle;
    }
    const culprit = earlier[first] as Path;
    return (await this.failsAfter([culprit])) ? this.shortest(culprit) : undefined;
  }

  private async shortest(culprit: Path): Promise<Path> {
    const { model } = this.experiments;
    const root = culprit.steps()[0] as Path;
    const moves = [...new Set(culprit.moves().toReversed())];
    const candidates = [
      root,
      ...moves.flatMap((move) => model.extend(root, move) ?? []),
      ...culprit.steps().slice(2, -1),
    ];
    for (const candidate of candidates) if (await this.failsAfter([candidate])) return candidate;
    return culprit;
  }

  private async failsAfter(earlier: readonly Path[]): Promise<boolean> {
    if (this.restarts++ > MOST_RESTARTS) return false;
    const observation = await this.experiments.afresh([...earlier, this.path]);
    return observation?.isUnexplained ?? false;
  }
}

/** The fault, if a failure comes from state that survives `reset`. `earlier` are tests that may have left it. */
export async function leftoverBehind(
  experiments: Experiments,
  known: readonly Fault[],
  { path }: Observation,
  earlier: readonly Path[],
): Promise<{ fault: Fault; witness: Observation } | undefined> {
  const { model } = experiments;
  const culprit = await new LeftoverSearch(experiments, path).culpritAmong(earlier);
  if (!culprit) return undefined;
  // A rare fault may come at the same point of each new process, but not time after time in one.
  await experiments.session.restart();
  const pairs = await experiments.again(Array(CONFIRMATIONS).fill([culprit, path]).flat());
  const [before, witness] = pairs;
  if (!before || !witness || !pairs.every((one, at) => at % 2 === 0 || one.isUnexplained)) return undefined;
  const initial = culprit.steps()[0]?.step.vars as Variables;
  const left = culprit.step.vars as Variables;
  const variables = Object.keys(model.suite.vocabulary?.variables ?? {}).filter(
    (key) => !isSame(left[key], initial[key]),
  );
  const faultWith = (variable?: string): Fault => {
    const deviation: Leftover = { kind: "leftover", key: `leftover ${variable}`, earlier: before, variable };
    const [start] = coursesOf(witness) as [Course];
    return new Fault(model, deviation, []).foundIn(
      witness,
      new Occasion(undefined, start.path, start.step, undefined),
    );
  };
  const explains = (fault: Fault): boolean =>
    !new Follower(model, [...known, fault]).explain(witness).failure;
  return { fault: variables.map(faultWith).find(explains) ?? faultWith(), witness };
}
