import { Problem } from "../base/problem.js";
import { sleepOf } from "../generate/pace.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Profile } from "../profile/profile.js";
import { asTaken } from "./as-taken.js";
import { greet, type Hello } from "./hello.js";
import { type Breakdown, type Connect, type Link, requestsOf } from "./link.js";
import { withResponseTime } from "./response-time.js";
import { Stopwatch } from "./stopwatch.js";

/** What an adapter made of one test. */
export interface Attempt {
  readonly steps: readonly Path[];
  /** `replies[offset + n]` answers step n. */
  readonly replies: readonly string[];
  readonly offset: number;
  /** Struck at the first step without a reply. */
  readonly breakdown?: Breakdown;
  /** Some of the tests that the same process ran before it, the latest last. */
  earlier?(): readonly Path[];
  /** The breakdown did not come again. */
  readonly isUnconfirmed?: boolean;
  /** On the real clock, time ran away from the plan at this step, so a wrong reply from then on proves nothing. */
  readonly disturbedFrom?: number;
}

export interface Limits {
  readonly timeoutMs: number;
  readonly maxRestarts: number;
  readonly maxHangs: number;
}

export const DEFAULT_LIMITS: Limits = { timeoutMs: 5000, maxRestarts: 200, maxHangs: 12 };
const EARLIER_KEPT = 48;
const TRIES_WHEN_DISTURBED = 3;

/** One adapter for the length of a run: greeted, written ahead to, and restarted when it breaks. */
export class Session {
  /** Requests answered. */
  steps = 0;
  restarts = 0;
  /** Why no more tests can be run. */
  halted: string | undefined;
  private readonly superseded: Attempt[] = [];
  readonly limits: Limits;
  hangs = 0;
  private hasConfirmedHang = false;
  private link: Promise<Link | undefined> | undefined;
  private history: Path[] = [];
  private lastLink: Link | undefined;
  private earlierLog = "";
  private recovery: Promise<unknown> = Promise.resolve();
  private model: Model | undefined;
  private readonly connect: Connect;
  private readonly machine: string;

  constructor(connect: Connect, machine: string, limits: Limits) {
    this.connect = connect;
    this.machine = machine;
    this.limits = limits;
  }

  async open(): Promise<Hello> {
    const link = await this.connect();
    this.earlierLog = this.log();
    this.lastLink = link;
    this.history = [];
    if (this.halted) await link.close();
    const hello = await greet(link, this.machine, this.limits.timeoutMs);
    this.steps += 1;
    this.link ??= Promise.resolve(link);
    return hello;
  }

  follow(model: Model): void {
    this.model = model;
  }

  private get profile(): Profile | undefined {
    return this.model?.profile;
  }

  private taken(attempt: Attempt): Attempt {
    return this.model ? asTaken(this.model, attempt) : attempt;
  }

  log(): string {
    // What a new process has just written to its log may not have been read yet.
    return this.lastLink?.log() || this.earlierLog;
  }

  /**
   * Runs tests with all their requests in flight. After a breakdown it gives the attempts up to
   * and including the test that caused it, or none if an earlier call met the breakdown.
   */
  async attempt(tests: readonly Path[], text?: string): Promise<Attempt[]> {
    const sleeps = this.profile?.clock === "real" && tests.some((test) => sleepOf(test) > 0);
    if (this.profile?.restartEachTest || sleeps) return this.attemptSlowly(tests);
    await this.recovery;
    const link = await this.current();
    if (!link) return [];
    const all = tests.map((test) => test.steps());
    const count = tests.reduce((sum, { length }) => sum + length, 0);
    const { replies, breakdown, bystander } = await link.exchange(
      text ? { text, count } : requestsOf(all.flat()),
      this.limits.timeoutMs,
    );
    this.steps += replies.length;
    const attempts: Attempt[] = [];
    let offset = 0;
    for (const steps of all) {
      if (offset + steps.length > replies.length) break;
      attempts.push(this.taken({ steps, replies, offset, earlier: this.remember(steps) }));
      offset += steps.length;
    }
    if (!breakdown || bystander || this.halted) return attempts;
    this.restartAfter(breakdown);
    // Buffered replies are lost in a crash, and an unanswered request shifts all later replies,
    // so the culprit is looked for again, one request at a time.
    const kept = breakdown.kind === "hang" ? [] : attempts;
    const again = await this.attemptSlowly(tests.slice(kept.length));
    if (!again.at(-1)?.breakdown)
      this.superseded.push({
        steps: all[attempts.length] ?? (all.at(-1) as Path[]),
        replies,
        offset,
        breakdown,
        isUnconfirmed: true,
      });
    return [...kept, ...again];
  }

