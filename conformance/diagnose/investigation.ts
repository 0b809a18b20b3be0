import type { Path } from "../model/path.js";
import { BUSY } from "../run/stopwatch.js";
import { attribute, causeBefore, needsKnownFault } from "./after-effects.js";
import { Occasion } from "./course.js";
import { damageFrom } from "./damage.js";
import type { Experiments } from "./experiments.js";
import { EVENT, type Facts, STATE } from "./facts.js";
import { Fault } from "./fault.js";
import type { Follower } from "./follower.js";
import { wholeOf } from "./grouping.js";
import { isHistory } from "./history.js";
import { candidatesFor, confined, type Evidence, type Hypothesis, rank } from "./hypotheses.js";
import { interferenceIn } from "./interference.js";
import type { Observation } from "./observation.js";
import type { Patch } from "./patch.js";
import type { Records } from "./records.js";
import { leftoverBehind, rateOf, shortenByChance } from "./repeat.js";
import { shorten } from "./shorten.js";
import { keyOf, mismatchesFor, needsRestart, type Symptom } from "./symptoms.js";
import { coursesOf, type Guess, LOOK_BACK, Trial } from "./trial.js";
import { isFailedCheck, termAt } from "./trigger.js";
import { measureTimer, otherInputs, surroundings, varyParameters } from "./variations.js";
import { joins, widens } from "./widening.js";

/** What an investigation starts from. */
export interface Setting {
  readonly experiments: Experiments;
  readonly known: Follower;
  readonly facts: Facts;
  readonly records: Records;
  /** Some other failures that are not yet explained, the earliest first. */
  readonly others: readonly Observation[];
}

/** Steps for each kind of experiment. */
const STEPS = {
  repeat: 8000,
  chance: 40_000,
  shorten: 8000,
  surroundings: 2500,
  inputs: 2000,
  parameters: 1000,
  damage: 4000,
};
/** Restarts for each kind of experiment on a crash. A hang gets none, since each costs a whole timeout. */
const RESTARTS = 3;
const REPEATS = 3;
/** Another cell is named too if a fault there fits this nearly as well. */
const RIVAL = 0.93;

const leadOf = ({ symptoms }: Observation): string | undefined => symptoms[0] && keyOf(symptoms[0]);

/** Takes one unexplained failure to a new fault, or to a known one that turns out to explain it. */
export class Investigation {
  private readonly setting: Setting;
  private readonly original: Observation;
  private readonly symptom: Symptom;

  constructor(setting: Setting, original: Observation) {
    this.setting = setting;
    this.original = original;
    this.symptom = original.symptoms[0] as Symptom;
  }

  /** Gives the fault, if it is a new one. `mayShorten` is false once shortening has led to other faults. */
  async run(mayShorten: boolean): Promise<Fault | undefined> {
    const { experiments, known, records } = this.setting;
    const { original } = this;
    if (!(await this.repeats())) return original.isUnexplained ? this.unrepeatable(original) : undefined;
    if (original.path.length > LOOK_BACK && this.widensAsItIs()) return undefined;
    this.grant(STEPS.shorten);
    const shownBy = (other: Observation): Path | undefined => (this.isAlike(other) ? other.path : undefined);
    const shortest = mayShorten
      ? await shorten(experiments, original, { shownBy, isThorough: false })
      : original;
    const cause = mayShorten && causeBefore(known, records, shortest, true);
    if (cause) {
      attribute(shortest, cause);
      return undefined;
    }
    const interference = mayShorten && (await interferenceIn(this.setting, shortest));
    if (interference) return interference;
    const { near, measured, ...parameters } = await this.vary(shortest.path);
    const failure = mayShorten ? this.plainest([shortest, ...near], shortest.path.length) : original;
    const evidence = { ...this.evidence(near), ...parameters };
    const candidates = candidatesFor(this.setting.known, failure, measured);
    if (widens(this.setting, evidence, failure, candidates)) return undefined;
    const hypotheses = rank(evidence, failure, candidates);
    const [best] = hypotheses;
    if (!best) return this.asSeen(failure);
    if (needsKnownFault(known, failure, best) || joins(this.setting, hypotheses)) return undefined;
    this.grant(failure.path.length);
    const fresh = needsRestart(this.symptom) ? failure : await experiments.afresh([failure.path]);
    if (fresh && !fresh.isUnexplained) return failure.adopt(fresh) ? undefined : this.unrepeatable(failure);
    return this.faultOf(failure, hypotheses);
  }

