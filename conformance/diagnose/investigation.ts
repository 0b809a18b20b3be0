import { literal, type Path } from "../model/path.js";
import { BUSY } from "../run/stopwatch.js";
import { causeBehind, isAfterEffect } from "./after-effects.js";
import { Occasion } from "./course.js";
import { damageFrom } from "./damage.js";
import type { Experiments } from "./experiments.js";
import { EVENT, type Facts, STATE } from "./facts.js";
import { Fault } from "./fault.js";
import type { Follower } from "./follower.js";
import { wholeOf } from "./grouping.js";
import { isHistory } from "./history.js";
import {
  type Candidate,
  candidatesFor,
  confined,
  type Evidence,
  type Hypothesis,
  rank,
  widen,
} from "./hypotheses.js";
import type { Observation } from "./observation.js";
import type { Patch } from "./patch.js";
import type { Records } from "./records.js";
import { leftoverBehind, rateOf, shortenByChance } from "./repeat.js";
import { shorten } from "./shorten.js";
import { keyOf, mismatchesFor, needsRestart, type Symptom } from "./symptoms.js";
import { coursesOf, Trial } from "./trial.js";
import { termAt } from "./trigger.js";
import { measureTimer, otherInputs, surroundings, varyParameters } from "./variations.js";

/** What an investigation starts from. */
export interface Setting {
  readonly experiments: Experiments;
  readonly known: Follower;
  readonly facts: Facts;
  readonly records: Records;
  /** Every failure that is not yet explained, the earliest first. */
  unexplained(): readonly Observation[];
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
const SITES_TO_WIDEN = 2;
/** A wider trigger for a known fault is preferred to a new fault unless it is this much less precise. */
const TOLERANCE = 0.93;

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
    const { experiments } = this.setting;
    const { original } = this;
    if (!(await this.repeats())) return this.unrepeatable(original);
    this.grant(STEPS.shorten);
    const shownBy = (other: Observation): Path | undefined => (this.isAlike(other) ? other.path : undefined);
    const shortest = mayShorten
      ? await shorten(experiments, original, { shownBy, isThorough: false })
      : original;
    if (mayShorten && (await isAfterEffect(experiments, this.setting.known, shortest))) return undefined;
    const interference = mayShorten && (await this.interferenceIn(shortest));
    if (interference) return interference;
    const { near, measured } = await this.vary(shortest.path);
    const failure = mayShorten ? this.plainest([shortest, ...near], shortest.path.length) : original;
    const evidence = this.evidence(near);
    const candidates = candidatesFor(this.setting.known, failure, measured);
    if (this.widens(evidence, failure, candidates)) return undefined;
    const hypotheses = rank(evidence, failure, candidates);
    const [best] = hypotheses;
    if (!best) return this.asSeen(failure);
    if (this.attribute(failure, best)) return undefined;
    this.grant(failure.path.length);
    const fresh = needsRestart(this.symptom) ? failure : await experiments.afresh([failure.path]);
    if (fresh && !fresh.isUnexplained) return this.unrepeatable(failure);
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
      return new Fault(known.model, { ...mismatch, isWhole: true }, trigger);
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
    return new Fault(known.model, anywhere, [termAt(STATE, site), termAt(EVENT, site)]);
  }

  /** The fault, if a trace passes without the steps of other instances. */
  private async interferenceIn({ path }: Observation): Promise<Fault | undefined> {
    const { experiments, facts } = this.setting;
    const { model } = experiments;
    const fact = facts.interference;
    const last = new Occasion(undefined, path, path.step, undefined);
    if (!fact?.of(last)) return undefined;
    const root = path.steps()[0] as Path;
    const isOwn = (step: Path): boolean =>
      !fact.of(
        new Occasion(
          undefined,
          model.follow(model.follow(root, step.input), path.input),
          path.step,
          undefined,
        ),
      );
    const inputs = path
      .steps()
      .slice(1)
      .filter(isOwn)
      .map(({ input }) => literal(input));
    const [alone] = await experiments.again([model.replay(root, inputs)]);
    return alone && !alone.isUnexplained
      ? new Fault(model, { kind: "interference", key: "interference" }, [termAt(fact, last)])
      : undefined;
  }

  private grant(steps: number): void {
    const restarts = this.symptom.kind === "crash" ? RESTARTS : 0;
    this.setting.experiments.grant(steps, needsRestart(this.symptom) ? restarts : undefined);
  }

  private isAlike(other: Observation): boolean {
    return leadOf(other) === keyOf(this.symptom);
  }

  private evidence(near: readonly Observation[], isIntermittent = false): Evidence {
    const { known, facts, records } = this.setting;
    return { known, facts, records, near, others: this.setting.unexplained(), isIntermittent };
  }

  private async repeats(): Promise<boolean> {
    const { original } = this;
    // The session has run a test that broke the adapter a second time, unless it gives it as unconfirmed.
    if (needsRestart(this.symptom) && !original.isUnconfirmed) return true;
    this.grant(STEPS.repeat);
    const runs = await this.setting.experiments.again(Array(REPEATS).fill(original.path));
    return runs.every(({ isUnexplained }) => isUnexplained) && !original.isUnconfirmed;
  }

  private async vary(path: Path): Promise<{ near: Observation[]; measured: Patch[] }> {
    const { experiments } = this.setting;
    if (needsRestart(this.symptom) && this.symptom.kind !== "crash") return { near: [], measured: [] };
    this.grant(STEPS.surroundings);
    const around = await experiments.run(surroundings(experiments, path));
    this.grant(STEPS.inputs);
    const inputs = await experiments.run(otherInputs(experiments, path, path, STEPS.inputs));
    this.grant(STEPS.parameters);
    const parameters = await varyParameters(experiments, path);
    const near = [...around, ...inputs, ...parameters].filter(({ isUnexplained }) => isUnexplained);
    this.grant(STEPS.parameters);
    return { near, measured: await measureTimer(experiments, path) };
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

  /** Whether a known fault explains the failure with a wider trigger. */
  private widens(evidence: Evidence, failure: Observation, candidates: readonly Candidate[]): boolean {
    const { known } = this.setting;
    for (const fault of known.faults) {
      const isMissed = ({ trial, seed }: Candidate): boolean =>
        trial.guess.key === fault.deviation.key && !fault.triggeredIn(seed.before, seed.path, seed.step);
      for (const candidate of candidates.filter(isMissed).slice(0, SITES_TO_WIDEN)) {
        const wider = widen(evidence, fault, candidate, failure);
        if (!wider || (!fault.rate && wider.precision < TOLERANCE * fault.precision)) continue;
        fault.trigger = confined(wider, candidate.seed);
        return true;
      }
    }
    return false;
  }

  /** Whether the failure is an after-effect of a known fault, which it then explains. */
  private attribute(failure: Observation, best: Hypothesis): boolean {
    const cause = causeBehind(this.setting.known, this.setting.records, failure, best);
    cause?.afterEffects.add(leadOf(failure) ?? "");
    return cause !== undefined;
  }

  private async faultOf(failure: Observation, [best, ...others]: readonly Hypothesis[]): Promise<Fault> {
    const { known } = this.setting;
    const { trial, fit, seed, score } = best as Hypothesis;
    const history = fit.trigger.map(({ fact }) => fact).find(isHistory);
    this.grant(STEPS.damage);
    const damage = history && (await damageFrom(this.setting, failure, history));
    const trigger = confined(fit, seed).filter(({ fact }) => !isHistory(fact));
    const fault = damage?.fault ?? new Fault(known.model, trial.guess, trigger);
    fault.precision = fit.precision;
    const rivals = others.filter((other) => other.seed.path !== seed.path && other.score > TOLERANCE * score);
    fault.alike = damage ? [] : [...new Set(rivals.map((other) => fault.cellAt(other.seed)))];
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
    const earlier = [...(this.setting.unexplained()[0]?.earlier ?? []), ...original.earlier, failure.path];
    const leftover = needsRestart(this.symptom)
      ? undefined
      : await leftoverBehind(experiments, known.faults, failure, earlier);
    if (leftover) return this.leftOver(leftover.fault, [failure, leftover.witness]);
    return this.intermittent(failure);
  }

  private async intermittent(longer: Observation): Promise<Fault | undefined> {
    const { experiments, known } = this.setting;
    if (this.widens(this.evidence([], true), longer, candidatesFor(known, longer, []))) return undefined;
    this.grant(STEPS.repeat);
    const again = await rateOf(experiments, longer.path, ({ isUnexplained }) => isUnexplained);
    const rate = { failed: again.failed + 1, runs: again.runs + 1 };
    this.grant(STEPS.chance);
    const failure = again.failed > 0 ? await shortenByChance(experiments, longer, rate) : longer;
    const hypotheses = rank(this.evidence([], true), failure, candidatesFor(known, failure, []));
    if (hypotheses[0] && this.attribute(failure, hypotheses[0])) return undefined;
    const fault = hypotheses[0] ? await this.faultOf(failure, hypotheses) : this.asSeen(failure);
    fault.rate = rate;
    return fault;
  }

  private leftOver(found: Fault, failures: readonly Observation[]): Fault | undefined {
    const known = this.setting.known.faults.find(({ deviation }) => deviation.kind === "leftover");
    const isModelled = found.deviation.kind === "leftover" && found.deviation.variable !== undefined;
    const isNew = !this.setting.known.faults.some(({ deviation }) => deviation.key === found.deviation.key);
    const fault = !known || (isModelled && isNew) ? found : known;
    if (!isModelled || !isNew) for (const failure of failures) fault.afterEffects.add(leadOf(failure) ?? "");
    return fault === found ? found : undefined;
  }
}
