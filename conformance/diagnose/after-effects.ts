import { sent } from "../../machines/table/leeway.js";
import type { Snapshot } from "../../machines/table/step.js";
import { blamed } from "../model/cells.js";
import { oracleOf } from "../run/oracle.js";
import { type Course, Occasion, stepsOf } from "./course.js";
import { Fault, type Onset } from "./fault.js";
import type { Follower } from "./follower.js";
import { isHistory } from "./history.js";
import type { Hypothesis } from "./hypotheses.js";
import type { Observation } from "./observation.js";
import { struckStep } from "./patched-step.js";
import type { Records } from "./records.js";
import { canMatter, effectKey } from "./spoiling.js";
import { isFatal, matches, needsRestart, type Symptom } from "./symptoms.js";
import { conditionOf, isClear, isFailedCheck } from "./trigger.js";

const HARMLESS = 20;
/** In steps. */
const SHORT = 8;
const MANY_FAULTS = 10;
/** The cost of a patch that adds what the cell has not. */
const CONTRIVED = 1.8;

/** Whether a patch would show on this trace in an implementation that has no other fault. */
function showsAlone(
  { model }: Follower,
  { path, symptoms }: Observation,
  { trial: { guess }, seed, fit }: Hypothesis,
): boolean {
  if (guess.kind !== "patch" || symptoms.some(({ kind }) => kind === "state")) return true;
  const { step } = seed.path;
  if (!seed.place || step.cells.includes(seed.place)) {
    const occasion = new Occasion(undefined, seed.path, step, seed.place);
    let rival = struckStep(model, { fault: new Fault(model, guess, fit.trigger), occasion });
    for (const later of path.steps().slice(seed.path.length - 1)) {
      if (later !== seed.path) rival = rival && model.machine.step(rival as Snapshot, later.input);
      if (!rival || rival.forked || rival.unjudged) return true;
      if (!oracleOf(model).allows(path.parameters, later.step.outputs, sent(rival.outputs))) return true;
    }
  }
  return false;
}

export interface Cause {
  readonly fault: Fault;
  readonly onset: Onset;
}

export function attribute({ explanation: { failure } }: Observation, { fault, onset }: Cause): void {
  if (failure) fault.afterEffects.set(effectKey(failure.symptoms[0] as Symptom, failure.course), onset);
}

/** A patch is taken to tell the whole of what happens, until it has after-effects or a timer that it left expires. */
function isTrusted(fault: Fault, last: Course): boolean {
  const { deviation, trigger, precision, afterEffects } = fault;
  if (deviation.kind !== "patch" || trigger.some(isFailedCheck)) return false;
  if (deviation.leavesTimer) return !canMatter(fault, last.parent, last.path);
  return afterEffects.size === 0 && isClear(trigger, precision);
}

/** An output that is left out wherever it is due, and nothing else, says nothing about the state. */
function isOmission({ deviation, trigger, precision }: Fault): boolean {
  const isMissing = deviation.kind === "symptom" && deviation.symptom.kind === "missing";
  return isMissing && conditionOf(trigger).length === 0 && isClear(trigger, precision);
}

function hasSymptom({ deviation }: Fault, [symptom]: readonly Symptom[]): boolean {
  return (
    deviation.kind === "symptom" &&
    symptom?.kind === "field" &&
    symptom.detail !== "" &&
    matches(deviation, symptom)
  );
}

/** A wrong field may be all that is wrong, and is so for a step that is right after it in other tests. */
function isOneField({ deviation }: Fault): boolean {
  return deviation.kind === "symptom" && deviation.symptom.kind === "field" && !deviation.isWhole;
}

/** Whether the same cell has been right time after time in this trace, although the fault had come before. */
function isHarmlessSoFar(fault: Fault, last: Course): boolean {
  const same = stepsOf(last.parent).filter(({ step }) => step.cells[0] === last.step.cells[0]);
  const earlier = same.at(-HARMLESS);
  return earlier !== undefined && fault.lastTriggered(earlier.parent) !== undefined;
}

/** An action was left out at this very event, so the input that was mishandled then may still be held. */
function isRepeated(fault: Fault, earlier: Occasion, here: Occasion, records: Records): boolean {
  const { deviation } = fault;
  const isLeftOut = deviation.kind === "patch" && deviation.action !== undefined && !deviation.leavesTimer;
  const isSameEvent = here.place !== undefined && earlier.place?.event === here.place.event;
  return isLeftOut && isSameEvent && records.hasPassed(here, (before) => !fault.lastTriggered(before));
}

/**
 * The known fault of which a failure may be an after-effect: its step is right where that fault has not come
 * before. Such a test is run again round the fault, so another fault in it still shows.
 */
