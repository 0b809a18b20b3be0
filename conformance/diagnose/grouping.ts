import type { Occasion } from "./course.js";
import type { Fault } from "./fault.js";
import { spread } from "./records.js";
import { holds, isFailedCheck } from "./trigger.js";

const SAMPLE = 60;
const NEARLY_ALL = 0.9;

function hasSameCheck(a: Fault, b: Fault): boolean {
  const checks = a.trigger.filter(isFailedCheck).map(({ fact }) => fact);
  return b.trigger.some((term) => isFailedCheck(term) && checks.includes(term.fact));
}

/** A patch, or an output that is merely left out, tells the whole of what happens. A wrong reply does not. */
function leavesStateUnknown({ deviation }: Fault): boolean {
  if (deviation.kind !== "symptom") return deviation.kind === "damage";
  return deviation.isWhole || deviation.symptom.kind === "unexpected";
}

function holdsAtAll({ trigger }: Fault, occasions: readonly Occasion[]): boolean {
  const sample = spread(occasions, SAMPLE);
  return (
    sample.length > 0 &&
    sample.filter((occasion) => holds(trigger, occasion)).length >= NEARLY_ALL * sample.length
  );
}

/** The known fault of which a new one, seen at these occasions, is only another appearance. */
export function wholeOf(
  known: readonly Fault[],
  fault: Fault,
  occasions: readonly Occasion[],
): Fault | undefined {
  const hasSameTrigger = (other: Fault): boolean =>
    (leavesStateUnknown(other) || leavesStateUnknown(fault)) &&
    holdsAtAll(other, occasions) &&
    holdsAtAll(fault, other.occasions);
  return known.find(
    (other) => hasSameCheck(fault, other) || (other.deviation.kind !== "leftover" && hasSameTrigger(other)),
  );
}
