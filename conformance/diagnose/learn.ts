import type { Occasion } from "./course.js";
import type { Fact } from "./facts.js";
import { costOf, isTrue, type Term, type Trigger, termsFor } from "./trigger.js";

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
  readonly isIntermittent: boolean;
  readonly score: number;
}

const MOST_TERMS = 3;
const BEAM = 4;
/** A term of cost 1 must raise the score by this share to be worth having. */
export const PRICE = 0.12;

/** A trigger with this many counterexamples is surely not the whole of it, and loses this share of its score. */
const DOUBT = { counterexamples: 3, loss: 0.2 };

function fitOf(
  trigger: Trigger,
  covered: readonly Example[],
  counterexamples: readonly Occasion[],
  isIntermittent: boolean,
): Fit {
  const weight = covered.reduce((sum, example) => sum + example.weight, 0);
  const cost = trigger.reduce((sum, term) => sum + costOf(term), 0);
  const precision = covered.length / (covered.length + counterexamples.length || 1);
  const exactness = 1 - DOUBT.loss * Math.min(1, counterexamples.length / DOUBT.counterexamples);
  const trust = isIntermittent ? precision ** 0.2 : exactness * precision ** 2;
  return {
    trigger,
    covered,
    counterexamples,
    precision,
    isIntermittent,
    score: (weight * trust) / (1 + PRICE * cost),
  };
}

function narrowed(fit: Fit, term: Term): Fit {
  const isKept = (occasion: Occasion): boolean => isTrue(term, occasion);
  const covered: Example[] = [];
  for (const example of fit.covered) {
    const occasions = example.occasions.filter(isKept);
    if (occasions.length === example.occasions.length) covered.push(example);
    else if (occasions.length > 0) covered.push({ ...example, occasions });
  }
  return fitOf([...fit.trigger, term], covered, fit.counterexamples.filter(isKept), fit.isIntermittent);
}

function needed({ covered }: Fit): number {
  return covered.reduce((count, { isNeeded }) => count + Number(isNeeded ?? false), 0);
}

/** The simplest trigger that holds at the most examples and the fewest counterexamples, by a beam search. */
export function learn({
  seed,
  facts,
  examples,
  counterexamples,
  given = [],
  isIntermittent = false,
}: Lesson): Fit {
  let best = given.reduce(narrowed, fitOf([], examples, counterexamples, isIntermittent));
  let beam = [best];
  for (let depth = 0; depth < MOST_TERMS; depth++) {
    const next: Fit[] = [];
    for (const fit of beam.filter((one) => one.counterexamples.length > 0)) {
      const occasions = fit.covered.flatMap((example) => example.occasions);
      for (const term of facts.flatMap((fact) => termsFor(fact, seed, occasions))) {
        const narrower = narrowed(fit, term);
        if (needed(narrower) < needed(fit)) continue;
        if (narrower.counterexamples.length < fit.counterexamples.length) next.push(narrower);
      }
    }
    next.sort((a, b) => b.score - a.score);
    if (next[0] && next[0].score > best.score) best = next[0];
    beam = distinct(next);
  }
  return best;
}

/** The best fits that end in different facts, and the one that loses the fewest examples. */
function distinct(fits: readonly Fit[]): Fit[] {
  const byFact = new Map<string | undefined, Fit>();
  for (const fit of fits) {
    const name = fit.trigger.at(-1)?.fact.name;
    if (byFact.size < BEAM && !byFact.has(name)) byFact.set(name, fit);
  }
  const [widest] = fits.toSorted((a, b) => b.covered.length - a.covered.length);
  return [...new Set([...byFact.values(), ...(widest ? [widest] : [])])];
}
