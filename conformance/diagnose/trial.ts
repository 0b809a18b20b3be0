import type { Path } from "../model/path.js";
import { isSame, isSameState } from "../model/states.js";
import type { Course, Occasion } from "./course.js";
import { Effort, isHuge } from "./effort.js";
import { EVENT, factsOf, STATE } from "./facts.js";
import { Fault } from "./fault.js";
import { Follower, isOver, likeliest } from "./follower.js";
import type { Example } from "./learn.js";
import type { Observation } from "./observation.js";
import { occasionsFor } from "./occasions.js";
import type { Patch } from "./patch.js";
import { patchedSteps } from "./patched-step.js";
import { type Mismatch, matches } from "./symptoms.js";
import { holds, type Trigger, termAt } from "./trigger.js";

/** A deviation that can be tried against what was observed. */
export type Guess = Patch | Mismatch;

/** How many steps before a failure are suspected. */
export const LOOK_BACK = 14;
const LOOK_AHEAD = 30;
const MOST_COURSES = 2;
/** A guess gains this much for each step after the failure that it predicts too. */
const BONUS = 0.08;
const BONUS_STEPS = 5;
/** In steps of the table, for each example or counterexample that is looked for. */
export const EFFORT_FOR_EACH = 60;
/** A guess counts for this much if it explains a failure only by setting off a known fault. */
const HELPED = 0.6;

interface Prediction {
  /** The index of the first step that it gets wrong. */
  readonly wrong?: number;
  /** The strikes that it takes to explain the failure. */
  readonly struck: number;
}

const values = new WeakMap<Course, NonNullable<Occasion["values"]>>();

/** The accounted steps of a failure, and the one that failed. */
export function coursesOf({ explanation: { courses, failure } }: Observation): readonly Course[] {
  return failure ? [...courses, failure.course] : courses;
}

/** Holds one guess against observations, without running the implementation. */
export class Trial {
  readonly guess: Guess;
  /** Whoever asks for many verdicts grants this first, and stops when it is spent. */
  readonly effort = new Effort(0);
  private readonly known: Follower;
  private readonly verdicts = new Map<Course, Map<number, boolean>>();
  private readonly weights = new Map<Observation, Map<string, number>>();

  constructor(known: Follower, guess: Guess) {
    this.known = new Follower(known.model, known.faults, []);
    this.guess = guess;
  }

  occasionsIn(course: Course, where: Trigger = []): Occasion[] {
    const occasions = occasionsFor(this.known.model, this.guess, course.parent, course.path, course.step);
    const shared = values.get(course) ?? new Map();
    values.set(course, shared);
    for (const occasion of occasions) occasion.values = shared;
    return occasions.filter((occasion) => holds(where, occasion));
  }

  /** Of these failures, the ones that the guess would explain, as far as a fair effort finds them. */
  examplesIn(failures: readonly Observation[], where: Trigger): Example[] {
    this.effort.grant(EFFORT_FOR_EACH * failures.length);
    return failures.flatMap((failure) => (this.effort.isSpent ? [] : (this.exampleIn(failure, where) ?? [])));
  }

  private exampleIn(failure: Observation, where: Trigger = []): Example | undefined {
    const suspects = coursesOf(failure).slice(this.guess.kind === "patch" ? -LOOK_BACK : -1);
    const occasions: Occasion[] = [];
    let weight = 0;
    const light = suspects.filter(({ path }) => !isHuge(path) || failure.isBulky);
    for (const occasion of light.flatMap((course) => this.occasionsIn(course, where))) {
      const own = this.weightOf(failure, occasion);
      if (own > 0) occasions.push(occasion);
      weight = Math.max(weight, own);
    }
    return weight > 0 ? { occasions, weight } : undefined;
  }

  /** 0 unless the guess, at this occasion, predicts the failure. */
  weightOf(failure: Observation, occasion: Occasion): number {
    const weights = this.weights.get(failure) ?? new Map<string, number>();
    const key = `${occasion.path.length} ${occasion.place?.id}`;
    const weight = weights.get(key) ?? this.weigh(failure, occasion);
    this.weights.set(failure, weights.set(key, weight));
    return weight;
  }

