import type { Path } from "../model/path.js";
import type { Breakdown } from "../run/link.js";
import type { Attempt } from "../run/session.js";
import type { Course, Strike } from "./course.js";
import type { Symptom } from "./symptoms.js";

/** How far the standard, with the known faults, accounts for a test. */
export interface Explanation {
  /** The steps that are accounted for. */
  readonly courses: readonly Course[];
  /** The step after them as it should have gone, if nothing known accounts for it. */
  readonly failure?: { readonly course: Course; readonly symptoms: readonly Symptom[] };
  /** Why the steps after them say nothing. */
  readonly unjudged?: string;
}

/** In characters, for a request and its reply. */
export const BULKY = 6000;

/** A test or an experiment that was run. */
export class Observation {
  readonly steps: readonly Path[];
  readonly replies: readonly string[];
  readonly breakdown: Breakdown | undefined;
  readonly disturbedFrom: number | undefined;
  /** It deviates from the standard. */
  readonly failed: boolean;
  /** Some of the tests that the same process ran before it, the latest last. */
  readonly earlier: readonly Path[];
  /** It broke the adapter, but not when it was run again. */
  readonly isUnconfirmed: boolean;
  explanation: Explanation = { courses: [] };
  private bulky: boolean | undefined;

  constructor(attempt: Attempt, failed: boolean) {
    const { steps, replies, offset } = attempt;
    this.steps = steps;
    this.replies = replies.slice(offset, offset + steps.length);
    this.breakdown = attempt.breakdown;
    this.disturbedFrom = attempt.disturbedFrom;
    this.isUnconfirmed = attempt.isUnconfirmed ?? false;
    this.failed = failed;
    this.earlier = (failed && attempt.earlier?.()) || [];
  }

  /** Every reply is the very one that was planned. */
  get isAsPlanned(): boolean {
    return this.steps.every(({ goodReply }, at) => goodReply !== undefined && goodReply === this.replies[at]);
  }

  /** Its messages are so long that it is slow to follow again. */
  get isBulky(): boolean {
    this.bulky ??= this.steps.some(({ line }, at) => line.length + (this.replies[at]?.length ?? 0) > BULKY);
    return this.bulky;
  }

  get isUnexplained(): boolean {
    return this.explanation.failure !== undefined;
  }

  /** The trace up to its unexplained step, or all of it. */
  get path(): Path {
    return this.explanation.failure?.course.path ?? (this.steps.at(-1) as Path);
  }

  get symptoms(): readonly Symptom[] {
    return this.explanation.failure?.symptoms ?? [];
  }

  /**
   * Takes over the explanation of a run of its trace that had the very same replies. Following a test is a
   * bounded search, so it can succeed for the one and not for the other.
   */
  adopt(run: Observation): boolean {
    const isSame = !run.breakdown && run.replies.every((reply, at) => reply === this.replies[at]);
    if (!isSame || this.breakdown || run.isUnexplained || run.strikes.length === 0) return false;
    this.explanation = run.explanation;
    return true;
  }

  /** Its failure proves nothing, for this reason. */
  dismiss(unjudged: string): void {
    this.explanation = { courses: this.explanation.courses, unjudged };
  }

  get strikes(): Strike[] {
    return this.explanation.courses.flatMap(({ strikes }) => strikes);
  }
}
