import { sent } from "../../machines/table/leeway.js";
import type { Snapshot } from "../../machines/table/step.js";
import { blamed } from "../model/cells.js";
import { oracleOf } from "../run/oracle.js";
import { Occasion, stepsOf } from "./course.js";
import { Fault, type Onset } from "./fault.js";
import type { Follower } from "./follower.js";
import { isHistory } from "./history.js";
import type { Hypothesis } from "./hypotheses.js";
import type { Observation } from "./observation.js";
import { struckStep } from "./patched-step.js";
import type { Records } from "./records.js";
import { effectKey } from "./spoiling.js";
import { isFatal, needsRestart, type Symptom } from "./symptoms.js";
import { isFailedCheck } from "./trigger.js";

/** Whether a patch would show on this trace in an implementation that has no other fault. */
function showsAlone(
  { model }: Follower,
  { path }: Observation,
  { trial: { guess }, seed, fit }: Hypothesis,
): boolean {
  if (guess.kind !== "patch") return true;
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

/** An output that is merely left out does not change the state. */
function canSpoil({ deviation }: Fault): boolean {
  if (deviation.kind !== "symptom") return deviation.kind !== "leftover";
  return deviation.isWhole || deviation.symptom.kind !== "missing";
}

function attribute(fault: Fault, { explanation: { failure } }: Observation, onset: Onset): true {
  if (failure) fault.afterEffects.set(effectKey(failure.symptoms[0] as Symptom, failure.course), onset);
  return true;
}

/**
 * Takes a failure for an after-effect of a known fault, if its step is right where that fault has not
 * come before. Such a test is run again round the fault, so another fault in it still shows.
 */
export function isAfterEffect({ model, faults }: Follower, records: Records, failure: Observation): boolean {
  const { course, symptoms = [] } = failure.explanation.failure ?? {};
  if (!course || symptoms.some(needsRestart)) return false;
  const { parent, path, step } = course;
  const here = new Occasion(parent, path, step, blamed(model, step));
  for (const fault of faults.toReversed()) {
    const isChecked = fault.trigger.some(isFailedCheck);
    // What a wrong reply or an invalid input has done to the state is unknown. What another patch has done is known.
    const isUnknown = fault.deviation.kind === "symptom" || isChecked;
    const hasStruck = isUnknown && fault.lastStruck(isChecked ? course : parent);
    if (hasStruck && records.hasPassed(here, (before) => !fault.lastStruck(before)))
      return attribute(fault, failure, "visible");
    const mayHaveStruck = canSpoil(fault) && !symptoms.some(isFatal) && fault.lastTriggered(parent);
    if (mayHaveStruck && records.hasContrast(here, (before) => !fault.lastTriggered(before)))
      return attribute(fault, failure, "latent");
  }
  return false;
}

/** Takes a failure for an after-effect if even its best explanation needs a known fault to come before. */
export function needsKnownFault(known: Follower, failure: Observation, hypothesis: Hypothesis): boolean {
  const { seed, fit } = hypothesis;
  const history = fit.trigger.map(({ fact }) => fact).find(isHistory);
  const misread = history?.latest(seed.before)?.strikes.find(({ fault }) => fault.misreads);
  const strikes = stepsOf(failure.explanation.failure?.course).flatMap((course) => course.strikes);
  const patched = strikes.findLast(({ fault }) => fault.deviation.kind === "patch");
  const needed = patched && !showsAlone(known, failure, hypothesis) ? patched : undefined;
  const fault = history?.fault ?? misread?.fault ?? needed?.fault;
  if (!fault) return false;
  return attribute(
    fault,
    failure,
    fault.lastTriggered(failure.explanation.failure?.course) ? "latent" : "visible",
  );
}
