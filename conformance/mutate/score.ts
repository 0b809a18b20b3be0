import { Machine } from "../../machines/table/machine.js";
import { plan } from "../generate/plan.js";
import { shortestTraces } from "../generate/smoke.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Level } from "../suites/contract/generation.js";
import { randomWalk, shortestPaths } from "./baselines.js";
import { Equivalence } from "./equivalence.js";
import { type Mutant, mutantsOf, recording, type Usage } from "./mutants.js";
import { Specimen } from "./specimen.js";

export interface Score {
  readonly method: string;
  readonly killed: number;
  /** Steps run. A method stops early when it has killed every mutant, unless it is the standard level. */
  readonly steps: number;
}

export interface MutationResult {
  readonly mutants: readonly Mutant[];
  readonly equivalent: ReadonlySet<Mutant>;
  /** Of the standard level, each with a trace that shows it to differ. */
  readonly survivors: ReadonlyMap<Mutant, Path>;
  readonly scores: readonly Score[];
}

/** A mutant that has outlived this many of the tests through its cells is searched for equivalence. */
const PATIENCE = 25;

function allMutants(model: Model): Mutant[] {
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

/** Runs tests against mutants, and gives those left. `retire` may take a stubborn one out of the race. */
function race(
  model: Model,
  mutants: readonly Mutant[],
  tests: Iterable<Path>,
  retire?: (specimen: Specimen) => boolean,
): { alive: Set<Specimen>; steps: number } {
  const alive = new Set(mutants.map((mutant) => new Specimen(model, mutant)));
  const byCell = model.machine.layout.places.map(() => new Set<Specimen>());
  for (const specimen of alive) for (const { index } of specimen.mutant.places) byCell[index]?.add(specimen);
  const outlived = new Map<Specimen, number>();
  let steps = 0;
  for (const test of tests) {
    if (alive.size === 0 && !retire) break;
    steps += test.length;
    const all = test.steps();
    const tried = new Set<Specimen>();
    for (const [at, { step }] of all.entries()) {
      for (const { index } of step.cells) {
        for (const specimen of byCell[index] ?? []) {
          if (tried.has(specimen)) continue;
          tried.add(specimen);
          const count = (outlived.get(specimen) ?? 0) + 1;
          outlived.set(specimen, count);
          if (!specimen.fails(all, at) && !(count === PATIENCE && retire?.(specimen))) continue;
          alive.delete(specimen);
          specimen.release();
          for (const place of specimen.mutant.places) byCell[place.index]?.delete(specimen);
        }
      }
    }
  }
  return { alive, steps };
}

function* pathsOf(model: Model, level: Level, seed: number): Generator<Path> {
  for (const { path } of plan(model, level, seed)) yield path;
}

export function mutate(model: Model, seed: number, withComparisons: boolean): MutationResult {
  const mutants = allMutants(model);
  const search = new Equivalence(model);
  const equivalent = new Set<Mutant>();
  const witnesses = new Map<Mutant, Path>();
  const isEquivalent = (specimen: Specimen): boolean => {
    const witness = witnesses.get(specimen.mutant) ?? search.witness(specimen);
    if (witness) witnesses.set(specimen.mutant, witness);
    else equivalent.add(specimen.mutant);
    return !witness;
  };
  const standard = race(model, mutants, pathsOf(model, "standard", seed), isEquivalent);
  const survivors = new Map(
    [...standard.alive]
      .filter((specimen) => !isEquivalent(specimen))
      .map(({ mutant }) => [mutant, witnesses.get(mutant) as Path]),
  );
  const real = mutants.filter((mutant) => !equivalent.has(mutant));
  const score = (method: string, tests: Iterable<Path>, field = real): Score[] => {
    if (!withComparisons) return [];
    const { alive, steps } = race(model, field, tests);
    return [{ method, killed: real.length - alive.size, steps: field.length > 0 ? steps : standard.steps }];
  };
  const scores = [
    ...score("smoke level", pathsOf(model, "smoke", seed)),
    { method: "standard level", killed: real.length - survivors.size, steps: standard.steps },
    // It begins with the standard level, so only the survivors of that need to run.
    ...score("exhaustive level", pathsOf(model, "exhaustive", seed), [...survivors.keys()]),
    ...score("@xstate/graph shortest paths", shortestPaths(model)),
    ...score("random walk", randomWalk(model, standard.steps, seed)),
  ];
  return { mutants, equivalent, survivors, scores };
}
