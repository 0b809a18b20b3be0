import type { Scalar } from "../profile/parameters.js";
import type { Occasion } from "./course.js";
import { type Fact, readFact, STATE } from "./facts.js";

/** One test of a fact. */
export interface Term {
  readonly fact: Fact;
  readonly relation: "=" | "≥" | "≤" | "in";
  readonly value: Scalar | readonly Scalar[];
}

/** True where all its terms are. */
export type Trigger = readonly Term[];

export function isTrue(term: Term, occasion: Occasion): boolean {
  return admits(term, readFact(term.fact, occasion));
}

export function admits({ relation, value }: Term, actual: Scalar | undefined): boolean {
  if (actual === undefined) return false;
  if (relation === "=") return actual === value;
  if (relation === "in") return (value as Scalar[]).includes(actual);
  return relation === "≥" ? actual >= value : actual <= value;
}

export function holds(trigger: Trigger, occasion: Occasion): boolean {
  for (const term of trigger) if (!isTrue(term, occasion)) return false;
  return true;
}

export function termAt(fact: Fact, occasion: Occasion): Term {
  return { fact, relation: "=", value: readFact(fact, occasion) ?? "" };
}

export function isFailedCheck({ fact, value }: Term): boolean {
  return value === true && fact.role === "check";
}

/** The terms that say when, and not where. */
export function conditionOf(trigger: Trigger): Term[] {
  return trigger.filter(({ fact }) => fact.role !== "cell");
}

const CLEAR = { precision: 0.95, terms: 2 };

/** Whether a trigger reads like a reason, and not like a description of the few tests that had it. */
export function isClear(trigger: Trigger, precision: number): boolean {
  const terms = conditionOf(trigger);
  const isArbitrary = ({ fact, relation, value }: Term): boolean =>
    fact.role === "history" || (relation === "=" && typeof value === "number" && value !== 0);
  return precision >= CLEAR.precision && terms.length <= CLEAR.terms && !terms.some(isArbitrary);
}

export function costOf({ fact, relation, value }: Term): number {
  if (value === false) return fact.cost + 1.2;
  if (relation === "in") return fact.cost + 0.3;
  // Code goes wrong at zero or beyond some bound more often than at one other value.
  return relation === "=" && typeof value === "number" && value !== 0 ? fact.cost + 0.6 : fact.cost;
}

const MOST_BOUNDS = 6;

/** The nearest and the furthest of these values, and a few between. */
function bounds(sorted: readonly number[]): number[] {
  const stride = Math.ceil(sorted.length / MOST_BOUNDS);
  return sorted.filter((_, at) => at % stride === 0 || at === sorted.length - 1);
}

/** The terms about a fact that are true of one occasion, with bounds taken from its values at others like it. */
export function termsFor(fact: Fact, seed: Occasion, others: () => readonly Scalar[]): Term[] {
  const value = readFact(fact, seed);
  if (value === undefined) return [];
  const equal: Term = { fact, relation: "=", value };
  if (typeof value !== "number" && fact !== STATE) return [equal];
  const seen = [...new Set([value, ...others()])];
  if (typeof value !== "number") return [equal, { fact, relation: "in", value: seen.sort() }];
  const numbers = seen.map(Number).sort((a, b) => a - b);
  const below = bounds(numbers.filter((other) => other <= value));
  const above = bounds(numbers.filter((other) => other >= value).reverse());
  return [
    ...(fact.isExtreme ? [] : [equal]),
    ...below.map((bound): Term => ({ fact, relation: "≥", value: bound })),
    ...above.map((bound): Term => ({ fact, relation: "≤", value: bound })),
  ];
}

/** The term with its bound at the furthest of these occasions. Nothing if it is an equation that one of them breaks. */
export function fittedTo(term: Term, occasions: readonly Occasion[]): Term | undefined {
  if (term.relation !== "≥" && term.relation !== "≤")
    return occasions.every((occasion) => isTrue(term, occasion)) ? term : undefined;
  const values = occasions.map((occasion) => Number(readFact(term.fact, occasion)));
  if (values.length === 0) return term;
  const value = term.relation === "≥" ? Math.min(...values) : Math.max(...values);
  return Number.isNaN(value) ? undefined : { ...term, value };
}

/** The trigger with each bound moved out to the nearest counterexample, since no test has shown where between them it lies. */
export function relaxed(trigger: Trigger, counterexamples: readonly Occasion[]): Trigger {
  const terms = [...trigger];
  for (const [at, term] of trigger.entries()) {
    if (term.relation !== "≥" && term.relation !== "≤") continue;
    const others = terms.toSpliced(at, 1);
    const excluded = counterexamples.filter((one) => holds(others, one) && !isTrue(term, one));
    const values = excluded.flatMap((one) => readFact(term.fact, one) ?? []).map(Number);
    if (values.length === 0) continue;
    terms[at] = { ...term, value: term.relation === "≥" ? Math.max(...values) + 1 : Math.min(...values) - 1 };
  }
  return terms;
}

function termText({ fact, relation, value }: Term): string {
  if (typeof value !== "boolean") return `${fact.name} ${relation} ${value === "" ? "(empty)" : value}`;
  if (!fact.name.includes(" ")) return `${fact.name} = ${value}`;
  return value ? fact.name : `it is not so that ${fact.name}`;
}

/** What a trigger adds to the cells that a finding lists. */
export function triggerText(trigger: Trigger): string | undefined {
  const terms = conditionOf(trigger);
  return terms.length > 0 ? `only when ${terms.map(termText).join(", and ")}` : undefined;
}
