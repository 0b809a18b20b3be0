import { memo } from "../../machines/octets/memo.js";
import { Machine } from "../../machines/table/machine.js";
import { Step } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { isSame } from "../model/states.js";
import { isSameWorld, oracleOf, stateKey } from "../run/oracle.js";
import { readReply } from "../run/reply.js";
import { BUSY } from "../run/stopwatch.js";
import { type Course, Occasion, type Strike, stepsOf } from "./course.js";
import type { Fault } from "./fault.js";
import type { Explanation, Observation } from "./observation.js";
import type { Variables } from "./patch.js";
import { patchedSteps } from "./patched-step.js";
import { type Answer, isFatal, keyOf, matches, type Symptom, symptomsOf } from "./symptoms.js";

/** The courses that fit one more answer. Where none does, the rest says why. */
export interface Advance extends Omit<Explanation, "courses"> {
  readonly courses: readonly Course[];
}

/** Beyond those with the fewest strikes. */
const MOST_COURSES = 24;
const MOST_LEFTOVERS = 4;

const answers = new WeakMap<Model, (line: string) => Answer>();

export function answerAt(
  model: Model,
  { replies, breakdown, steps }: Observation,
  at: number,
): Answer | undefined {
  const read = answers.get(model) ?? memo((line: string): Answer => readReply(model.suite, line));
  answers.set(model, read);
  const isBroken = breakdown && at === Math.min(replies.length, steps.length - 1);
  const line = replies[at];
  return isBroken || line === undefined ? breakdown : read(line);
}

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
      sorted.length > MOST_COURSES
        ? stateKey(course)
        : sorted.findIndex((other) => isSameWorld(other, course));
    const known = kept.get(key);
    if (!known) kept.set(key, course);
    else {
      const machines = [...new Set([...known.machines, ...course.machines])];
      kept.set(key, { ...known, machines, spared: Math.min(known.spared, course.spared) });
    }
  }
  const all = [...kept.values()];
  const isPlainest = ({ struck }: Course): boolean => struck === sorted[0]?.struck;
  const others = all.filter((course) => !isPlainest(course)).sort((a, b) => a.spared - b.spared);
  return [...all.filter(isPlainest), ...others.slice(0, MOST_COURSES)];
}

/** Follows a test through the implementation's own table: the standard's, with the known faults. */
export class Follower {
  readonly model: Model;
  readonly faults: readonly Fault[];
  private readonly patches: readonly Fault[];

  constructor(model: Model, faults: readonly Fault[]) {
    this.model = model;
    this.faults = faults;
    this.patches = faults.filter(({ deviation }) => deviation.kind === "patch");
  }

  /** Accounts for a test, or for its first steps, with as few strikes as it can. */
  explain(observation: Observation, length: number = observation.steps.length): Explanation {
    let courses: readonly Course[] = [];
    for (let at = 0; at < length; at++) {
      const { courses: next, failure, unjudged } = this.advance(courses, observation, at);
      if (failure) return { courses: stepsOf(failure.course.parent), failure };
      if (next.length === 0) return { courses: stepsOf(fewestStrikes(courses)), unjudged };
      courses = next;
      if (next.every(isOver)) break;
    }
    return { courses: stepsOf(fewestStrikes(courses)) };
  }

  advance(before: readonly Course[], observation: Observation, at: number, forced?: Strike): Advance {
    const { model } = this;
    const path = observation.steps[at] as Path;
    const answer = answerAt(model, observation, at);
    if (!answer) return { courses: [] };
    const possible = at === 0 ? this.start(observation) : [];
    // Until the standard alone has failed, a doubt that only a fault could raise must not hide the failure.
    const isSoundSoFar = before.some(({ struck }) => struck === 0);
    let doubt: string | undefined;
    for (const from of before) {
      const refusal = model.refusal(from.step, path.input);
      const results = refusal ? [] : patchedSteps(model, this.patches, from, path, forced);
      if (refusal && from.struck === 0) return { courses: [], unjudged: refusal };
      if (!isSoundSoFar) doubt ??= refusal;
      for (const course of results) {
        const { unjudged } = course.step;
        if (unjudged && course.struck === 0) return { courses: [], unjudged };
        if (!unjudged) possible.push(course);
        else if (!isSoundSoFar) doubt ??= unjudged;
      }
    }
    const oracle = oracleOf(model);
    const fitting =
      "kind" in answer ? [] : possible.flatMap((one) => oracle.accept(path.parameters, one, answer) ?? []);
    if (fitting.length > 0) return { courses: distinct(fitting) };
    const unjudged = doubt ?? this.tolerance(observation, at, possible[0], answer);
    return unjudged ? { courses: [], unjudged } : this.bySymptoms(possible, answer);
  }

  private tolerance(
    observation: Observation,
    at: number,
    course: Course | undefined,
    answer: Answer,
  ): string | undefined {
    if (!course || "kind" in answer) return undefined;
    if (at >= (observation.disturbedFrom ?? Number.POSITIVE_INFINITY)) return BUSY;
    return this.model.suite.judging.tolerates?.(course.step, answer.out);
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
    return [sound, ...this.faults.flatMap((fault) => this.leftovers(fault, sound, observation))];
  }

  /** The ways in which a test could start, if `reset` leaves a variable as some earlier test had it. */
  private leftovers(fault: Fault, sound: Course, { earlier }: Observation): Course[] {
    const { deviation } = fault;
    if (deviation.kind !== "leftover" || !deviation.variable) return [];
    const { variable } = deviation;
    const { machine } = this.model;
    const { table } = machine;
    const { poll } = table;
    const values = [(sound.step.vars as Variables)[variable]];
    for (const { step } of [deviation.earlier.path, ...earlier.toReversed()]) {
      const value = (step.vars as Variables)[variable];
      if (values.length <= MOST_LEFTOVERS && !values.some((known) => isSame(known, value)))
        values.push(value);
    }
    const strikes = [{ fault, occasion: new Occasion(undefined, sound.path, sound.step, undefined) }];
    return values.slice(1).map((value) => {
      const start = new Step(sound.step, sound.path.input, machine.options);
      (start.vars as Variables)[variable] = value;
      const step = poll
        ? new Machine({ ...table, poll: undefined }, machine.options).step(start, poll)
        : start;
      return { ...sound, step, strikes, struck: 1 };
    });
  }

  /** Keeps the courses from which the answer differs only as known faults make it differ. */
  private bySymptoms(possible: readonly Course[], answer: Answer): Advance {
    const explained: Course[] = [];
    let failure: Explanation["failure"];
    for (const course of possible) {
      const { strikes, symptoms } = this.account(course, symptomsOf(this.model, course, answer));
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
    for (const fault of first ? this.faults : []) {
      const isPossible =
        fault.deviation.kind === "interference" || fault.afterEffects.has(keyOf(first as Symptom));
      const occasion = isPossible && fault.lastTriggered(course);
      if (occasion) return { strikes: [...strikes, { fault, occasion, isFinal: true }], symptoms: [] };
    }
    return { strikes, symptoms };
  }
}
