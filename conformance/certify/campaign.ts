import { Diagnosis } from "../diagnose/diagnosis.js";
import type { Fault } from "../diagnose/fault.js";
import type { Showing } from "../diagnose/showing-search.js";
import { showingsOf } from "../diagnose/showings.js";
import { needsRestart } from "../diagnose/symptoms.js";
import type { Test } from "../generate/plan.js";
import { ENDED_EARLY, OUT_OF_TIME, type Selection } from "../generate/selection.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Judgement, judge } from "../run/judge.js";
import type { Attempt, Session } from "../run/session.js";
import { type Job, Ledger } from "./ledger.js";
import { Schedule } from "./schedule.js";

export interface Progress {
  /** How much of the plan has been run, from 0 to 1. It never falls. */
  readonly fraction: number;
  readonly activity: "testing" | "diagnosing" | "testing behind the faults";
  readonly steps: number;
  readonly faults: number;
}

export interface CampaignOptions extends Selection {
  readonly bail?: boolean;
  /** When to stop starting tests, as a time from `performance.now`. */
  readonly deadline?: number;
  onProgress?(progress: Progress): void;
  /** Told how long the run waited for each batch of steps that neither slept nor failed. */
  onBatch?(steps: number, ms: number): void;
}

interface Batch {
  readonly jobs: readonly Job[];
  readonly attempts: Promise<Attempt[]>;
  /** Whether its adapter has hung since, with other batches in flight. */
  mayBeShifted(): boolean;
}

/** Steps in flight are what the collector has to copy, so there are no more than it takes to keep a pipe busy. */
const BATCH_STEPS = 1024;
const BATCH_CHARACTERS = 1 << 20;
/** A slow adapter gets smaller batches. Their size decides when diagnosis starts, so ordinary load should not change it. */
const BATCH_MS = { usual: 4000, withDeadline: 250 };
/** Diagnosis is surer the more tests it has seen, so failures wait for it until they hold this many steps. */
const MOST_WAITING_STEPS = 200_000;
/** With a deadline, they wait for this share of the time at most. */
const SHARE_BEFORE_DIAGNOSIS = 0.25;

/** Runs a plan on one or more adapters, and has its failures diagnosed. */
export class Campaign {
  readonly diagnosis: Diagnosis;
  readonly ledger: Ledger;
  readonly schedule: Schedule;
  showings: ReadonlyMap<Fault, readonly Showing[]> = new Map();
  /** Whether the deadline left tests out. */
  outOfTime = false;
  private batchSteps = 16;
  private turn = 0;
  private hasFailure = false;
  private isUrgent = false;
  private resetFails = false;
  private diagnosed = performance.now();
  private readonly model: Model;
  private readonly sessions: readonly Session[];
  private readonly options: CampaignOptions;

  constructor(
    model: Model,
    sessions: readonly [Session, ...Session[]],
    plan: Iterable<Test>,
    options: CampaignOptions,
  ) {
    this.model = model;
    this.sessions = sessions;
    this.options = options;
    this.diagnosis = new Diagnosis(model, sessions[0], options);
    this.ledger = new Ledger(model, this.diagnosis);
    this.schedule = new Schedule(model, plan, options, this.ledger, this.diagnosis);
  }

  get steps(): number {
    return this.sessions.reduce((sum, { steps }) => sum + steps, 0);
  }

  /** Why the run ended early. */
  get halted(): string | undefined {
    if (this.options.bail && this.diagnosis.faults.length > 0)
      return "--bail stopped the run at the first finding";
    if (this.resetFails) return "reset fails, so no test can start";
    return this.sessions.find(({ halted }) => halted)?.halted;
  }

  /** `earlier` are attempts that were made before the plan, such as probes. */
  async run(earlier: readonly Attempt[]): Promise<void> {
    if (!this.options.bail && !this.options.cells) this.takeFailures(earlier);
    do {
      await this.test();
      await this.diagnose();
    } while (!this.halted && !this.outOfTime && this.schedule.resume());
    this.schedule.abandon(this.outOfTime ? OUT_OF_TIME : ENDED_EARLY);
    await this.diagnosis.tryOtherCells();
    await this.diagnose();
    this.diagnosis.group((root) => this.ledger.testsOf(root));
    this.showings = await showingsOf(this.diagnosis, this.options);
    // Shortening may meet a failure that no test did.
    const known = this.diagnosis.version;
    await this.diagnose();
    if (this.diagnosis.version > known) this.showings = await showingsOf(this.diagnosis, this.options);
  }

