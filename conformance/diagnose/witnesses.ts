import type { Course, Strike } from "./course.js";
import type { Observation } from "./observation.js";

const WITNESSES_FOR_EACH_CELL = 3;
const OCCASIONS_KEPT = 2000;
/** A trace that meets another fault counts as this much longer. */
const PER_STRIKE = 4;

function sizeOf({ steps, explanation }: Observation): number {
  return steps.length + PER_STRIKE * (explanation.courses.at(-1)?.struck ?? 0);
}

function keep(observation: Observation, { fault, occasion, isFinal }: Strike, course: Course): void {
  const cell = fault.cellAt(occasion);
  const known = fault.witnesses.get(cell) ?? [];
  const isOwn = !isFinal || occasion.path === course.path || fault.deviation.kind === "damage";
  if (isOwn && fault.occasions.length < OCCASIONS_KEPT) fault.occasions.push(occasion);
  if (known.includes(observation)) return;
  const shortest = [...known, observation].sort((a, b) => sizeOf(a) - sizeOf(b));
  fault.witnesses.set(cell, shortest.slice(0, WITNESSES_FOR_EACH_CELL));
}

/** Tells each fault that struck in a test, in case it is the shortest to show it in that cell. */
export function noteWitness(observation: Observation): void {
  for (const course of observation.explanation.courses)
    for (const strike of course.strikes) keep(observation, strike, course);
}
