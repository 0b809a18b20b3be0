import type { Timer } from "../../machines/table/step.js";
import type { Path } from "../model/path.js";
import { type Course, type Occasion, stepsOf } from "./course.js";
import type { Fault } from "./fault.js";
import { isFatal, keyOf, type Symptom } from "./symptoms.js";

/** Names an after-effect by what shows and where. A crash is known by its message, wherever it comes. */
export function effectKey(symptom: Symptom, { step, path }: Course): string {
  return isFatal(symptom) ? keyOf(symptom) : `${keyOf(symptom)} in ${step.cells[0]?.id ?? path.input.type}`;
}

/** The standard does not say what a timer does that should not be running. */
function hasStaleExpiry({ parent, path, step }: Course): boolean {
  const planned = path.parent?.step.timers ?? [];
  const isStale = ({ name, due }: Timer): boolean =>
    due <= step.now && !planned.some((timer) => timer.name === name);
  return parent?.step.timers.some(isStale) ?? false;
}

/** Whether a fault can have done harm by this step. A timer that is left running does none before it is seen to expire. */
export function canMatter({ deviation }: Fault, before: Course | undefined, { input }: Path): boolean {
  if (deviation.kind !== "patch" || !deviation.leavesTimer) return true;
  const isSeen = (course: Course): boolean => course.step.outputs.length > 0 && hasStaleExpiry(course);
  return input.type === "wait" || stepsOf(before).some(isSeen);
}

/** The earlier occasion of a fault that accounts for a symptom in this step. */
export function causeIn(fault: Fault, course: Course, symptom: Symptom): Occasion | undefined {
  const { deviation, afterEffects } = fault;
  const onset = afterEffects.get(effectKey(symptom, course)) ?? afterEffects.get(keyOf(symptom));
  const leavesTimer = deviation.kind === "patch" && deviation.leavesTimer;
  if ((onset || leavesTimer) && !canMatter(fault, course.parent, course.path)) return undefined;
  if (deviation.kind === "interference" || onset === "latent") return fault.lastTriggered(course);
  const hasExpired = leavesTimer && !isFatal(symptom) && hasStaleExpiry(course);
  return onset === "visible" || hasExpired ? fault.lastStruck(course) : undefined;
}
