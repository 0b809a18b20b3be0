import { placesOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Course, Occasion } from "./course.js";
import { Follower } from "./follower.js";
import type { Observation } from "./observation.js";
import type { Trial } from "./trial.js";
import type { Trigger } from "./trigger.js";

interface Entry {
  readonly observation: Observation;
  readonly course: Course;
}

/** The steps of one cell with one class of input. */
interface Stratum {
  readonly place: Occasion["place"];
  readonly entries: Entry[];
}

/** A run without failures keeps few steps, so that it stays small and fast. */
const KEPT_WHILE_SOUND = 20_000;
const KEPT = 300_000;
const LOOKS_FOR_EACH = 25;
const TRIALS_FOR_EACH = 3;

/** `count` of the items, evenly spread. */
export function spread<V>(items: readonly V[], count: number): V[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)] as V);
}

/** The steps that went as predicted: the evidence against a guess. */
export class Records {
  private readonly sound: Follower;
  private readonly strata = new Map<string, Stratum>();
  private readonly waiting: [Observation, number][] = [];
  private readonly indexed = new WeakMap<Observation, number>();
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
    const isInScope = ({ place, entries: [first] }: Stratum): boolean => {
      if (guess.kind === "patch" && guess.concerns?.(place) === false) return false;
      const fixed = where.filter(({ fact }) => fact.name === "state" || fact.name === "event");
      return (
        guess.kind === "symptom" || (first !== undefined && trial.occasionsIn(first.course, fixed).length > 0)
      );
    };
    const strata = spread([...this.strata.values()].filter(isInScope), count * LOOKS_FOR_EACH);
    const found = new Map<Course, Occasion[]>();
    let looks = count * LOOKS_FOR_EACH;
    let trials = count * TRIALS_FOR_EACH;
    for (const { observation, course } of inTurn(strata)) {
      if (found.size >= count || looks-- <= 0 || trials <= 0) break;
      if (found.has(course) || observation.explanation.courses.length < course.path.length) continue;
      const occasions = trial.occasionsIn(course, where);
      trials -= Math.min(1, occasions.length) * (observation.isBulky ? count : 1);
      const refuted = occasions.filter((occasion) => trial.isRefuted(observation, course, occasion));
      if (refuted.length > 0) found.set(course, refuted);
    }
    return [...found.values()].flat();
  }

  private index(): void {
    for (const [observation, from] of this.waiting.splice(0)) {
      if (!observation.failed) observation.explanation = this.sound.explain(observation);
      const { courses } = observation.explanation;
      for (const course of courses.slice(this.indexed.get(observation) ?? from)) {
        for (const place of placesOf(this.sound.model, course.step)) {
          const key = `${place?.id} ${course.path.move?.inputClass.label}`;
          const stratum = this.strata.get(key) ?? { place, entries: [] };
          this.strata.set(key, stratum);
          stratum.entries.push({ observation, course });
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
    for (const { entries } of left) yield entries[((round + 1) * STRIDE) % entries.length] as Entry;
    left = left.filter(({ entries }) => entries.length > round + 1);
  }
}