  /** A fault that says no more than was seen, for when no experiment can be made. */
  asSeen(failure: Observation = this.original): Fault {
    const { known, facts } = this.setting;
    const [mismatch] = mismatchesFor(failure.symptoms);
    const last = coursesOf(failure).at(-1);
    const [seed] = mismatch && last ? new Trial(known, mismatch).occasionsIn(last) : [];
    if (mismatch && seed) {
      const trigger = [...facts.failedChecks(seed), STATE, EVENT].map((fact) => termAt(fact, seed));
      return new Fault(known.model, { ...mismatch, isWhole: true }, trigger).foundIn(failure, seed);
    }
    const occasion = new Occasion(last?.parent, failure.path, last?.step ?? failure.path.step, undefined);
    const symptom = { ...(failure.symptoms[0] as Symptom), expected: undefined };
    const anywhere = {
      kind: "symptom",
      key: keyOf(symptom),
      cost: 0,
      symptom,
      isLoose: false,
      isWhole: true,
    } as const;
    const [site = occasion] = last ? new Trial(known, anywhere).occasionsIn(last) : [];
    return new Fault(known.model, anywhere, [termAt(STATE, site), termAt(EVENT, site)]).foundIn(
      failure,
      site,
    );
  }

  private grant(steps: number): void {
    const restarts = this.symptom.kind === "crash" ? RESTARTS : 0;
    this.setting.experiments.grant(steps, needsRestart(this.symptom) ? restarts : undefined);
  }

  private isAlike(other: Observation): boolean {
    return leadOf(other) === keyOf(this.symptom);
  }

  private evidence(near: readonly Observation[], isIntermittent = false): Evidence {
    const { known, facts, records, others } = this.setting;
    return { known, facts, records, near, others, telling: [], isIntermittent };
  }

  private async repeats(): Promise<boolean> {
    const { original } = this;
    // The session has run a test that broke the adapter a second time, unless it gives it as unconfirmed.
    if (needsRestart(this.symptom) && !original.isUnconfirmed) return true;
    this.grant(STEPS.repeat);
    const runs = await this.setting.experiments.again(Array(REPEATS).fill(original.path));
    if (runs.some((run) => original.adopt(run))) return false;
    return runs.every(({ isUnexplained }) => isUnexplained) && !original.isUnconfirmed;
  }

  private async vary(
    path: Path,
  ): Promise<Pick<Evidence, "near" | "telling" | "passed"> & { measured: Patch[] }> {
    const { experiments } = this.setting;
    if (needsRestart(this.symptom) && this.symptom.kind !== "crash")
      return { near: [], measured: [], telling: [] };
    this.grant(STEPS.surroundings);
    const around = await experiments.run(surroundings(experiments, path));
    this.grant(STEPS.inputs);
    const inputs = await experiments.run(otherInputs(experiments, path, path, STEPS.inputs));
    this.grant(STEPS.parameters);
    const { observations, telling } = await varyParameters(experiments, path);
    const near = [...around, ...inputs, ...observations].filter(({ isUnexplained }) => isUnexplained);
    this.grant(STEPS.parameters);
    const passed = observations.filter(({ failed }) => !failed);
    return { near, telling, passed, measured: await measureTimer(experiments, path) };
  }

  /** Of the failures like this one, that with the least in it that is rare. */
  private plainest(failures: readonly Observation[], length: number): Observation {
    const rarityOf = (failure: Observation): number => {
      const occasions = coursesOf(failure).map(
        ({ parent, path, step }) => new Occasion(parent, path, step, undefined),
      );
      return occasions.reduce(
        (sum, occasion) => sum + this.setting.facts.rarity(occasion),
        failure.symptoms.length,
      );
    };
    const alike = failures.filter((failure) => this.isAlike(failure) && failure.path.length <= length);
    return alike.toSorted((a, b) => rarityOf(a) - rarityOf(b))[0] ?? this.original;
  }

