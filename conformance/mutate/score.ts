import { Machine } from "../../machines/table/machine.js";
import { plan, WITNESSES } from "../generate/plan.js";
import { shortestTraces } from "../generate/smoke.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Level } from "../suites/contract/generation.js";
import { randomWalk, shortestPaths } from "./baselines.js";
import { type Mutant, mutantsOf, recording, type Usage } from "./mutants.js";
import { Race } from "./race.js";
import { Search } from "./search.js";

export interface Score {
  readonly method: string;
  readonly killed: number;
  /** Steps run. A method stops early when it has killed every mutant. */
  readonly steps: number;
}

export interface MutationResult {
  readonly mutants: readonly Mutant[];
  /** Neither the standard level nor the search told these from the table. */
  readonly undistinguished: ReadonlySet<Mutant>;
  /** Of the standard level, each with a trace that shows it to differ. */
  readonly survivors: ReadonlyMap<Mutant, Path>;
  readonly scores: readonly Score[];
}

export function allMutants(model: Model): Mutant[] {
  const { table, options, layout } = model.machine;
  const usage: Usage = { calls: new Map(), timers: new Set() };
  const recorder = new Machine(table, options, recording(layout, usage));
  for (const trace of shortestTraces(model).values()) {
    for (const script of model.suite.generation.identifiers) {
      for (const { parent, input } of model.run(trace, script).steps())
        if (parent) recorder.step(parent.step, input);
    }
  }
  return [...mutantsOf(layout, Object.keys(table.states), usage)];
}

function raced(model: Model, mutants: readonly Mutant[], tests: Iterable<Path>): Race {
  const race = new Race(model, mutants);
  for (const test of tests) {
    if (race.alive.size === 0) break;
    race.run(test);
  }
  return race;
}

function* pathsOf(model: Model, level: Level, seed: number, leftOut?: string): Generator<Path> {
  for (const { path, origin } of plan(model, level, seed)) if (origin !== leftOut) yield path;
}

export function mutate(model: Model, seed: number, withComparisons: boolean): MutationResult {
  const mutants = allMutants(model);
  const standard = raced(model, mutants, pathsOf(model, "standard", seed));
  const survivors = new Search(model).witnesses(standard.survivors, seed);
  const undistinguished = new Set(standard.survivors.filter((mutant) => !survivors.has(mutant)));
  const real = mutants.filter((mutant) => !undistinguished.has(mutant));
  const score = (method: string, tests: Iterable<Path>, field = real): Score[] => {
    if (!withComparisons) return [];
    const { alive, steps } = raced(model, field, tests);
    return [{ method, killed: real.length - alive.size, steps: field.length > 0 ? steps : standard.steps }];
  };
  const scores = [
    ...score("smoke level", pathsOf(model, "smoke", seed)),
    ...score("compact level", pathsOf(model, "compact", seed)),
    { method: "standard level", killed: real.length - survivors.size, steps: standard.steps },
    ...score("the same without its stored witnesses", pathsOf(model, "standard", seed, WITNESSES)),
    // It begins with the standard level, so only the survivors of that need to run.
    ...score("exhaustive level", pathsOf(model, "exhaustive", seed), [...survivors.keys()]),
    ...score("@xstate/graph shortest paths", shortestPaths(model)),
    ...score("random walk", randomWalk(model, standard.steps, seed)),
  ];
  return { mutants, undistinguished, survivors, scores };
}