  private weigh(failure: Observation, occasion: Occasion): number {
    const { guess } = this;
    if (guess.kind === "symptom" && !failure.symptoms.some((symptom) => matches(guess, symptom))) return 0;
    const failed = failure.path.length - 1;
    const last = Math.min(failure.steps.length - 1, failed + BONUS_STEPS);
    const { wrong = Number.POSITIVE_INFINITY, struck } = this.follow(failure, occasion, last);
    if (wrong <= failed) return 0;
    const needsHelp = struck > 1 + (failure.explanation.failure?.course.struck ?? 0);
    return (needsHelp ? HELPED : 1) * (1 + BONUS * Math.min(BONUS_STEPS, wrong - failed - 1));
  }

  /** Whether the replies show that the guess did not happen at this occasion. */
  isRefuted(observation: Observation, course: Course, occasion: Occasion): boolean {
    const { guess } = this;
    // A known fault may have hidden it, or be the same deviation.
    const isHidden = course.strikes.some(({ fault: { deviation }, isFinal }) => {
      if (isFinal || deviation.key === guess.key) return true;
      return (
        deviation.kind === "symptom" &&
        (deviation.isWhole || (guess.kind === "symptom" && matches(deviation, guess.symptom)))
      );
    });
    if (isHidden || this.known.isInterfered(course)) return false;
    if (guess.kind === "symptom") return true;
    const key = occasion.place?.index ?? -1;
    const verdicts = this.verdicts.get(course) ?? new Map<number, boolean>();
    const { courses } = observation.explanation;
    const exact = courses.length - Number(isOver(courses.at(-1) as Course));
    const last = Math.min(exact, occasion.path.length + LOOK_AHEAD) - 1;
    const verdict =
      verdicts.get(key) ??
      (this.hasVisibleChoice(course, occasion) ||
        this.follow(observation, occasion, last).wrong !== undefined);
    this.verdicts.set(course, verdicts.set(key, verdict));
    return verdict;
  }

  /**
   * A guess that the input is taken for some other event would fit any reply by choosing a harmless one.
   * That is let pass only for an invalid input, which must be taken for something.
   */
  private hasVisibleChoice(course: Course, occasion: Occasion): boolean {
    const { model } = this.known;
    const { before, path } = occasion;
    if (
      this.guess.kind !== "patch" ||
      !this.guess.hasChoice ||
      !before ||
      factsOf(model).failedChecks(occasion).length > 0
    )
      return false;
    const fault = new Fault(model, this.guess, [termAt(EVENT, occasion)]);
    const results = patchedSteps(model, [], before, path, { forced: { fault, occasion } });
    return results.some(({ step }) => !isSame(step.outputs, course.step.outputs));
  }

  /** Follows a test up to the step at `last`, with the guess striking at an occasion. No after-effect helps it. */
  private follow(observation: Observation, occasion: Occasion, last: number): Prediction {
    const { model, faults } = this.known;
    const isPatch = this.guess.kind === "patch";
    const fault = new Fault(model, this.guess, [termAt(STATE, occasion), termAt(EVENT, occasion)]);
    const withGuess = new Follower(model, [...faults, fault], []);
    const recorded = observation.explanation.courses;
    const failed = observation.isUnexplained ? recorded.length : Number.POSITIVE_INFINITY;
    const isFailure = last >= failed;
    const first = occasion.path.length - 1;
    let courses: readonly Course[] = occasion.before ? [occasion.before] : [];
    let struck = 0;
    for (let at = first; at <= last; at++) {
      if (!isFailure && isHuge(observation.steps[at] as Path)) break;
      const forced = at === first && isPatch ? { fault, occasion } : undefined;
      // The guess may strike again only after the failure, so that it is this strike which explains it.
      const follower = isFailure && (at > failed || !isPatch) ? withGuess : this.known;
      const next = follower.advance(courses, observation, at, {
        forced,
        isQuick: at > first,
        effort: this.effort,
      });
      const open = next.courses.filter((course) => !isOver(course));
      const isExplained = (isPatch ? open : next.courses).length > 0;
      if (next.failure || (isFailure && at <= failed && !isExplained)) return { wrong: at, struck };
      if (at === failed) struck = Math.min(...next.courses.map((course) => course.struck));
      if (open.length === 0) break;
      const plain = recorded[at]?.step;
      const apart = open.filter(({ step }) => !plain || !isSameState(step, plain));
      if (isFailure && apart.length === 0) return { wrong: at, struck };
      if (!isFailure && apart.length < open.length) break;
      courses = likeliest(apart, MOST_COURSES);
    }
    return { struck };
  }
}
