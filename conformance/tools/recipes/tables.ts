import type { Aimed } from "../../generate/edges.js";
import { DEFAULT_SEED, plan, SMOKE } from "../../generate/plan.js";
import type { Model } from "../../model/model.js";
import { Race } from "../../mutate/race.js";
import { allMutants } from "../../mutate/score.js";
import { greedyCover } from "./cover.js";
import { writeRecipes } from "./file.js";
import { witnessesFor } from "./witnesses.js";

const stepsIn = (tests: readonly Aimed[]): number => tests.reduce((sum, { path }) => sum + path.length, 0);

/** Renews a machine's witnesses, and chooses the tests of the compact level that kill the mutants of its table. */
export function chooseByTable(model: Model): string {
  writeRecipes(model, [], []);
  const { traces, distinguished } = witnessesFor(model, allMutants(model));
  const witnesses = traces.map((path) => ({ path }));
  const tests = [...plan(model, "standard", DEFAULT_SEED)].filter(({ stage }) => stage === 0);
  const smoke = new Race(model, distinguished);
  for (const { path, origin } of tests) if (origin === SMOKE) smoke.run(path);
  const compact = greedyCover(model, smoke.survivors, [...tests, ...witnesses]);
  writeRecipes(model, witnesses, compact);
  return `${distinguished.length} mutants; ${witnesses.length} witnesses of ${stepsIn(witnesses)} steps; a cover of ${stepsIn(compact)} steps`;
}