  /** Runs tests one request at a time, up to the first breakdown. */
  attemptSlowly(tests: readonly Path[]): Promise<Attempt[]> {
    const run = this.recovery.then(async () => {
      const attempts: Attempt[] = [];
      for (const test of tests) {
        let attempt = await this.inLockStep(test.steps());
        for (let tries = 1; attempt?.disturbedFrom !== undefined && tries < TRIES_WHEN_DISTURBED; tries++) {
          this.superseded.push(attempt);
          attempt = await this.inLockStep(test.steps());
        }
        if (attempt) attempts.push(this.taken(attempt));
        if (!attempt || attempt.breakdown) break;
      }
      return attempts;
    });
    this.recovery = run;
    return run;
  }

  /** Attempts that were made again, for the run to judge too: a failure in one may not have come twice. */
  takeSuperseded(): Attempt[] {
    // A swallowed request is noticed only at the end of all that is in flight, in some other test.
    const isMisplaced = ({ breakdown }: Attempt): boolean =>
      breakdown?.kind === "hang" && this.hasConfirmedHang;
    return this.superseded.splice(0).flatMap((attempt) => (isMisplaced(attempt) ? [] : this.taken(attempt)));
  }

  /** Lets the next test meet a new process. */
  async restart(): Promise<void> {
    await this.recovery;
    await this.lastLink?.close();
    this.link = undefined;
  }

  async halt(reason: string): Promise<void> {
    this.halted ??= reason;
    await this.lastLink?.close();
  }

  private async inLockStep(steps: readonly Path[]): Promise<Attempt | undefined> {
    const link = await this.current();
    if (!link) return undefined;
    const replies: string[] = [];
    const watch = this.profile?.clock === "real" ? new Stopwatch(this.profile.timerToleranceMs) : undefined;
    for (const step of steps) {
      const { ms = 0 } = step.input as { ms?: number };
      const exchange = await link.exchange(
        { ...requestsOf([step]), sleepMs: this.profile?.clock === "real" ? ms : 0 },
        this.limits.timeoutMs,
      );
      watch?.lap(step);
      this.steps += exchange.replies.length;
      replies.push(...exchange.replies);
      if (this.halted) return undefined;
      if (!exchange.breakdown) continue;
      this.restartAfter(exchange.breakdown);
      this.hasConfirmedHang ||= exchange.breakdown.kind === "hang";
      return { steps, replies, offset: 0, breakdown: exchange.breakdown };
    }
    if (this.profile?.restartEachTest) {
      await link.close();
      this.link = undefined;
    }
    return { steps, replies, offset: 0, disturbedFrom: watch?.disturbedFrom, earlier: this.remember(steps) };
  }

  private remember(steps: readonly Path[]): () => Path[] {
    if (this.history.length > 2 * EARLIER_KEPT) this.history = this.history.slice(-EARLIER_KEPT);
    const { history } = this;
    const count = history.push(steps.at(-1) as Path) - 1;
    return () => history.slice(0, count);
  }

  private restartAfter({ kind }: Breakdown): void {
    this.link = undefined;
    this.restarts += 1;
    if (kind !== "crash") this.hangs += 1;
    const { maxRestarts, maxHangs } = this.limits;
    if (this.restarts > maxRestarts)
      this.halted ??= `the adapter had to be restarted more than ${maxRestarts} times, the limit of --max-restarts`;
    if (this.hangs > maxHangs)
      this.halted ??= `the adapter hung or broke the protocol more than ${maxHangs} times, the limit of --max-hangs`;
  }

  private async current(): Promise<Link | undefined> {
    if (this.halted) return undefined;
    this.link ??= this.reopen();
    const link = await this.link;
    return link && this.model ? withResponseTime(link, this.model) : link;
  }

  private async reopen(): Promise<Link | undefined> {
    try {
      await this.lastLink?.close();
      await this.open();
      return this.lastLink;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.halted ??= `the adapter could not be restarted: ${error.message}`;
      return undefined;
    }
  }
}
