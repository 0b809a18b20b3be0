import type { Step } from "../../machines/table/step.js";
import { placesOf, routeOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Course, Occasion } from "./course.js";
import { EVENT, STATE } from "./facts.js";
import { Follower } from "./follower.js";
import type { Explanation, Observation } from "./observation.js";
import { EFFORT_FOR_EACH, type Trial } from "./trial.js";
import { admits, holds, type Term, type Trigger } from "./trigger.js";

interface Entry {
  readonly observation: Observation;
  readonly course: Course;
  kind?: string;
}

type IsFree = (before: Course | undefined) => boolean;

/** The steps of one cell with one class of input. */
type Stratum = Entry[];

/** A run without failures keeps few steps, so that it stays small and fast. */
const KEPT_WHILE_SOUND = 20_000;
const KEPT = 300_000;
const LOOKS_FOR_EACH = 25;
const LOOKS_IN_STRATUM = 3;
const TRIALS_FOR_EACH = 3;

/** `count` of the items, evenly spread. */
export function spread<V>(items: readonly V[], count: number): V[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)] as V);
}

/** The steps that went as predicted: the evidence against a guess. */
export class Records {
  private readonly sound: Follower;
  private readonly strata = new Map<Occasion["place"], Map<string | undefined, Stratum>>();
  private readonly waiting: [Observation, number][] = [];
  private readonly indexed = new WeakMap<Observation, number>();
  /** Tests share their beginnings, and so do their courses. */
  private readonly planned = new WeakMap<Path, Course>();
  private steps = 0;
  private hasFailure = false;

  constructor(model: Model) {
    this.sound = new Follower(model, []);
  }

  get isFull(): boolean {
    return this.steps > (this.hasFailure ? KEPT : KEPT_WHILE_SOUND);
  }

  /** `from` is the index of the first step that no earlier test shares. */
  add(observation: Observation, from: number): void {
    this.hasFailure ||= observation.failed;
    if (!this.indexed.has(observation)) this.steps += observation.steps.length - from;
    this.waiting.push([observation, from]);
  }

  has(observation: Observation): boolean {
    return this.indexed.has(observation);
  }

  /** Up to `count` occasions with this trigger at which the guess was refuted, from as many cells and classes as can be. */
  counterexamples(trial: Trial, where: Trigger, count: number): Occasion[] {
    this.index();
    const { guess } = trial;
    const isOfPlace = ({ fact }: Term): boolean => fact === STATE || fact === EVENT;
    const fixed = where.filter(isOfPlace);
    const isInScope = (place: Occasion["place"]): boolean => {
      if (guess.kind === "patch" && guess.concerns?.(place) === false) return false;
      return !place || fixed.every((term) => admits(term, term.fact === STATE ? place.state : place.event));
    };
    const inScope = [...this.strata].filter(([place]) => isInScope(place));
    const strata = spread(
      inScope.flatMap(([, byClass]) => [...byClass.values()]),
      count * LOOKS_FOR_EACH,
    );
    const found = new Map<Course, Occasion[]>();
    trial.effort.grant(EFFORT_FOR_EACH * count);
    let looks = count * LOOKS_FOR_EACH;
    let trials = count * TRIALS_FOR_EACH;
    for (const { observation, course } of inTurn(strata)) {
      if (found.size >= count || looks-- <= 0 || trials <= 0 || trial.effort.isSpent) break;
      if (found.has(course) || observation.explanation.courses.length < course.path.length) continue;
      const occasions = trial.occasionsIn(course, where);
      trials -= Math.min(1, occasions.length) * (observation.isBulky ? count : 1);
      const refuted = occasions.filter((occasion) => trial.isRefuted(observation, course, occasion));
      if (refuted.length > 0) found.set(course, refuted);
    }
    return [...found.values()].flat();
  }

  /** Whether the same cell was right, with the same class of input, after a trace that `isFree` of something. */
  hasPassed({ place, path }: Occasion, isFree: IsFree): boolean {
    this.index();
    const byClass = this.strata.get(place);
    const alike = byClass?.get(path.move?.inputClass.label);
    const isLiteral = !this.sound.model.moves.some(({ inputClass }) => inputClass === path.move?.inputClass);
    const entries = isLiteral ? [...(byClass?.values() ?? [])].flat() : (alike ?? []);
    return entries.some(({ course }) => course.strikes.length === 0 && isFree(course.parent));
  }

  /** Whether the same cells were right, between states of the same kinds, after a trace that `isFree` of something. */
  hasContrast({ place, from, step }: Occasion, isFree: IsFree): boolean {
    this.index();
    const kind = this.kindOf(from, step);
    const isContrast = (entry: Entry): boolean => {
      const { parent, strikes, step } = entry.course;
      entry.kind ??= parent && strikes.length === 0 ? this.kindOf(parent.step, step) : "";
      return entry.kind === kind && isFree(parent);
    };
    return [...(this.strata.get(place)?.values() ?? [])].some((entries) => entries.some(isContrast));
  }

  private kindOf(from: Step, step: Step): string {
    const { features } = this.sound.model.suite.generation;
    return `${features(from)} ${routeOf(step)} ${features(step)}`;
  }

  /** The share of the recorded steps with this condition in which some fault struck. */
  shareStruck(condition: Trigger): number {
    this.index();
    const strata = [...this.strata].flatMap(([place, byClass]) =>
      [...byClass.values()].map((entries) => ({ place, entries })),
    );
    const courses = strata.flatMap(({ place, entries }) =>
      spread(entries, LOOKS_IN_STRATUM)
        .map(({ course }) => course)
        .filter(({ parent, path, step }) => holds(condition, new Occasion(parent, path, step, place))),
    );
    return courses.filter(({ strikes }) => strikes.length > 0).length / (courses.length || 1);
  }

  explainPass(observation: Observation): Explanation {
    if (!observation.isAsPlanned) return this.sound.explain(observation);
    let parent: Course | undefined;
    const { machines } = this.sound.model;
    const courses = observation.steps.map((path) => {
      const { step } = path;
      parent = this.planned.get(path) ?? {
        machines,
        step,
        taken: [],
        parent,
        path,
        strikes: [],
        struck: 0,
        spared: 0,
      };
      this.planned.set(path, parent);
      return parent;
    });
    return { courses };
  }

  private index(): void {
    for (const [observation, from] of this.waiting.splice(0)) {
      if (!observation.failed && observation.explanation.courses.length === 0)
        observation.explanation = this.explainPass(observation);
      const { courses } = observation.explanation;
      for (const course of courses.slice(this.indexed.get(observation) ?? from)) {
        for (const place of placesOf(this.sound.model, course.step)) {
          const byClass = this.strata.get(place) ?? new Map<string | undefined, Stratum>();
          const label = course.path.move?.inputClass.label;
          const stratum = byClass.get(label) ?? [];
          stratum.push({ observation, course });
          this.strata.set(place, byClass.set(label, stratum));
        }
      }
      this.indexed.set(observation, Math.max(from, courses.length));
    }
  }
}

/** A prime, so that stepping by it visits every item of a shorter list in a scattered order. */
const STRIDE = 1_000_003;

/** One entry of each stratum, then another of each, and so on. */
function* inTurn(strata: readonly Stratum[]): Generator<Entry> {
  let left = strata.map((_, at) => strata[(at * STRIDE) % strata.length] as Stratum);
  for (let round = 0; left.length > 0; round++) {
    for (const entries of left) yield entries[((round + 1) * STRIDE) % entries.length] as Entry;
    left = left.filter((entries) => entries.length > round + 1);
  }
}
