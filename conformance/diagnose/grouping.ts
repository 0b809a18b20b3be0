import type { Occasion } from "./course.js";
import { EVENT } from "./facts.js";
import type { Fault } from "./fault.js";
import type { Observation } from "./observation.js";
import { type Records, spread } from "./records.js";
import { keyOf } from "./symptoms.js";
import { conditionOf, holds, isClear, isFailedCheck, type Term, type Trigger } from "./trigger.js";

const SAMPLE = 60;
const NEARLY_ALL = 0.9;
/** In steps. */
const LONG_WAY = 100;
const NEAR = 3;
const MOST = 0.6;
const FEW_TESTS = 3;
/** In bits. */
const WIDTHS = [7, 8, 15, 16];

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

function hasSameReason(a: Fault, b: Fault): boolean {
  const isOfBoth = ({ fact, relation, value }: Term): boolean =>
    b.trigger.some(
      (term) => term.fact.name === fact.name && term.relation === relation && term.value === value,
    );
  const isReason = (term: Term): boolean =>
    isClear([term], 1) && (term.relation === "=" || isOfBoth(term)) && holdsAtAll([term], b.occasions);
  return conditionOf(a.trigger).some(isReason);
}

function sharesCell(a: Fault, b: Fault): boolean {
  return [...a.witnesses.keys()].some((cell) => b.witnesses.has(cell));
}

/** The same cell goes wrong in the same rare situation, and a patch does not explain all of it. */
function hasSameCorner(a: Fault, b: Fault): boolean {
  const isOfBoth = (term: Term): boolean =>
    term.fact.role === "corner" && term.value === true && holdsAtAll([term], b.occasions);
  return b.deviation.kind === "symptom" && sharesCell(a, b) && a.seenTrigger.some(isOfBoth);
}

/** Both begin where the same number outgrows the same count of bits. */
function hasSameWidth(a: Fault, b: Fault): boolean {
  const widthsOf = ({ seenTrigger }: Fault): string[] =>
    seenTrigger
      .filter(({ relation, value }) => relation === "≥" && WIDTHS.includes(Math.log2(Number(value))))
      .map(({ fact, value }) => `${fact.name} ${value}`);
  return widthsOf(a).some((width) => widthsOf(b).includes(width));
}

/** The same step goes wrong in the same way after each, so that step is more likely at fault than both. */
function hasSameEnd(a: Fault, b: Fault): boolean {
  const endOf = ({ origin, deviation }: Fault): string | undefined =>
    origin?.symptom && origin.occasion.path !== origin.path
      ? `${deviation.key} ${keyOf(origin.symptom)} ${origin.path.step.cells[0]?.id}`
      : undefined;
  const isOfTimer = a.origin?.path.input.type === "wait";
  return !isOfTimer && endOf(a) !== undefined && endOf(a) === endOf(b);
}

/** A few failures that only a bound describes, and that all come behind another fault, are its after-effects. */
function isAfterEffect(effect: Fault, source: Fault, tests: number): boolean {
  const hasBound = conditionOf(effect.trigger).some(({ value }) => typeof value === "number");
  const witnesses = [...effect.witnesses.values()].flat();
  const isBehind = ({ explanation }: Observation): boolean =>
    source.lastTriggered(explanation.courses.at(-1)) !== undefined;
  const isInFirst = source.lastTriggered(effect.origin?.expected) !== undefined;
  return tests <= FEW_TESTS && hasBound && isInFirst && witnesses.every(isBehind);
}

/** One output is missing for one reason, however that is explained. */
function hasSameOmission(a: Fault, b: Fault): boolean {
  const [one, other] = [a.origin?.symptom, b.origin?.symptom];
  return (
    one?.kind === "missing" && other?.kind === "missing" && one.type === other.type && hasSameReason(a, b)
  );
}

/** The same deviation, for the same reason or in the same cell for no clear one. */
function isSameDeviation(a: Fault, b: Fault): boolean {
  if (kindOf(a) !== kindOf(b) || a.deviation.kind === "damage") return false;
  if (hasSameReason(a, b) || (a.deviation.kind === "patch" && a.deviation.leavesTimer)) return true;
  return sharesCell(a, b) && !isClear(a.trigger, a.precision);
}

