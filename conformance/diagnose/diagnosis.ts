import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { judge } from "../run/judge.js";
import type { Attempt, Session } from "../run/session.js";
import { attribute, causeBefore } from "./after-effects.js";
import { Experiments, type Observer } from "./experiments.js";
import { type Facts, factsOf } from "./facts.js";
import type { Fault } from "./fault.js";
import { Follower } from "./follower.js";
import { regroup } from "./grouping.js";
import { Investigation } from "./investigation.js";
import { Observation } from "./observation.js";
import { changes } from "./patched-step.js";
import { tracesToOtherCells } from "./reach.js";
import { Records, spread } from "./records.js";
import { Revisions } from "./revisions.js";
import { needsRestart } from "./symptoms.js";
import { noteWitness } from "./witnesses.js";

export interface DiagnosisOptions {
  /** Stops at the first fault. */
  readonly bail?: boolean;
  /** The run is confined to these cells, so the failures of experiments are not followed up. */
  readonly cells?: ReadonlySet<string>;
  /** The fault must explain the failure as it is, and not a shorter one. */
  readonly keepsTrace?: boolean;
  readonly deadline?: number;
}

/** After this many investigations of one failure, it is taken as it is. */
const MOST_TRIES = 4;
/** More than the length of any trace. */
const FAR = 1e6;
const SAMPLE = 150;
const STEPS_IN_OTHER_CELLS = 8000;
/** After this many in all, so is every failure. */
const MOST_INVESTIGATIONS = 200;

/** Accounts for every failure, by a fault that predicts it. */
export class Diagnosis implements Observer {
  readonly experiments: Experiments;
  readonly facts: Facts;
  /** The standard with the faults found so far. */
  known: Follower;
  private readonly revisions = new Revisions();
  private readonly model: Model;
  private readonly options: DiagnosisOptions;
  private readonly records: Records;
  private investigations = 0;
  private backlog: Observation[] = [];
  private readonly behindFault = new WeakSet<Observation>();
  private readonly reviewed = new WeakMap<Observation, number>();
  /** For each failure, the step at which it stood in each of its investigations. */
  private readonly tries = new WeakMap<Observation, number[]>();
  /** Failures of experiments that serve as evidence, but need no fault of their own. */
  private readonly incidental = new WeakSet<Observation>();

  constructor(model: Model, session: Session, options: DiagnosisOptions = {}) {
    this.model = model;
    this.options = options;
    this.facts = factsOf(model);
    this.records = new Records(model);
    this.known = new Follower(model, []);
    this.experiments = new Experiments(model, session, this);
    this.experiments.deadline = options.deadline ?? Number.POSITIVE_INFINITY;
  }

  get faults(): readonly Fault[] {
    return this.known.faults;
  }

  /** Counts the changes to what is known. */
  get version(): number {
    return this.revisions.count;
  }

  /** Keeps a test that passed, as evidence against guesses. `from` is the index of its first step of interest. */
  notePass(attempt: Attempt, from: number): void {
    if (!this.records.isFull) this.records.add(new Observation(attempt, false), from);
  }

  /** Explains a test that failed, or keeps it until `examine` does. */
  noteFailure(attempt: Attempt, from: number): Observation {
    const observation = new Observation(attempt, true);
    this.review(observation);
    if (observation.isUnexplained) this.backlog.push(observation);
    if (!this.records.isFull || this.faults.length === 0) this.records.add(observation, from);
    return observation;
  }

  observe(attempt: Attempt): Observation {
    const failed = judge(this.model, attempt).failed ?? false;
    const observation = failed ? this.noteFailure(attempt, 0) : new Observation(attempt, false);
    if (!failed || this.records.isFull) this.records.add(observation, 0);
    if (!failed) observation.explanation = this.records.explainPass(observation);
    const { cells, bail } = this.options;
    if (bail || cells) this.incidental.add(observation);
    return observation;
  }

  review(observation: Observation): void {
    const last = this.reviewed.get(observation);
    if (!observation.failed || last === this.version || (last !== undefined && !observation.isUnexplained))
      return;
    this.reviewed.set(observation, this.version);
    if (last !== undefined && !this.revisions.bearOn(observation, last)) return;
    this.explain(observation);
  }

  /** The known fault that would strike in the last step of a planned trace. */
  faultAt(path: Path): Fault | undefined {
    return this.faults.find((fault) => {
      const occasion =
        !fault.rate && fault.deviation.kind !== "leftover" && fault.triggeredIn(undefined, path, path.step);
      return occasion && (fault.deviation.kind !== "patch" || changes(this.model, { fault, occasion }));
    });
  }

