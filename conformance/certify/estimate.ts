import { COMPACT_STEPS } from "../generate/compact.js";
import { sleepOf } from "../generate/pace.js";
import type { Test } from "../generate/plan.js";

/** How long a run without findings will take. */
export interface Estimate {
  readonly ms: number;
  /** Where the time goes into steps, and not into waits on the real clock. */
  readonly slow?: { readonly steps: number; readonly perSecond: number; readonly compactMs: number };
}

/** An adapter is timed for this long before its speed is believed. */
const SAMPLE_MS = 1000;
/** In steps a second. Counting the plan is not worth its time for a faster adapter. */
const SLOW = 2000;

/** Tells once how long a run will sleep, and once how long its steps will take, if they turn out to be slow. */
export class Estimator {
  private steps = 0;
  private ms = 0;
  private hasDecided = false;
  private readonly tests: () => Iterable<Test>;
  private readonly jobs: number;
  private readonly tell: (estimate: Estimate) => void;
  private sleepMs = 0;

  constructor(tests: () => Iterable<Test>, jobs: number, tell: (estimate: Estimate) => void) {
    this.tests = tests;
    this.jobs = jobs;
    this.tell = tell;
  }

  tellOfSleep(): void {
    for (const { path } of this.tests()) this.sleepMs += sleepOf(path) / this.jobs;
    this.tell({ ms: this.sleepMs });
  }

  /** The run has waited this long for so many more steps. */
  note(steps: number, ms: number): void {
    this.steps += steps;
    this.ms += ms;
    if (this.hasDecided || this.ms < SAMPLE_MS) return;
    this.hasDecided = true;
    const perSecond = (1000 * this.steps) / this.ms;
    if (perSecond >= SLOW) return;
    let all = 0;
    for (const { path } of this.tests()) all += path.length;
    const msFor = (count: number): number => (1000 * count) / perSecond;
    this.tell({
      ms: this.sleepMs + msFor(all),
      slow: { steps: all, perSecond, compactMs: msFor(COMPACT_STEPS) },
    });
  }
}
