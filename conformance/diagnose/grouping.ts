import type { Occasion } from "./course.js";
import type { Fault } from "./fault.js";
import { type Records, spread } from "./records.js";
import { keyOf } from "./symptoms.js";
import { conditionOf, holds, isClear, isFailedCheck, type Term, type Trigger } from "./trigger.js";

const SAMPLE = 60;
const NEARLY_ALL = 0.9;
const NEARLY_EVERY = 0.8;

function hasSameCheck(a: Fault, b: Fault): boolean {
  const checks = a.trigger.filter(isFailedCheck).map(({ fact }) => fact);
  return b.trigger.some((term) => isFailedCheck(term) && checks.includes(term.fact));
}

/** A patch, or an output that is merely left out, tells the whole of what happens. A wrong reply does not. */
function leavesStateUnknown({ deviation }: Fault): boolean {
  if (deviation.kind !== "symptom") return deviation.kind === "damage";
  return deviation.isWhole || deviation.symptom.kind === "unexpected";
}

function holdsAtAll(trigger: Trigger, occasions: readonly Occasion[]): boolean {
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
    holdsAtAll(other.trigger, occasions) &&
    holdsAtAll(fault.trigger, other.occasions);
  return known.find(
    (other) => hasSameCheck(fault, other) || (other.deviation.kind !== "leftover" && hasSameTrigger(other)),
  );
}

function kindOf({ deviation }: Fault): string {
  return deviation.kind === "symptom"
    ? keyOf(
        deviation.symptom,
        deviation.symptom.kind === "missing" || deviation.symptom.kind === "unexpected",
      )
    : deviation.key;
}

/** The same deviation, for the same reason or in the same cell for no clear one. */
function isSameDeviation(a: Fault, b: Fault): boolean {
  if (kindOf(a) !== kindOf(b) || a.deviation.kind === "damage") return false;
  const isReason = (term: Term): boolean =>
    isClear([term], 1) && term.relation === "=" && holdsAtAll([term], b.occasions);
  if (conditionOf(a.trigger).some(isReason)) return true;
  const sharesCell = [...a.witnesses.keys()].some((cell) => b.witnesses.has(cell));
  return sharesCell && !isClear(a.trigger, a.precision);
}

/** Nearly every input of some kind goes wrong, and both faults need one. */
function hasSameInput(a: Fault, b: Fault, records: Records): boolean {
  const isOfBoth = (term: Term): boolean => term.fact.field !== undefined && holdsAtAll([term], b.occasions);
  return conditionOf(a.seenTrigger).some(
    (term) => isOfBoth(term) && records.shareStruck([term]) >= NEARLY_EVERY,
  );
}

/** Joins faults that only their whole evidence shows to be one. Checks, crashes and what does not repeat stay apart. */
export function regroup(faults: readonly Fault[], records: Records): void {
  const plain = faults.filter(
    (fault) =>
      !fault.rate && !fault.endsTest && !fault.trigger.some(isFailedCheck) && fault.occasions.length > 0,
  );
  for (const a of plain) {
    for (const b of plain) {
      if (a.root === b.root || !(isSameDeviation(a, b) || hasSameInput(a, b, records))) continue;
      const [first, second] = [a.root, b.root].sort((x, y) => faults.indexOf(x) - faults.indexOf(y));
      (second as Fault).partOf = first;
    }
  }
}