  /** Runs tests until none can be sent or diagnosis is due, and leaves the pipes empty for it. */
  private async test(): Promise<void> {
    const flying: Batch[] = [];
    for (;;) {
      // After a swallowed request, the replies to one batch would be taken for those to the one before.
      const depth = this.hasFailure ? 1 : 3;
      while (!this.isDiagnosisDue() && flying.length < depth * this.sessions.length) {
        const batch = this.launch(this.sessions[this.turn++ % this.sessions.length] as Session);
        if (!batch) break;
        flying.push(batch);
      }
      const batch = flying.shift();
      if (!batch) return;
      await this.land(batch, flying);
    }
  }

  private isDiagnosisDue(): boolean {
    const { waitingSteps } = this.ledger;
    const { deadline = Number.POSITIVE_INFINITY } = this.options;
    const isLate = performance.now() - this.diagnosed > SHARE_BEFORE_DIAGNOSIS * (deadline - this.diagnosed);
    return this.isUrgent || this.halted !== undefined || waitingSteps > (isLate ? 0 : MOST_WAITING_STEPS);
  }

  private sleeps({ path }: Test): boolean {
    return this.model.profile.clock === "real" && path.step.now > 0;
  }

  private launch(session: Session): Batch | undefined {
    const jobs: Job[] = [];
    let text = "";
    for (let steps = 0; steps < this.batchSteps && text.length < BATCH_CHARACTERS; ) {
      const next = this.schedule.next(session);
      if (!next) break;
      this.outOfTime = performance.now() > (this.options.deadline ?? Number.POSITIVE_INFINITY);
      if (this.outOfTime) {
        this.schedule.again.push(next.job);
        break;
      }
      const { test } = next.job;
      steps += this.sleeps(test) ? BATCH_STEPS : test.path.length;
      text += next.text;
      jobs.push(next.job);
    }
    const paths = jobs.map(({ test }) => test.path);
    const { hangs } = session;
    const isAlone = this.hasFailure;
    const mayBeShifted = (): boolean => !isAlone && session.hangs > hangs;
    return jobs.length > 0 ? { jobs, attempts: session.attempt(paths, text), mayBeShifted } : undefined;
  }

  private async land({ jobs, attempts, mayBeShifted }: Batch, flying: readonly Batch[]): Promise<void> {
    const since = performance.now();
    const results = await attempts;
    const waited = performance.now() - since;
    const judgements = results.map((attempt) => judge(this.model, attempt));
    const hasFailure = judgements.some(({ failed }) => failed);
    const stepCount = results.reduce((sum, { steps }) => sum + steps.length, 0);
    if (!hasFailure && !jobs.some(({ test }) => this.sleeps(test))) this.options.onBatch?.(stepCount, waited);
    if (hasFailure && !this.hasFailure) await Promise.all(flying.map((batch) => batch.attempts));
    this.hasFailure ||= hasFailure;
    if (hasFailure && mayBeShifted() && !results.some(({ breakdown }) => breakdown)) {
      this.schedule.again.push(...jobs);
      return;
    }
    for (const [at, attempt] of results.entries()) {
      const failure = this.ledger.record(jobs[at] as Job, attempt, judgements[at] as Judgement);
      if (!failure) continue;
      this.isUrgent ||=
        Boolean(this.options.bail) || failure.path.length === 1 || failure.symptoms.some(needsRestart);
    }
    this.schedule.again.push(...jobs.slice(results.length));
    this.report(jobs[0]?.tries ? "testing behind the faults" : "testing");
    const isSlow =
      performance.now() - since > (this.options.deadline ? BATCH_MS.withDeadline : BATCH_MS.usual);
    this.batchSteps = Math.max(1, Math.min(BATCH_STEPS, isSlow ? this.batchSteps >> 1 : this.batchSteps * 2));
  }

  private async diagnose(): Promise<void> {
    this.takeFailures(this.sessions.flatMap((session) => session.takeSuperseded()));
    await this.diagnosis.examine(() => this.report("diagnosing"));
    this.ledger.settleWaiting();
    this.isUrgent = false;
    this.diagnosed = performance.now();
    const root = this.model.root();
    const isFatalAtReset = (fault: Fault): boolean =>
      !fault.rate && fault.endsTest && fault.triggeredIn(undefined, root, root.step) !== undefined;
    this.resetFails =
      this.diagnosis.faults.some(isFatalAtReset) && !this.ledger.evidence.counts.some(Boolean);
  }

  /** Attempts outside the plan meet no need, but their failures count. */
  private takeFailures(attempts: readonly Attempt[]): void {
    for (const attempt of attempts) {
      const judgement = judge(this.model, attempt);
      if (!judgement.failed) continue;
      const test = { path: attempt.steps.at(-1) as Path, origin: "probe", progress: 0 };
      this.ledger.record({ test, tries: Number.POSITIVE_INFINITY }, attempt, judgement);
    }
  }

  private report(activity: Progress["activity"]): void {
    const faults = this.diagnosis.faults.filter(({ partOf }) => !partOf).length;
    this.options.onProgress?.({ fraction: this.schedule.progress, activity, steps: this.steps, faults });
  }
}
