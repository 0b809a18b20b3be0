import { memoOfLines } from "../../machines/octets/memo.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { union } from "../run/machine-sets.js";
import { isSameWorld, MOST_WORLDS, oracleOf, stateKey, TOO_MANY_WORLDS } from "../run/oracle.js";
import { readReply } from "../run/reply.js";
import { BUSY } from "../run/stopwatch.js";
import { type Course, type Strike, stepsOf } from "./course.js";
import type { Fault } from "./fault.js";
import { startsAfter } from "./leftovers.js";
import type { Explanation, Observation } from "./observation.js";
import { type Manner, patchedSteps } from "./patched-step.js";
import { causeIn } from "./spoiling.js";
import { type Answer, isFatal, matches, type Symptom, symptomsOf } from "./symptoms.js";

/** The courses that fit one more answer. Where none does, the rest says why. */
export interface Advance extends Omit<Explanation, "courses"> {
  readonly courses: readonly Course[];
}

/** Beyond those with the fewest strikes. */
const MOST_COURSES = 16;
/** These are tried first on a long test, in which strikes that do not show would multiply. */
const FEW_COURSES = 2;
const LONG = 24;
const MANY_PATCHES = 6;

const answers = new WeakMap<Model, (line: string) => Answer>();

export function answerAt(
  model: Model,
  { replies, breakdown, steps }: Observation,
  at: number,
): Answer | undefined {
  const read = answers.get(model) ?? memoOfLines((line: string): Answer => readReply(model.suite, line));
  answers.set(model, read);
  const isBroken = breakdown && at === Math.min(replies.length, steps.length - 1);
  const line = replies[at];
  return isBroken || line === undefined ? breakdown : read(line);
}

const isChoice = ({ step, input }: Path): boolean => step.forked && input.type !== "wait";

export const isOver = ({ strikes }: Course): boolean => strikes.some(({ isFinal }) => isFinal);

function fewestStrikes(courses: readonly Course[]): Course | undefined {
  return courses.reduce<Course | undefined>(
    (best, one) => (best && best.struck <= one.struck ? best : one),
    undefined,
  );
}

/** Of courses that have come to the same state, the one with the fewest strikes stays. */
function distinct(courses: readonly Course[]): readonly Course[] {
  if (courses.length < 2) return courses;
  const sorted = courses.toSorted((a, b) => a.struck - b.struck);
  const kept = new Map<string | number, Course>();
  for (const course of sorted) {
    const key =
      sorted.length > 4 * MOST_COURSES
        ? stateKey(course)
        : sorted.findIndex((other) => isSameWorld(other, course));
    const known = kept.get(key);
    if (!known) kept.set(key, course);
    else {
      const machines = union(known.machines, course.machines);
      kept.set(key, { ...known, machines, spared: Math.min(known.spared, course.spared) });
    }
  }
  return [...kept.values()];
}

/** The courses with the fewest strikes, and those in which faults struck most often when they could. */
export function likeliest(
  courses: readonly Course[],
  most: number,
  keepsPlainest = false,
): readonly Course[] {
  if (courses.length <= most) return courses;
  const fewest = fewestStrikes(courses)?.struck;
  const plainest = courses.filter(({ struck }) => struck === fewest);
  const others = courses.filter(({ struck }) => struck !== fewest).sort((a, b) => a.spared - b.spared);
  return [...(keepsPlainest || fewest === 0 ? plainest : plainest.slice(0, most)), ...others.slice(0, most)];
}

/** Follows a test through the implementation's own table: the standard's, with the known faults. */
export class Follower {
  readonly model: Model;
  readonly faults: readonly Fault[];
  private readonly patches: readonly Fault[];
  private readonly spoiling: readonly Fault[];

  /** Only the faults in `spoiling` may have after-effects. */
  constructor(model: Model, faults: readonly Fault[], spoiling: readonly Fault[] = faults) {
    this.spoiling = spoiling;
    this.model = model;
    this.faults = faults;
    this.patches = faults.filter(({ deviation }) => deviation.kind === "patch");
  }

  /** Whether instances that are not independent may have met by this step, so that a right reply may be chance. */
  isInterfered(course: Course | undefined): boolean {
    return this.faults.some(
      (fault) => fault.deviation.kind === "interference" && fault.lastTriggered(course),
    );
  }

  /** Accounts for a test, or for its first steps, with as few strikes as it can. */
  explain(observation: Observation, length: number = observation.steps.length): Explanation {
    const isCrowded = this.patches.length > MANY_PATCHES;
    const isLong = (length > LONG || isCrowded) && this.patches.length > 0;
    const hasChoice = this.model.machines.length > 1 || observation.steps.some(({ step }) => step.forked);
    if (isLong || hasChoice) {
      const quick = this.follow(observation, length, isLong ? FEW_COURSES : MOST_COURSES, true);
      if (!quick.failure && !quick.unjudged) return quick;
    }
    return this.follow(observation, length, isCrowded ? MOST_COURSES / 2 : MOST_COURSES, false);
  }

  private follow(observation: Observation, length: number, most: number, isQuick: boolean): Explanation {
    let courses: readonly Course[] = [];
    const firstChoice = isQuick ? -1 : observation.steps.findIndex(isChoice);
    for (let at = 0; at < length; at++) {
      const { courses: next, failure, unjudged } = this.advance(courses, observation, at, { isQuick });
      if (failure) return { courses: stepsOf(failure.course.parent), failure };
      if (next.length === 0) return { courses: stepsOf(fewestStrikes(courses)), unjudged };
      // The standard's own choices must all be kept, or a later step would seem wrong.
      courses = likeliest(next, most, firstChoice >= 0 && firstChoice <= at);
      if (next.every(isOver)) break;
    }
    return { courses: stepsOf(fewestStrikes(courses)) };
  }