/** The conditions that a wrong row has and the right one has not, and the reverse. */
function confusionOf({ deviation, occasions: [first] }: Fault): string | undefined {
  const wrong = deviation.kind === "patch" ? deviation.conditions : undefined;
  const right = first?.place?.row.when.map(({ name }) => name);
  if (!wrong || !right) return undefined;
  return `${right.filter((name) => !wrong.includes(name))} for ${wrong.filter((name) => !right.includes(name))}`;
}

function hasSameConfusion(a: Fault, b: Fault): boolean {
  return confusionOf(a) !== undefined && confusionOf(a) === confusionOf(b);
}

/** Most inputs of some kind go wrong, and both faults need one. */
function hasSameInput(a: Fault, b: Fault, records: Records): boolean {
  const isOfBoth = (term: Term): boolean => term.fact.field !== undefined && holdsAtAll([term], b.occasions);
  return conditionOf(a.seenTrigger).some((term) => isOfBoth(term) && records.shareStruck([term]) >= MOST);
}

/** Both show only at the end of the same long way, such as that to the wrap. */
function hasSameWay(one: Fault, other: Fault): boolean {
  const [a, b] = [one.origin?.path, other.origin?.path];
  if (!a || !b || Math.min(a.length, b.length) < LONG_WAY) return false;
  return Math.abs(a.length - b.length) <= NEAR && a.step.cells[0] === b.step.cells[0];
}

/** After damage, or an input that is not recognised, anything else that goes wrong at that very input is the same fault. */
function isWithin(part: Fault, whole: Fault): boolean {
  const row = whole.trigger.find(({ fact }) => fact === EVENT);
  if (!row || conditionOf(whole.trigger).length > 0) return false;
  if (part.deviation.kind === "damage")
    return conditionOf(part.trigger).length === 0 && holdsAtAll(whole.trigger, part.occasions);
  const isUnrecognised = whole.deviation.kind === "patch" && whole.deviation.hasChoice === true;
  return isUnrecognised && part.occasions.every(({ path }) => path.step.cells[0]?.event === row.value);
}

/** The cell of a step that is not judged says little, so the same failure for the same reason is one fault in any. */
function failToSurviveAlike(a: Fault, b: Fault): boolean {
  const reasonOf = ({ origin }: Fault): string | undefined =>
    origin?.path.survival?.replace(/^\S+\/\S+/, "a cell");
  return (
    reasonOf(a) !== undefined &&
    reasonOf(a) === reasonOf(b) &&
    a.origin?.symptom?.kind === b.origin?.symptom?.kind
  );
}

function isOneFault(a: Fault, b: Fault, records: Records): boolean {
  if (isSameDeviation(a, b) || failToSurviveAlike(a, b)) return true;
  const signs = [
    isWithin,
    hasSameOmission,
    hasSameConfusion,
    hasSameWay,
    hasSameCorner,
    hasSameWidth,
    hasSameEnd,
  ];
  if (b.endsTest) return false;
  return hasSameInput(a, b, records) || (!a.endsTest && signs.some((sign) => sign(a, b)));
}

/** Joins faults that only their whole evidence shows to be one. Checks and what does not repeat stay apart. */
export function regroup(faults: readonly Fault[], records: Records, testsOf: (root: Fault) => number): void {
  const plain = faults.filter(
    (fault) => !fault.rate && !fault.trigger.some(isFailedCheck) && fault.occasions.length > 0,
  );
  for (const a of plain) {
    for (const b of plain) {
      if (a.root === b.root || !isOneFault(a, b, records)) continue;
      const [first, second] = [a.root, b.root].sort((x, y) => faults.indexOf(x) - faults.indexOf(y));
      (second as Fault).partOf = first;
    }
  }
  for (const effect of plain.filter(({ partOf, endsTest }) => !partOf && !endsTest)) {
    const sources = plain.filter(
      (other) => other.root !== effect && isAfterEffect(effect, other, testsOf(effect)),
    );
    const latest = (source: Fault): number => source.lastTriggered(effect.origin?.expected)?.path.length ?? 0;
    effect.partOf = sources.sort((a, b) => latest(b) - latest(a))[0];
  }
}
