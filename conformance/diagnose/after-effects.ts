import { sent } from "../../machines/table/leeway.js";
import type { Snapshot } from "../../machines/table/step.js";
import type { Path } from "../model/path.js";
import { oracleOf } from "../run/oracle.js";
import { Occasion, stepsOf } from "./course.js";
import type { Experiments } from "./experiments.js";
import { EVENT, STATE } from "./facts.js";
import { Fault } from "./fault.js";
import type { Follower } from "./follower.js";
import { isHistory } from "./history.js";
import type { Hypothesis } from "./hypotheses.js";
import type { Observation } from "./observation.js";
import { struckStep } from "./patched-step.js";
import type { Records } from "./records.js";
import { isFatal, keyOf } from "./symptoms.js";
import { termAt } from "./trigger.js";

const SOUND_STEPS = 20;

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

/**
 * The known fault of which a failure is an after-effect. A fault leaves the implementation in a state that
 * the standard does not have, and there it need not do what the table would.
 */
export function causeBehind(
  known: Follower,
  records: Records,
  failure: Observation,
  hypothesis: Hypothesis,
): Fault | undefined {
  const { trial, seed, fit } = hypothesis;
  const named = fit.trigger.map(({ fact }) => fact).find(isHistory)?.fault;
  if (named) return named;
  const strikes = stepsOf(failure.explanation.failure?.course).flatMap((course) => course.strikes);
  const patched = strikes.findLast(({ fault }) => fault.deviation.kind === "patch");
  if (patched && !showsAlone(known, failure, hypothesis)) return patched.fault;
  const follows = (fault: Fault, { before }: Occasion): boolean => fault.lastTriggered(before) !== undefined;
  const isAlwaysThere = (fault: Fault): boolean =>
    fit.covered.every(({ occasions }) => occasions.some((occasion) => follows(fault, occasion)));
  // A patch that fits exactly is a fault of its own. A mere symptom is doubted if its cell is sound without the known fault.
  const isGuesswork = trial.guess.kind === "symptom" && !isFatal(trial.guess.symptom);
  const sound = isGuesswork
    ? records.counterexamples(trial, [termAt(STATE, seed), termAt(EVENT, seed)], SOUND_STEPS)
    : [];
  const isNeeded = (fault: Fault): boolean => {
    const isFree = (occasion: Occasion): boolean => !follows(fault, occasion);
    return (
      (fit.counterexamples.length > 0 && fit.counterexamples.every(isFree)) ||
      (sound.length > 0 && sound.some(isFree))
    );
  };
  return known.faults.filter(canSpoil).findLast((fault) => isAlwaysThere(fault) && isNeeded(fault));
}

/** A fault that is known to have after-effects has one more, if a trace passes without the steps that trigger it. */
export async function isAfterEffect(
  experiments: Experiments,
  known: Follower,
  failure: Observation,
): Promise<boolean> {
  const {
    path,
    symptoms: [symptom],
  } = failure;
  const last = failure.explanation.failure?.course;
  if (!symptom || isFatal(symptom)) return false;
  for (const fault of known.faults.filter(
    (one) => one.afterEffects.size > 0 && one.lastTriggered(last?.parent),
  )) {
    const isTrigger = (step: Path): boolean => fault.triggeredIn(undefined, step, step.step) !== undefined;
    const without = known.model.replay(path.steps()[0] as Path, path.moves(), isTrigger);
    const [observation] =
      without.move === path.move && without.length < path.length ? await experiments.again([without]) : [];
    if (!observation || observation.isUnexplained) continue;
    fault.afterEffects.add(keyOf(symptom));
    return true;
  }
  return false;
}