export function causeBefore(
  { model, faults }: Follower,
  records: Records,
  failure: Observation,
  isShortest = false,
): Cause | undefined {
  const { course, symptoms = [] } = failure.explanation.failure ?? {};
  if (!course || symptoms.some(needsRestart)) return undefined;
  const { parent, path, step } = course;
  const here = new Occasion(parent, path, step, blamed(model, step));
  for (const fault of faults.toReversed().filter(({ deviation }) => deviation.kind !== "leftover")) {
    // The fault's own symptom in another cell calls for a wider trigger.
    if (isHarmlessSoFar(fault, course) || hasSymptom(fault, symptoms)) continue;
    const isChecked = fault.trigger.some(isFailedCheck);
    const isVisible = fault.deviation.kind === "symptom" || isChecked;
    const isFree = (before: Course | undefined): boolean => !fault.lastTriggered(before);
    // A fault whose strike the shortest trace cannot do without has done more than what was seen of it.
    const needed = isShortest && path.length <= SHORT ? fault.lastStruck(parent) : undefined;
    const isNeeded =
      needed && (records.hasContrast(here, isFree) || isRepeated(fault, needed, here, records));
    if (isOmission(fault) && fault.afterEffects.size === 0 && !isNeeded) continue;
    const hasStruck = isVisible && fault.lastStruck(isChecked ? course : parent);
    if (isOneField(fault) && records.hasContrast(here, (before) => fault.lastStruck(before) !== undefined))
      continue;
    if (hasStruck && records.hasPassed(here, (before) => !fault.lastStruck(before)))
      return { fault, onset: "visible" };
    const occasion = symptoms.some(isFatal) ? undefined : fault.lastTriggered(parent);
    if (!occasion) continue;
    if (isTrusted(fault, course) && !isNeeded) continue;
    const leavesTimer = fault.deviation.kind === "patch" && fault.deviation.leavesTimer;
    // Many traces have a trigger that is only a cell, so there the step that was right must be more alike.
    const isCommon = conditionOf(fault.trigger).length === 0 && !leavesTimer;
    const isShown = isCommon ? records.hasContrast(here, isFree) : records.hasPassed(here, isFree);
    if (isShown || isNeeded) return { fault, onset: "latent" };
  }
  return undefined;
}

/** Among many faults, a contrived explanation behind one of them is less likely than an after-effect of it. */
function likelierCause(
  { faults }: Follower,
  failure: Observation,
  { fit, trial }: Hypothesis,
): Fault | undefined {
  const isPlain = isClear(fit.trigger, fit.precision) && conditionOf(fit.trigger).length <= 1;
  const isModest = trial.guess.kind === "symptom" || trial.guess.cost < CONTRIVED;
  if (faults.length < MANY_FAULTS || (isPlain && isModest)) return undefined;
  const before = failure.explanation.failure?.course.parent;
  const suspects = faults.flatMap((fault) => {
    const isHarmless =
      fault.deviation.kind === "leftover" || isOmission(fault) || !canMatter(fault, before, failure.path);
    const occasion = isHarmless ? undefined : fault.lastTriggered(before);
    return occasion ? [{ fault, at: occasion.path.length }] : [];
  });
  return suspects.sort((a, b) => b.at - a.at)[0]?.fault;
}

/** Takes a failure for an after-effect if even its best explanation needs a known fault to come before. */
export function needsKnownFault(known: Follower, failure: Observation, hypothesis: Hypothesis): boolean {
  const { seed, fit } = hypothesis;
  const history = fit.trigger.map(({ fact }) => fact).find(isHistory);
  const misread = history?.latest(seed.before)?.strikes.find(({ fault }) => fault.misreads);
  const strikes = stepsOf(failure.explanation.failure?.course).flatMap((course) => course.strikes);
  const before = failure.explanation.failure?.course.parent;
  const patched = strikes.findLast(
    ({ fault }) => fault.deviation.kind === "patch" && canMatter(fault, before, failure.path),
  );
  const needed = patched && !showsAlone(known, failure, hypothesis) ? patched : undefined;
  const isRepeat = (one: Fault): boolean =>
    one.deviation.key === hypothesis.trial.guess.key &&
    one.triggeredIn(seed.before, seed.path, seed.step) !== undefined;
  const fault =
    history?.fault ??
    misread?.fault ??
    needed?.fault ??
    known.faults.find(isRepeat) ??
    likelierCause(known, failure, hypothesis);
  if (!fault) return false;
  const onset = fault.lastTriggered(failure.explanation.failure?.course) ? "latent" : "visible";
  attribute(failure, { fault, onset });
  return true;
}
