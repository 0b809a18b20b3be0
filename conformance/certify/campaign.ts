import { createHash } from "node:crypto";
import { Diagnosis } from "../diagnose/diagnosis.js";
import type { Test } from "../generate/plan.js";
import { isSelected, type Selection } from "../generate/selection.js";
import { blamed } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Failure, type Judgement, judge } from "../run/judge.js";
import { requestsOf } from "../run/link.js";
import type { Attempt, Session } from "../run/session.js";
import { Coverage } from "./coverage.js";

export interface Progress {
  /** From 0 to 1 within the present pass. */
  readonly fraction: number;
  /** The first pass runs the plan; later ones plan around faults. */
  readonly pass: number;
  readonly steps: number;
  readonly faults: number;
}

export interface CampaignOptions extends Selection {
  readonly bail?: boolean;
  /** When to stop starting tests, as a time from `performance.now`. */
  readonly deadline?: number;
  onProgress?(progress: Progress): void;
}

interface Batch {
  readonly tests: readonly Test[];
  readonly session: Session;
  readonly attempts: Promise<Attempt[]>;
}

const BATCH_STEPS = 2048;
const BATCH_CHARACTERS = 1 << 20;
const BATCH_MS = 250;
const LONG_TRACE = 30;
const MOST_PASSES = 3;
const CRASHES_BEFORE_BAN = 4;

/** Runs a plan on one or more adapters, has its failures diagnosed, and plans around what is found. */
export class Campaign {
  readonly coverage: Coverage;
  readonly diagnosis: Diagnosis;
  tests = 0;
  /** Tests cut short because the implementation chose a way that is allowed but cannot be followed. */
  readonly undecided = new Map<string, number>();
  /** Whether the deadline left tests out. */
  outOfTime = false;
  private readonly hash = createHash("sha256");
  private readonly crashes = new Map<string, number>();
  private readonly banned = new Set<string>();
  /** Long failures wait for the end of the pass, by when a short one has usually explained them. */
  private readonly postponed = new Map<string, Failure>();
  private position = 0;
  private batchSteps = 16;
  private readonly model: Model;
  private readonly sessions: readonly Session[];
  private readonly options: CampaignOptions;

  constructor(model: Model, sessions: readonly [Session, ...Session[]], options: CampaignOptions) {
    this.model = model;
    this.sessions = sessions;
    this.options = options;
    this.coverage = new Coverage(model);
    this.diagnosis = new Diagnosis(model, sessions[0], options.bail);
    this.diagnosis.lab.deadline = options.deadline ?? Number.POSITIVE_INFINITY;
  }

  get steps(): number {
    return this.sessions.reduce((sum, { steps }) => sum + steps, 0);
  }

  /** Why the run ended early. */
  get halted(): string | undefined {
    const { faults } = this.diagnosis;
    if (this.options.bail && faults.length > 0) return "--bail stopped the run at the first finding";
    if (
      faults.some(({ failure, elusive }) => failure.path.length === 1 && !elusive) &&
      !this.coverage.counts.some(Boolean)
    ) {
      return "reset fails, so no test can start";
    }
    return this.sessions.find(({ halted }) => halted)?.halted;
  }

  /** Identifies the requests of the first pass. */
  digest(): string {
    return `sha256:${this.hash.copy().digest("hex")}`;
  }

  async run(plan: (avoid: ReadonlySet<string>) => Iterable<Test>): Promise<void> {
    for (let pass = 1, known = -1; pass <= MOST_PASSES && !this.halted && !this.outOfTime; pass++) {
      const avoid = this.diagnosis.cells;
      if (pass > 1 && avoid.size === known) break;
      known = avoid.size;
      await this.pass(plan(avoid)[Symbol.iterator](), pass);
    }
    for (const { stray } of this.sessions) {
      const failure = stray && judge(this.model, stray).failure;
      if (failure) this.diagnosis.noteElusive(failure);
    }
  }

  private async pass(source: Iterator<Test>, pass: number): Promise<void> {
    const flying: Batch[] = [];
    const retry: Test[] = [];
    const suspects: Failure[] = [];
    let turn = 0;
    this.position = 0;
    this.postponed.clear();
    for (let since = performance.now(); !this.halted; ) {
      // Experiments need the first adapter to themselves, so the pipes are emptied first.
      // If an adapter swallows a request, the replies to one batch must not be taken for those to the one before.
      const depth = this.sessions.some(({ hangs }) => hangs > 0) ? 1 : 3;
      while (suspects.length === 0 && flying.length < depth * this.sessions.length) {
        const batch = this.launch(
          source,
          retry,
          this.sessions[turn++ % this.sessions.length] as Session,
          pass,
        );
        if (!batch) break;
        flying.push(batch);
      }
      const batch = flying.shift();
      if (batch) {
        const attempts = await batch.attempts;
        for (const [at, attempt] of attempts.entries())
          this.record(batch.tests[at] as Test, attempt, suspects);
        retry.push(...batch.tests.slice(attempts.length));
        this.options.onProgress?.({
          fraction: batch.tests[0]?.progress ?? 0,
          pass,
          steps: this.steps,
          faults: this.diagnosis.faults.length,
        });
        const slow = performance.now() - since > BATCH_MS;
        this.batchSteps = Math.max(
          1,
          Math.min(BATCH_STEPS, slow ? this.batchSteps >> 1 : this.batchSteps * 2),
        );
      } else if (suspects.length > 0) await this.examine(suspects.splice(0));
      else break;
      since = performance.now();
    }
    suspects.push(...this.postponed.values());
    if (!this.halted) await this.examine(suspects);
    // A failure already seen must reach the report even when the run is being stopped.
    if (this.diagnosis.faults.length === 0) await this.examine(suspects.slice(0, 1));
  }