  /** The first step of a planned trace at which a known fault would bring the adapter down. */
  fatalStep(path: Path): { fault: Fault; step: Path } | undefined {
    for (const fault of this.faults) {
      if (!fault.isFatal || fault.rate) continue;
      const step = path.steps().find((one) => fault.triggeredIn(undefined, one, one.step));
      if (step) return { fault, step };
    }
    return undefined;
  }

  isFatal(path: Path): boolean {
    return this.fatalStep(path) !== undefined;
  }

  /** Finds faults until no failure is left unexplained. */
  async examine(onProgress?: () => void): Promise<void> {
    for (let failure = this.next(); failure; failure = this.next()) {
      onProgress?.();
      const fault = this.isAfterEffect(failure) ? undefined : await this.investigate(failure);
      if (fault) this.known = new Follower(this.model, [...this.faults, fault]);
      this.revisions.note(this.faults);
      if (failure.isUnexplained) this.explain(failure);
    }
    for (const observation of this.backlog) this.review(observation);
  }

  /** Joins the faults that turn out to be one, now that all the evidence is in. */
  group(testsOf: (root: Fault) => number): void {
    regroup(this.faults, this.records, testsOf);
  }

  /** Tries the trigger of each fault in the cells where no test had it. */
  async tryOtherCells(): Promise<void> {
    const { experiments, options } = this;
    for (const fault of options.bail || options.cells ? [] : this.faults) {
      experiments.grant(STEPS_IN_OTHER_CELLS);
      await experiments.run(tracesToOtherCells(experiments, fault));
    }
  }

  private explain(failure: Observation): void {
    failure.explanation = this.known.explain(failure);
    if (this.records.has(failure)) this.records.add(failure, 0);
    noteWitness(failure);
  }

  private isAfterEffect(failure: Observation): boolean {
    const { length } = failure.path;
    const cause = this.options.keepsTrace ? undefined : causeBefore(this.known, this.records, failure);
    // Most tests end in a wait, so only a shortened trace tells whether the timer matters.
    if (!cause || (cause.fault.deviation.kind === "patch" && cause.fault.deviation.leavesTimer)) return false;
    attribute(failure, cause);
    this.revisions.note(this.faults);
    this.explain(failure);
    return !failure.isUnexplained || failure.path.length > length;
  }

  private followsFault({ explanation }: Observation): boolean {
    const before = explanation.failure?.course.parent;
    return this.faults.some((fault) => fault.deviation.kind !== "leftover" && fault.lastTriggered(before));
  }

  /** The failure to look at first: one that brings the adapter down, or else the simplest that follows no known fault. */
  private urgency(failure: Observation): number {
    const { symptoms, path } = failure;
    if (symptoms.some(needsRestart)) return path.length - FAR;
    return path.length + 3 * symptoms.length + (this.behindFault.has(failure) ? FAR : 0);
  }

  private async investigate(failure: Observation): Promise<Fault | undefined> {
    const { experiments, known, facts, records } = this;
    const others = this.sample();
    const investigation = new Investigation({ experiments, known, facts, records, others }, failure);
    const { length } = failure.path;
    const earlier = this.tries.get(failure) ?? [];
    const tries = earlier.filter((other) => other === length).length;
    this.tries.set(failure, [...earlier, length]);
    if (tries > MOST_TRIES) throw new Error(`no fault explains the failure of\n${failure.path.text()}`);
    const isOver = experiments.isStopped || this.investigations++ > MOST_INVESTIGATIONS;
    return isOver || tries === MOST_TRIES
      ? investigation.asSeen()
      : investigation.run(!this.options.keepsTrace && tries < MOST_TRIES / 2);
  }

  /** Failures that are still unexplained, the earliest first. The rest of the backlog can wait for its review. */
  private sample(): Observation[] {
    for (;;) {
      this.backlog = this.backlog.filter(({ isUnexplained }) => isUnexplained);
      const sample = spread(this.backlog, SAMPLE);
      for (const observation of sample) this.review(observation);
      const left = sample.filter(({ isUnexplained }) => isUnexplained);
      if (2 * left.length >= sample.length) return left;
    }
  }

  private next(): Observation | undefined {
    if (this.options.bail && this.faults.length > 0) return undefined;
    const open = this.backlog.filter((failure) => failure.isUnexplained && !this.incidental.has(failure));
    const queue = open.map((failure) => ({ failure, before: this.urgency(failure) }));
    let best: Observation | undefined;
    // A second look can only move a failure further back.
    for (const { failure, before } of queue.sort((a, b) => a.before - b.before)) {
      if (best && this.urgency(best) <= before) break;
      this.review(failure);
      if (failure.isUnexplained && this.followsFault(failure)) this.behindFault.add(failure);
      if (failure.isUnexplained && (!best || this.urgency(failure) < this.urgency(best))) best = failure;
    }
    return best;
  }
}
