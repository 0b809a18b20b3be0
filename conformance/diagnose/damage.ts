import { blamed, routeOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Course, Occasion } from "./course.js";
import { EVENT, type Facts } from "./facts.js";
import { type Damage, Fault } from "./fault.js";
import { isOver } from "./follower.js";
import type { HistoryFact } from "./history.js";
import { confined } from "./hypotheses.js";
import type { Setting } from "./investigation.js";
import { type Fit, learn } from "./learn.js";
import type { Observation } from "./observation.js";
import { keyOf, type Symptom } from "./symptoms.js";
import { coursesOf } from "./trial.js";
import { termAt } from "./trigger.js";
import { otherInputs, varyParameters } from "./variations.js";

const STEPS_TO_VARY = 3000;

function occasionIn(model: Model, { parent, path, step }: Course): Occasion {
  return new Occasion(parent, path, step, blamed(model, step));
}

/** Puts other inputs and parameters in place of a step's, to see which of them lead to the same failure. */
async function vary({ experiments }: Setting, failure: Observation, cause: Course): Promise<Damage> {
  const { path } = failure;
  const key = keyOf(failure.symptoms[0] as Symptom);
  const varied = [
    ...(await varyParameters(experiments, path)),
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
  return { kind: "damage", key: `damage ${key}`, examples, counterexamples };
}

function fitOf(facts: Facts, damages: readonly Damage[], isNeeded: boolean): Fit {
  const occasions = damages.flatMap(({ examples }) => examples);
  const seed = occasions[0] as Occasion;
  const examples = occasions.map((occasion) => ({ occasions: [occasion], weight: 1, isNeeded }));
  const counterexamples = damages.flatMap((damage) => damage.counterexamples);
  const given = counterexamples.length === 0 ? [termAt(EVENT, seed)] : [];
  return learn({ seed, facts: facts.about(seed), examples, counterexamples, given });
}

/** The fault in an earlier step, without which a failure does not come. */
export async function damageFrom(
  setting: Setting,
  failure: Observation,
  history: HistoryFact,
): Promise<{ fault: Fault; examples: readonly Occasion[] } | undefined> {
  const { facts, known } = setting;
  const cause = history.latest(coursesOf(failure).at(-2));
  if (!cause) return undefined;
  const damage = await vary(setting, failure, cause);
  const { examples } = damage;
  const fault = new Fault(
    known.model,
    damage,
    confined(fitOf(facts, [damage], false), examples[0] as Occasion),
  );
  fault.afterEffects.add(keyOf(failure.symptoms[0] as Symptom));
  fault.partOf = known.faults.find(({ deviation }) => {
    if (deviation.kind !== "damage" || deviation.key !== damage.key) return false;
    const both = fitOf(facts, [damage, deviation], true);
    return (
      both.counterexamples.length === 0 && both.covered.length === examples.length + deviation.examples.length
    );
  });
  return { fault, examples };
}
