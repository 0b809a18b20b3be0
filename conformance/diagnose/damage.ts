import { blamed, routeOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Course, Occasion } from "./course.js";
import { EVENT, type Facts, STATE } from "./facts.js";
import { type Damage, Fault } from "./fault.js";
import { isOver } from "./follower.js";
import type { HistoryFact } from "./history.js";
import { confined } from "./hypotheses.js";
import type { Setting } from "./investigation.js";
import { type Fit, learn } from "./learn.js";
import type { Observation } from "./observation.js";
import { isFatal, keyOf, type Symptom } from "./symptoms.js";
import { coursesOf } from "./trial.js";
import { holds, termAt } from "./trigger.js";
import { otherInputs, varyParameters } from "./variations.js";

const STEPS_TO_VARY = 3000;

function occasionIn(model: Model, { parent, path, step }: Course): Occasion {
  return new Occasion(parent, path, step, blamed(model, step));
}

/** Puts other inputs and parameters in place of a step's, to see which of them lead to the same failure. */
async function vary({ experiments }: Setting, failure: Observation, cause: Course): Promise<Damage> {
  const { path } = failure;
  const key = keyOf(failure.symptoms[0] as Symptom);
  const { observations, telling } = await varyParameters(experiments, path);
  const varied = [
    ...observations,
    ...(await experiments.run(otherInputs(experiments, path, cause.path, STEPS_TO_VARY))),
  ];
  const examples = [occasionIn(experiments.model, cause)];
  const counterexamples: Occasion[] = [];
  for (const observation of varied) {
    const courses = coursesOf(observation);
    const course = courses[cause.path.length - 1];
    if (!course || courses.length !== path.length) continue;
    const [symptom] = observation.symptoms;
    const last = observation.steps.at(-1) as Path;
    if (symptom && keyOf(symptom) === key) examples.push(occasionIn(experiments.model, course));
    else if (!symptom && !courses.some(isOver) && routeOf(last.step) === routeOf(path.step))
      counterexamples.push(occasionIn(experiments.model, course));
  }
  return { kind: "damage", key: `damage ${key}`, examples, counterexamples, telling };
}

function fitOf(facts: Facts, damages: readonly Damage[], isNeeded: boolean): Fit {
  const occasions = damages.flatMap(({ examples }) => examples);
  const seed = occasions[0] as Occasion;
  const examples = occasions.map((occasion) => ({ occasions: [occasion], weight: 1, isNeeded }));
  const counterexamples = damages.flatMap((damage) => damage.counterexamples);
  const given = counterexamples.length === 0 ? [termAt(EVENT, seed)] : [];
  return learn({
    seed,
    facts: facts.about(
      seed,
      damages.flatMap(({ telling }) => telling),
    ),
    examples,
    counterexamples,
    given,
  });
}

/** Whether a failure has a step that would trigger a fault, were it in another state. */
function isElsewhere(fault: Fault, failure: Observation): boolean {
  const trigger = fault.trigger.filter(({ fact }) => fact !== STATE);
  const occasions = coursesOf(failure).flatMap(({ parent, path, step }) =>
    fault.occasionsIn(parent, path, step),
  );
  return trigger.length > 0 && occasions.some((occasion) => holds(trigger, occasion));
}

/** The fault in an earlier step, without which a failure does not come. */
export async function damageFrom(
  setting: Setting,
  failure: Observation,
  history: HistoryFact,
  seed: Occasion,
): Promise<{ fault: Fault; examples: readonly Occasion[]; suspects: string[] } | undefined> {
  const { facts, known, records } = setting;
  const cause = history.latest(coursesOf(failure).at(-2));
  // The earlier step may merely lead to a state in which the later one goes wrong.
  const isFree = (before: Course | undefined): boolean =>
    !history.latest(before) && !known.isInterfered(before);
  const isDamage = failure.symptoms.some(isFatal) || records.hasContrast(seed, isFree);
  if (!cause || !isDamage) return undefined;
  const damage = await vary(setting, failure, cause);
  const { examples } = damage;
  const fault = new Fault(
    known.model,
    damage,
    confined(fitOf(facts, [damage], false), examples[0] as Occasion),
  );
  fault.afterEffects.set(keyOf(failure.symptoms[0] as Symptom), "latent");
  fault.partOf = known.faults.find((other) => {
    const { deviation } = other;
    if (deviation.kind !== "damage" || deviation.key !== damage.key) return false;
    if (isElsewhere(other, failure)) return true;
    const both = fitOf(facts, [damage, deviation], true);
    return (
      both.counterexamples.length === 0 && both.covered.length === examples.length + deviation.examples.length
    );
  });
  const later = failure.path.steps().slice(cause.path.length);
  const suspects = later.flatMap(({ step }) => step.cells.map(({ id }) => id));
  return { fault, examples, suspects };
}
