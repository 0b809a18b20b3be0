import { EVENT, STATE } from "./facts.js";
import type { Fault } from "./fault.js";
import {
  type Candidate,
  confined,
  type Evidence,
  givenFor,
  type Hypothesis,
  isGrounded,
  refine,
  sampleOf,
} from "./hypotheses.js";
import type { Setting } from "./investigation.js";
import type { Fit } from "./learn.js";
import type { Observation } from "./observation.js";
import { spread } from "./records.js";
import { LOOK_BACK } from "./trial.js";
import { conditionOf, holds, isClear, isFailedCheck, isTrue, type Term } from "./trigger.js";

const SITES_TO_WIDEN = 2;
/** A wider trigger for a known fault is preferred to a new fault unless it is this much less precise. */
const TOLERANCE = { usual: 0.85, forSameSteps: 0.4 };
const LEAST_PRECISION = 0.7;
const TELLING_STEPS = 2;
/** A known deviation is preferred to the best guess if it scores this nearly as well. */
const RIVAL = 0.85;
const OLD_EXAMPLES = 120;
const NEW_EXAMPLES = 20;

/** One trigger for all that a known fault has explained and this failure too. */
function widen(
  evidence: Evidence,
  fault: Fault,
  { trial, seed }: Candidate,
  failure: Observation,
): Fit | undefined {
  const given = fault.trigger.filter(({ fact }) => fact.role === "check");
  const checks = givenFor(evidence, { trial, seed });
  // A timer left running seldom shows, so the tests cannot say that a wider trigger is wrong.
  const isUnbounded =
    trial.guess.kind === "patch" && trial.guess.leavesTimer && !fault.witnesses.has(fault.cellAt(seed));
  if (
    isUnbounded ||
    !holds(given, seed) ||
    checks.some(({ fact }) => !given.some((term) => term.fact === fact))
  )
    return undefined;
  const others = [
    ...sampleOf(evidence.near, NEW_EXAMPLES),
    ...sampleOf(evidence.others, NEW_EXAMPLES),
  ].filter((other) => other !== failure);
  const more = trial.examplesIn(others, given);
  const old = spread(fault.occasions, OLD_EXAMPLES).map((occasion) => ({
    occasions: [occasion],
    weight: 1,
    isNeeded: true,
  }));
  const counterexamples = evidence.records.counterexamples(trial, given, OLD_EXAMPLES);
  const facts = evidence.isIntermittent
    ? [STATE, EVENT]
    : [...evidence.facts.about(seed, evidence.telling), ...fault.trigger.map(({ fact }) => fact)];
  const lesson = {
    seed,
    facts,
    examples: [{ occasions: [seed], weight: 1 }, ...more, ...old],
    counterexamples,
    given,
    isIntermittent: evidence.isIntermittent,
  };
  const fit = refine(trial, evidence.records, lesson, OLD_EXAMPLES);
  return isGrounded(trial, { ...fit, trigger: confined(fit, seed) }) ? fit : undefined;
}

/** Whether a short failure has all the inputs of a fault's first trace, where that needed several beyond the way to its state. */
function needsSameSteps({ experiments }: Setting, fault: Fault, { path }: Observation): boolean {
  const origin = fault.origin?.path;
  const state = origin?.parent?.step.state;
  const way = experiments.nodes.find(({ step }) => step.state === state);
  if (!origin?.parent || !way || origin.length - way.length <= TELLING_STEPS || path.length > LOOK_BACK)
    return false;
  const events = path.steps().map(({ step }) => step.cells[0]?.event);
  for (const { step } of origin.parent.steps()) {
    const at = events.indexOf(step.cells[0]?.event);
    if (at < 0) return false;
    events.splice(at, 1);
  }
  return true;
}

/** The precision of a wider trigger where the old one did not hold. */
function gainOf({ trigger }: Fault, { covered, counterexamples }: Fit): number {
  const examples = covered.filter(({ isNeeded }) => !isNeeded).length;
  const refuted = counterexamples.filter((occasion) => !holds(trigger, occasion)).length;
  return examples / (examples + Math.max(0, refuted - 1));
}

const isMissedBy =
  (fault: Fault) =>
  ({ trial, seed }: Candidate): boolean =>
    trial.guess.key === fault.deviation.key && !fault.triggeredIn(seed.before, seed.path, seed.step);

/** Gives a known fault a wider trigger, if it then explains the failure and stays as precise. */
export function widens(
  setting: Setting,
  evidence: Evidence,
  failure: Observation,
  candidates: readonly Candidate[],
): boolean {
  for (const fault of setting.known.faults) {
    for (const candidate of candidates.filter(isMissedBy(fault)).slice(0, SITES_TO_WIDEN)) {
      const wider = widen(evidence, fault, candidate, failure);
      const tolerance = needsSameSteps(setting, fault, failure) ? TOLERANCE.forSameSteps : TOLERANCE.usual;
      if (
        !wider ||
        (!fault.rate && gainOf(fault, wider) < tolerance * Math.max(fault.precision, LEAST_PRECISION))
      )
        continue;
      fault.trigger = confined(wider, candidate.seed);
      return true;
    }
  }
  return false;
}

function isSameFault(fault: Fault, { trial: { guess }, seed, fit }: Hypothesis): boolean {
  const isChecked = [...fault.trigger, ...fit.trigger].some(isFailedCheck);
  if (isChecked || !fault.witnesses.has(fault.cellAt(seed))) return false;
  if (guess.kind === "patch" && !guess.hasChoice) return true;
  const isShared = (term: Term): boolean => fit.trigger.some(({ fact }) => fact.name === term.fact.name);
  if (conditionOf(fault.trigger).some(isShared)) return true;
  return !isClear(fault.trigger, fault.precision) || !isClear(fit.trigger, fit.precision);
}

function loosen({ records }: Setting, fault: Fault, { trial, seed }: Hypothesis): void {
  fault.trigger = fault.trigger.filter((term) => isTrue(term, seed));
  const seen = spread(fault.occasions, OLD_EXAMPLES);
  const { length } = records.counterexamples(trial, fault.trigger, OLD_EXAMPLES);
  fault.precision = (seen.length + 1) / (seen.length + 1 + length);
}

/** The same deviation in the same cell is one fault, unless two clear triggers tell it apart. */
export function joins(setting: Setting, hypotheses: readonly Hypothesis[]): boolean {
  const best = hypotheses.filter(({ score }) => score >= RIVAL * (hypotheses[0]?.score ?? 0));
  for (const fault of setting.known.faults) {
    const same = best.filter(isMissedBy(fault)).find((hypothesis) => isSameFault(fault, hypothesis));
    if (!same) continue;
    loosen(setting, fault, same);
    return true;
  }
  return false;
}
