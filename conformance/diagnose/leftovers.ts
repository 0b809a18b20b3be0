import { Machine } from "../../machines/table/machine.js";
import { Step } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import { isSame } from "../model/states.js";
import { type Course, Occasion } from "./course.js";
import type { Fault } from "./fault.js";
import type { Observation } from "./observation.js";
import type { Variables } from "./patch.js";

const MOST_LEFTOVERS = 4;

/** The ways in which a test could start, if `reset` leaves a variable as some earlier test had it. */
export function startsAfter(
  { machine }: Model,
  fault: Fault,
  sound: Course,
  { earlier }: Observation,
): Course[] {
  const { deviation } = fault;
  if (deviation.kind !== "leftover" || !deviation.variable) return [];
  const { variable } = deviation;
  const { table } = machine;
  const { poll } = table;
  const values = [(sound.step.vars as Variables)[variable]];
  for (const { step } of [deviation.earlier.path, ...earlier.toReversed()]) {
    const value = (step.vars as Variables)[variable];
    if (values.length <= MOST_LEFTOVERS && !values.some((known) => isSame(known, value))) values.push(value);
  }
  const strikes = [{ fault, occasion: new Occasion(undefined, sound.path, sound.step, undefined) }];
  return values.slice(1).map((value) => {
    const start = new Step(sound.step, sound.path.input, machine.options);
    (start.vars as Variables)[variable] = value;
    const step = poll ? new Machine({ ...table, poll: undefined }, machine.options).step(start, poll) : start;
    return { ...sound, step, strikes, struck: 1 };
  });
}