  /** Experiments on a long trace are dear, and most such failures are known faults in a new place. */
  private widensAsItIs(): boolean {
    const { known } = this.setting;
    const isKnown = ({ key }: Guess): boolean => known.faults.some(({ deviation }) => deviation.key === key);
    return widens(
      this.setting,
      this.evidence([]),
      this.original,
      candidatesFor(known, this.original, [], isKnown),
    );
  }

  private async faultOf(failure: Observation, [best, ...others]: readonly Hypothesis[]): Promise<Fault> {
    const { known } = this.setting;
    const { trial, fit, seed, score } = best as Hypothesis;
    const history = fit.trigger.map(({ fact }) => fact).find(isHistory);
    this.grant(STEPS.damage);
    const damage = history && (await damageFrom(this.setting, failure, history, seed));
    const trigger = confined(fit, seed).filter(({ fact }) => !isHistory(fact));
    // Each check is one fault, however few of the ways to fail it are let through.
    const isOfCheck = trial.guess.kind === "patch" && trigger.some(isFailedCheck);
    const needed = trigger.filter((term) => !isOfCheck || isFailedCheck(term));
    const fault = damage?.fault ?? new Fault(known.model, trial.guess, needed);
    fault.circumstances = damage ? [] : trigger.filter((term) => !needed.includes(term));
    fault.precision = fit.precision;
    fault.foundIn(failure, damage?.examples[0] ?? seed);
    const rivals = others.filter((other) => other.seed.path !== seed.path && other.score > RIVAL * score);
    fault.alike = damage ? [] : [...new Set(rivals.map((other) => fault.cellAt(other.seed)))];
    fault.suspects = damage?.suspects ?? [];
    const occasions = damage?.examples ?? fit.covered.flatMap((example) => example.occasions);
    fault.partOf ??= wholeOf(known.faults, fault, occasions);
    return fault;
  }

  /** A failure that does not come every time: from a busy machine, from state that survives `reset`, or by chance. */
  private async unrepeatable(failure: Observation): Promise<Fault | undefined> {
    const { experiments, known } = this.setting;
    const { original } = this;
    const isTimed = failure.path.steps().some(({ step }) => step.timers.length > 0);
    if (isTimed && known.model.profile.clock === "real") {
      for (const one of [failure, original]) one.dismiss(BUSY);
      return undefined;
    }
    this.grant(STEPS.repeat);
    const earlier = [...(this.setting.others[0]?.earlier ?? []), ...original.earlier, failure.path];
    const leftover = needsRestart(this.symptom)
      ? undefined
      : await leftoverBehind(experiments, known.faults, failure, earlier);
    if (leftover) return this.leftOver(leftover.fault, [failure, leftover.witness]);
    return this.intermittent(failure);
  }

  private async intermittent(longer: Observation): Promise<Fault | undefined> {
    const { experiments, known } = this.setting;
    if (widens(this.setting, this.evidence([], true), longer, candidatesFor(known, longer, [])))
      return undefined;
    this.grant(STEPS.repeat);
    const again = await rateOf(experiments, longer.path, ({ isUnexplained }) => isUnexplained);
    const rate = { failed: again.failed + 1, runs: again.runs + 1 };
    this.grant(STEPS.chance);
    const failure = again.failed > 0 ? await shortenByChance(experiments, longer, rate) : longer;
    const hypotheses = rank(this.evidence([], true), failure, candidatesFor(known, failure, []));
    if (hypotheses[0] && needsKnownFault(known, failure, hypotheses[0])) return undefined;
    const fault = hypotheses[0] ? await this.faultOf(failure, hypotheses) : this.asSeen(failure);
    fault.rate = rate;
    return fault;
  }

  private leftOver(found: Fault, failures: readonly Observation[]): Fault | undefined {
    const known = this.setting.known.faults.find(({ deviation }) => deviation.kind === "leftover");
    const isModelled = found.deviation.kind === "leftover" && found.deviation.variable !== undefined;
    const isNew = !this.setting.known.faults.some(({ deviation }) => deviation.key === found.deviation.key);
    const fault = !known || (isModelled && isNew) ? found : known;
    if (!isModelled || !isNew)
      for (const failure of failures) fault.afterEffects.set(leadOf(failure) ?? "", "latent");
    return fault === found ? found : undefined;
  }
}