  advance(before: readonly Course[], observation: Observation, at: number, manner: Manner): Advance {
    const first = this.advanceOnce(before, observation, at, manner);
    return first.hadChoice ? this.advanceOnce(before, observation, at, { ...manner, isQuick: false }) : first;
  }

  private advanceOnce(
    before: readonly Course[],
    observation: Observation,
    at: number,
    manner: Manner,
  ): Advance & { readonly hadChoice?: boolean } {
    const { model } = this;
    const path = observation.steps[at] as Path;
    const answer = answerAt(model, observation, at);
    if (!answer) return { courses: [] };
    if (path.parent?.survival && !path.survival) return { courses: [], unjudged: path.parent.survival };
    if (path.survival) return this.survive(before, path, answer);
    if (before.length > MOST_WORLDS) return { courses: [], unjudged: TOO_MANY_WORLDS };
    const possible = at === 0 ? this.start(observation) : [];
    // A doubt that only a needless strike could raise must not hide a failure.
    const fewest = fewestStrikes(before)?.struck;
    let doubt: string | undefined;
    for (const from of before) {
      const refusal = model.refusal(from.step, path.input);
      const results = refusal ? [] : patchedSteps(model, this.patches, from, path, manner);
      if (refusal && from.struck === 0) return { courses: [], unjudged: refusal };
      if (from.struck === fewest) doubt ??= refusal;
      for (const course of results) {
        const { unjudged } = course.step;
        if (unjudged && course.struck === 0) return { courses: [], unjudged };
        if (!unjudged) possible.push(course);
        else if (course.struck === fewest) doubt ??= unjudged;
      }
    }
    const oracle = oracleOf(model);
    const fitting =
      "kind" in answer ? [] : possible.flatMap((one) => oracle.accept(path.parameters, one, answer) ?? []);
    // A strike must not stand in for a choice that was not tried.
    const hadChoice = possible.some(({ machines, step }) => machines.length > 1 || step.forked);
    const isQuiet = fitting.some(({ strikes }) => strikes.length === (manner.forced ? 1 : 0));
    if (manner.isQuick && hadChoice && !isQuiet) return { courses: [], hadChoice };
    if (fitting.length > 0) return { courses: distinct(fitting) };
    const isDisturbed = at >= (observation.disturbedFrom ?? Number.POSITIVE_INFINITY);
    const unjudged = doubt ?? (isDisturbed && possible.length > 0 && !("kind" in answer) ? BUSY : undefined);
    return unjudged ? { courses: [], unjudged } : this.bySymptoms(possible, answer);
  }

  /** The state is unknown from here on, so one course stands for all. */
  private survive(before: readonly Course[], path: Path, answer: Answer): Advance {
    const parent = fewestStrikes(before);
    if (!parent) return { courses: [] };
    const course = { ...parent, step: path.step, parent, path, strikes: [] };
    return this.bySymptoms([course], answer);
  }

  private start(observation: Observation): Course[] {
    const path = observation.steps[0] as Path;
    const { machines } = this.model;
    const sound = {
      machines,
      step: path.step,
      taken: [],
      parent: undefined,
      path,
      strikes: [],
      struck: 0,
      spared: 0,
    };
    return [sound, ...this.faults.flatMap((fault) => startsAfter(this.model, fault, sound, observation))];
  }

  /** Keeps the courses from which the answer differs only as known faults make it differ. */
  private bySymptoms(possible: readonly Course[], answer: Answer): Advance {
    const explained: Course[] = [];
    let failure: Explanation["failure"];
    for (const course of possible) {
      const all = symptomsOf(this.model, course, answer);
      const { strikes, symptoms } = this.account(course, all);
      const struck = {
        ...course,
        strikes: [...course.strikes, ...strikes],
        struck: course.struck + strikes.length,
      };
      const margin = (failure?.symptoms.length ?? Number.POSITIVE_INFINITY) - symptoms.length;
      if (symptoms.length === 0) explained.push(struck);
      else if (margin > 0 || (margin === 0 && course.spared < (failure?.course.spared ?? 0)))
        failure = { course: struck, symptoms };
    }
    const open = explained.filter((course) => !isOver(course));
    return explained.length > 0
      ? { courses: distinct(open.length > 0 ? open : explained) }
      : { courses: [], failure };
  }

  /** The strikes that account for symptoms, and the symptoms that are left. */
  private account(
    course: Course,
    all: readonly Symptom[],
  ): { strikes: Strike[]; symptoms: readonly Symptom[] } {
    const strikes: Strike[] = [];
    let symptoms = all;
    for (const fault of this.faults) {
      const { deviation } = fault;
      if (deviation.kind !== "symptom" || !symptoms.some((symptom) => matches(deviation, symptom))) continue;
      const occasion = fault.triggeredIn(course.parent, course.path, course.step);
      if (!occasion) continue;
      strikes.push({ fault, occasion, isFinal: isFatal(deviation.symptom) });
      symptoms = deviation.isWhole ? [] : symptoms.filter((symptom) => !matches(deviation, symptom));
    }
    const [first] = symptoms;
    for (const fault of first ? this.spoiling : []) {
      const occasion = causeIn(fault, course, first as Symptom);
      if (occasion) return { strikes: [...strikes, { fault, occasion, isFinal: true }], symptoms: [] };
    }
    return { strikes, symptoms };
  }
}
