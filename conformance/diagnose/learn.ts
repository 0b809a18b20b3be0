import type { Scalar } from "../profile/parameters.js";
import type { Occasion } from "./course.js";
import { type Fact, readFact } from "./facts.js";
import { admits, costOf, relaxed, type Term, type Trigger, termsFor } from "./trigger.js";

/** A failure, with each occasion at which the deviation in question would explain it. */
export interface Example {
  readonly occasions: readonly Occasion[];
  readonly weight: number;
  /** The trigger must hold at it. */
  readonly isNeeded?: boolean;
}

export interface Lesson {
  /** The trigger must hold here. */
  readonly seed: Occasion;
  readonly facts: readonly Fact[];
  readonly examples: readonly Example[];
  /** Occasions at which the deviation was seen not to happen. */
  readonly counterexamples: readonly Occasion[];
  /** Terms that the trigger must have. */
  readonly given?: Trigger;
  /** Counterexamples are to be expected, and count for little. */
  readonly isIntermittent?: boolean;
}

export interface Fit {
  readonly trigger: Trigger;
  readonly covered: readonly Example[];
  readonly counterexamples: readonly Occasion[];
  /** The share of the occasions with this trigger at which the deviation happened. */
  readonly precision: number;
  readonly score: number;
}

const MOST_TERMS = 3;
const BEAM = 4;
/** A term of cost 1 must raise the score by this share to be worth having. */
export const PRICE = 0.12;

/** A trigger with this many counterexamples is surely not the whole of it, and loses this share of its score. */
const DOUBT = { counterexamples: 3, loss: 0.2 };

/** A trigger, with the occasions at which it holds as indices, since a search tries thousands. */
interface Draft {
  readonly trigger: Trigger;
  readonly positives: readonly number[];
  readonly negatives: readonly number[];
  /** How many examples it covers, and how many of those are needed. */
  readonly covered: number;
  readonly needed: number;
  readonly score: number;
}

class Search {
  private readonly lesson: Lesson;
  /** Those of the examples, and then the counterexamples. */
  private readonly occasions: readonly Occasion[];
  private readonly owners: readonly Example[];
  private readonly columns = new Map<Fact, readonly (Scalar | undefined)[]>();

  constructor(lesson: Lesson) {
    const { examples, counterexamples } = lesson;
    this.lesson = lesson;
    this.owners = examples.flatMap((example) => example.occasions.map(() => example));
    this.occasions = [...examples.flatMap(({ occasions }) => occasions), ...counterexamples];
  }

  start(): Draft {
    const all = [...this.occasions.keys()];
    const { length } = this.owners;
    const whole = this.scored([], all.slice(0, length), all.slice(length));
    return (this.lesson.given ?? []).reduce((draft, term) => this.narrowed(draft, term) ?? draft, whole);
  }

  /** Each way to add a term that shuts out some counterexample and no needed example. */
  narrowings(draft: Draft): Draft[] {
    const { facts, seed } = this.lesson;
    const terms = facts.flatMap((fact) => {
      const column = this.columnOf(fact);
      return termsFor(fact, seed, () => draft.positives.flatMap((at) => column[at] ?? []));
    });
    return terms
      .flatMap((term) => this.narrowed(draft, term) ?? [])
      .filter(({ needed }) => needed === draft.needed);
  }

  fitOf({ trigger, positives, negatives, covered, score }: Draft): Fit {
    const kept = new Map<Example, Occasion[]>();
    for (const at of positives) {
      const owner = this.owners[at] as Example;
      kept.set(owner, [...(kept.get(owner) ?? []), this.occasions[at] as Occasion]);
    }
    return {
      trigger: relaxed(trigger, this.lesson.counterexamples),
      covered: [...kept].map(([example, occasions]) => ({ ...example, occasions })),
      counterexamples: negatives.map((at) => this.occasions[at] as Occasion),
      precision: precisionOf(covered, negatives.length),
      score,
    };
  }

  private columnOf(fact: Fact): readonly (Scalar | undefined)[] {
    const column = this.columns.get(fact) ?? this.occasions.map((occasion) => readFact(fact, occasion));
    this.columns.set(fact, column);
    return column;
  }

  private narrowed(draft: Draft, term: Term): Draft | undefined {
    const column = this.columnOf(term.fact);
    const isKept = (at: number): boolean => admits(term, column[at]);
    const negatives = draft.negatives.filter(isKept);
    const isGiven = this.lesson.given?.includes(term);
    if (!isGiven && negatives.length === draft.negatives.length) return undefined;
    return this.scored([...draft.trigger, term], draft.positives.filter(isKept), negatives);
  }

  private scored(trigger: Trigger, positives: readonly number[], negatives: readonly number[]): Draft {
    let [covered, needed, weight] = [0, 0, 0];
    let last: Example | undefined;
    for (const at of positives) {
      const owner = this.owners[at] as Example;
      if (owner === last) continue;
      last = owner;
      covered += 1;
      needed += Number(owner.isNeeded ?? false);
      weight += owner.weight;
    }
    const cost = trigger.reduce((sum, term) => sum + costOf(term), 0);
    const precision = precisionOf(covered, negatives.length);
    const exactness = 1 - DOUBT.loss * Math.min(1, negatives.length / DOUBT.counterexamples);
    const trust = this.lesson.isIntermittent ? precision ** 0.2 : exactness * precision ** 2;
    return { trigger, positives, negatives, covered, needed, score: (weight * trust) / (1 + PRICE * cost) };
  }
}

function precisionOf(examples: number, counterexamples: number): number {
  return examples / (examples + counterexamples || 1);
}

/** The best drafts that end in different facts, and the one that loses the fewest examples. */
function beamOf(sorted: readonly Draft[]): Draft[] {
  const byFact = new Map<string | undefined, Draft>();
  for (const draft of sorted) {
    const name = draft.trigger.at(-1)?.fact.name;
    if (byFact.size < BEAM && !byFact.has(name)) byFact.set(name, draft);
  }
  const widest = sorted.toSorted((a, b) => b.covered - a.covered).slice(0, 1);
  return [...new Set([...byFact.values(), ...widest])];
}

/** The simplest trigger that holds at the most examples and the fewest counterexamples, by a beam search. */
export function learn(lesson: Lesson): Fit {
  const search = new Search(lesson);
  let best = search.start();
  let beam = [best];
  for (let depth = 0; depth < MOST_TERMS; depth++) {
    const open = beam.filter(({ negatives }) => negatives.length > 0);
    const next = open.flatMap((draft) => search.narrowings(draft)).sort((a, b) => b.score - a.score);
    if (next[0] && next[0].score > best.score) best = next[0];
    beam = beamOf(next);
  }
  return search.fitOf(best);
}