  private async examine(suspects: Failure[]): Promise<void> {
    for (const [at, failure] of suspects.sort((a, b) => a.path.length - b.path.length).entries()) {
      if (at > 0 && this.halted) return;
      const second = await this.diagnosis.examine(failure);
      if (second) this.credit(second);
    }
  }

  private launch(source: Iterator<Test>, retry: Test[], session: Session, pass: number): Batch | undefined {
    const tests: Test[] = [];
    let text = "";
    let hashed: string | undefined;
    for (let steps = 0; steps < this.batchSteps && text.length < BATCH_CHARACTERS; ) {
      const again = retry.shift();
      const planned: Test | undefined = again ?? source.next().value;
      if (!planned) break;
      if (performance.now() > (this.options.deadline ?? Number.POSITIVE_INFINITY)) {
        this.outOfTime = true;
        break;
      }
      const isWanted = again !== undefined || isSelected(this.options, planned, this.position++);
      // The digest is of the whole plan, so that all shards and the single run agree on it.
      if (pass === 1 && !again && (!isWanted || this.banned.size > 0 || hashed !== undefined))
        hashed = (hashed ?? text) + requestsOf(planned.path.steps()).text;
      if (again) hashed ??= text;
      if (hashed !== undefined && hashed.length > BATCH_CHARACTERS) {
        this.hash.update(hashed);
        hashed = "";
      }
      if (!isWanted) continue;
      const test = this.banned.size > 0 ? this.defuse(planned) : planned;
      for (const step of test.path.steps()) text += step.line;
      steps +=
        test.path.length + (this.model.profile.clock === "real" && test.path.step.now > 0 ? BATCH_STEPS : 0);
      tests.push(test);
    }
    if (pass === 1) this.hash.update(hashed ?? text);
    if (tests.length === 0) return undefined;
    return {
      tests,
      session,
      attempts: session.attempt(
        tests.map(({ path }) => path),
        text,
      ),
    };
  }

  private credit(judgement: Judgement): void {
    const { unjudged } = judgement;
    this.coverage.credit(judgement);
    if (unjudged) this.undecided.set(unjudged, (this.undecided.get(unjudged) ?? 0) + 1);
  }

  private record(test: Test, attempt: Attempt, suspects: Failure[]): void {
    const judgement = judge(this.model, attempt);
    const { failure } = judgement;
    this.tests += 1;
    if (!failure || judgement.right.length > 1) this.credit(judgement);
    if (attempt.breakdown)
      this.ban(
        test,
        attempt.steps[Math.min(attempt.replies.length - attempt.offset, attempt.steps.length - 1)] as Path,
      );
    if (!failure || this.diagnosis.isKnown(failure)) return;
    const key = this.diagnosis.keyOf(failure);
    if (failure.path.length <= LONG_TRACE || this.options.bail || attempt.breakdown) suspects.push(failure);
    else if (failure.path.length < (this.postponed.get(key)?.path.length ?? Number.POSITIVE_INFINITY))
      this.postponed.set(key, failure);
  }

  /** Each breakdown costs a restart. A cell that has worked before is first banned only where it broke. */
  private ban({ origin }: Test, path: Path): void {
    const place = blamed(this.model, path.step);
    if (!place || path.length === 1) return;
    const count = (this.crashes.get(place.id) ?? 0) + 1;
    this.crashes.set(place.id, count);
    this.banned.add(`${place.id} ${path.move?.inputClass.label} ${origin}`);
    if (this.coverage.has(place) && count < CRASHES_BEFORE_BAN) return;
    this.banned.add(place.id);
    this.diagnosis.lab.deadly.add(place.id);
  }

  /** The test without its banned steps. */
  private defuse(test: Test): Test {
    const isBanned = ({ step, move }: Path): boolean =>
      step.cells.some(
        ({ id }) => this.banned.has(id) || this.banned.has(`${id} ${move?.inputClass.label} ${test.origin}`),
      );
    const first = test.path.steps().find((path) => path.parent && isBanned(path));
    if (!first?.parent) return test;
    const rest = test.path.moves().slice(first.length - 1);
    const path = rest.reduce((at, move) => {
      const next = this.model.extend(at, move);
      return next && !isBanned(next) ? next : at;
    }, first.parent);
    return { ...test, path };
  }
}
