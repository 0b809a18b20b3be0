import { Occasion } from "../../diagnose/course.js";
import { factsOf, readFact } from "../../diagnose/facts.js";
import { Follower } from "../../diagnose/follower.js";
import { Observation } from "../../diagnose/observation.js";
import { spread } from "../../diagnose/records.js";
import { isTrue, type Term } from "../../diagnose/trigger.js";
import type { Test } from "../../generate/plan.js";
import { placesOf } from "../../model/cells.js";
import type { Model } from "../../model/model.js";
import { ObservedStep } from "../../model/observed.js";
import type { Path } from "../../model/path.js";
import { type BoundNeed, meets } from "../../model/requirements.js";
import { signOf } from "../../report/breach.js";
import { judgeFully } from "../../run/judge.js";
import { type Defect, defectsFor } from "./defects.js";
import type { Sample } from "./samples.js";
import { type Mutation, tableAdapter } from "./table-adapter.js";

/** A mutation, with a test that it fails. */
export interface Mutant extends Mutation {
  readonly failed: Test;
}

const SITES = 4;
const TESTS_FOR_EACH = 25;

const occasionOf = (path: Path, place?: Occasion["place"]): Occasion =>
  new Occasion(undefined, path, path.step, place);

/** For a need that depends on some values: a bound at the largest that its steps have, or one of their names. */
function termsFor(model: Model, { dependsOn }: BoundNeed, samples: readonly Sample[]): Term[] {
  const [first] = samples;
  if (!dependsOn || !first) return [];
  const parameters = dependsOn.filter((name) => name in first.step.parameters);
  const facts = factsOf(model).about(occasionOf(first.step), parameters);
  return facts
    .filter(({ name, field }) => dependsOn.includes(field ?? name))
    .flatMap((fact): Term[] => {
      const values = samples.flatMap(({ step }) => readFact(fact, occasionOf(step)) ?? []);
      const [value] = values;
      if (typeof value === "number") return [{ fact, relation: "≥", value: Math.max(...values.map(Number)) }];
      return value === undefined ? [] : [{ fact, relation: "=", value }];
    });
}

/** What is wrong with the first wrong reply to a test, if any is. */
function signsIn(model: Model, mutation: Mutation, { path }: Test): string[] {
  const handle = tableAdapter(model, mutation);
  const replies: string[] = [];
  try {
    for (const request of path.requests()) replies.push(JSON.stringify(handle(request)));
  } catch {
    // A table that never comes to rest, or reads what is not there, is of no use here.
    return [];
  }
  const attempt = { steps: path.steps(), replies, offset: 0 };
  if (!judgeFully(model, attempt).failed) return [];
  const { symptoms = [], course } =
    new Follower(model, []).explain(new Observation(attempt, true)).failure ?? {};
  const isLater = course !== undefined && !mutation.strikesIn(course.path);
  return [...symptoms.map((symptom) => signOf(symptom, isLater)), mutation.defect.text];
}

/** The defects of a few of a need's cells, the likeliest of each first. */
function defectsAmong(model: Model, need: BoundNeed, samples: readonly Sample[]): Defect[] {
  const sites = samples.toReversed().flatMap(({ step }) =>
    placesOf(model, step.step)
      .filter((place) => need.isAnywhere || need.output || need.places.has(place?.id ?? ""))
      .map((place) => [place?.id, occasionOf(step, place)] as const),
  );
  const lists = spread([...new Map(sites).values()], SITES).map((site) => defectsFor(model, need, site));
  const inTurn = lists.flatMap((list) => [...list.entries()]).sort(([a], [b]) => a - b);
  return [...new Map(inTurn.map(([, defect]) => [defect.text, defect])).values()];
}

/** Faulty tables that go wrong in the steps of a need, each in a way that the need could be about. */
export function* mutantsFor(model: Model, need: BoundNeed, samples: readonly Sample[]): Generator<Mutant> {
  yield* mutantsAmong(model, need, samples, samples);
  // One trace may fit another fault as well, so each cell's own are tried too.
  const cellOf = ({ step }: Sample): string | undefined => step.step.cells[0]?.id;
  const cells = new Set(samples.map(cellOf));
  for (const cell of cells.size > 1 ? cells : [])
    yield* mutantsAmong(
      model,
      need,
      samples,
      samples.filter((sample) => cellOf(sample) === cell),
    );
}

function* mutantsAmong(
  model: Model,
  need: BoundNeed,
  samples: readonly Sample[],
  shown: readonly Sample[],
): Generator<Mutant> {
  const terms = [undefined, ...termsFor(model, need, samples)];
  for (const defect of defectsAmong(model, need, samples)) {
    for (const term of terms) {
      const strikesIn = (path: Path): boolean =>
        meets(model, need, new ObservedStep(model, path)) && (!term || isTrue(term, occasionOf(path)));
      const mutation = { defect, cells: need.places, strikesIn };
      const isShown = ({ test }: Sample): boolean =>
        signsIn(model, mutation, test).some((sign) => need.shows?.test(sign) ?? true);
      const struck = shown.filter(({ step }) => strikesIn(step));
      const failed = spread(struck, TESTS_FOR_EACH).find(isShown)?.test;
      if (failed) yield { ...mutation, failed };
    }
  }
}
