import type { Aimed } from "../../generate/edges.js";
import { SMOKE } from "../../generate/plan.js";
import { recipesOf, testsFrom } from "../../generate/recipes.js";
import type { Round } from "../source-mutation/score.js";
import { writeRecipes } from "./file.js";

/** A mutant that needs a longer trace, or a larger one, is left to the standard level. */
const MOST = { steps: 300, characters: 30_000 };

/** Adds to the compact level a test for each mutant of the source that it does not yet kill. */
export function addForSource({ model, tests, trial, killers }: Round): string {
  const recipes = recipesOf(model.suite.table.name);
  const compact = [...testsFrom(model, recipes, recipes.compact)];
  const chosen = [...tests.filter(({ origin }) => origin === SMOKE), ...compact].map(({ path }) => path);
  const texts = new Set(chosen.map((path) => path.text()));
  const added: Aimed[] = [];
  trial.record(chosen);
  for (const [mutant, { test, trace }] of [...killers].sort(
    ([, a], [, b]) => a.trace.length - b.trace.length,
  )) {
    const isTooLarge = trace.length > MOST.steps || trace.text().length > MOST.characters;
    if (isTooLarge || texts.has(test.text()) || trial.killer(mutant, chosen)) continue;
    chosen.unshift(trace);
    added.push({ path: trace });
  }
  writeRecipes(model, [...testsFrom(model, recipes, recipes.witnesses)], [...compact, ...added]);
  return `${added.length} tests of ${added.reduce((sum, { path }) => sum + path.length, 0)} steps added for its source`;
}
