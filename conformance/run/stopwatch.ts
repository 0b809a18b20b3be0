import type { Path } from "../model/path.js";

export const BUSY = "the machine was too busy to keep time within timerToleranceMs";

/** Tells whether real time kept close enough to a test's plan for its replies to be judged. */
export class Stopwatch {
  /** The index of the first step at which it did not. */
  disturbedFrom: number | undefined;
  private readonly toleranceMs: number;
  private last = performance.now();
  /** How far real time is ahead of the plan, since a timer was last found stopped. */
  private drift = 0;

  constructor(toleranceMs: number) {
    this.toleranceMs = toleranceMs;
  }

  lap({ step, parent, length }: Path): void {
    const now = performance.now();
    const isTimed = step.timers.length > 0 || (parent?.step.timers.length ?? 0) > 0;
    this.drift = isTimed ? this.drift + now - this.last - (step.now - (parent?.step.now ?? 0)) : 0;
    this.last = now;
    // The other half of the tolerance is the implementation's.
    if (this.drift > this.toleranceMs / 2) this.disturbedFrom ??= length - 1;
  }
}
