import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Level, Scope } from "../suites/contract/generation.js";
import { COMPACT_STEPS, compactTests } from "./compact.js";
import type { Aimed } from "./edges.js";
import { familiesOf, fitsClock } from "./families/index.js";
import { RawWalker } from "./families/raw.js";
import { graphTests, type Placed } from "./graph-tests.js";
import { recipesOf, testsFrom } from "./recipes.js";
import { shortestTraces } from "./smoke.js";
import { sampleWalks, Walker } from "./walks.js";

export const DEFAULT_SEED = 1;

/** The origins that the engine knows by name. Any other is the name of a scope or of a family. */
export const SMOKE = "smoke";
export const WITNESSES = "witnesses of mutants";
export const RAW_WALKS = "raw walks";
export const PREVIEW = "the compact level, run first";
export const COMPLETE = "the complete suite";

export interface Test extends Placed {
  /** All that has failed is diagnosed before the next stage begins, since its tests are longer. */
  readonly stage?: number;
}

/** Further tests than the level's own. */
export interface Extras {
  /** The compact level is run before a larger one. */
  readonly preview?: boolean;
  readonly complete?: Iterable<Placed>;
}

/** A stage of a plan, with its rough share of the steps. */
type Stage = readonly [share: number, tests: Iterable<Placed>];

const WALKS_IN_PORTION = 10;
const WALK_LENGTH = 160;
/** In portions: the walks over the input classes, and those over raw field values. */
const WALKS = { standard: [8, 5], exhaustive: [250, 80] } as const;

function* named(origin: string, tests: Iterable<Aimed>, steps = Number.POSITIVE_INFINITY): Generator<Placed> {
  let done = 0;
  for (const test of tests) {
    yield { ...test, origin, progress: Math.min(1, done / steps) };
    done += test.path.length;
  }
}

function smokeTests(model: Model, smoke: readonly Path[]): Aimed[] {
  const scope = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  return smoke.map((path) => ({
    path,
    focus: path,
    aim: { scope, node: path.parent, end: path, identifier: [] },
  }));
}

/** The larger level holds all that its cells need, so these tests are aimed at none. */
function* preview(model: Model, smoke: readonly Path[]): Generator<Aimed> {
  for (const { path, focus } of compactTests(model, smoke)) yield { path, focus };
}

function* familyTests(model: Model, level: Level, smoke: readonly Path[]): Generator<Placed> {
  const recipes = recipesOf(model.suite.table.name);
  yield* named(WITNESSES, testsFrom(model, recipes, recipes.witnesses));
  const families = familiesOf(model, level, smoke);
  for (const [at, [origin, paths]] of families.entries())
    for (const path of paths) yield { path, origin, progress: at / families.length };
}

function* walkTests(model: Model, level: keyof typeof WALKS, seed: number): Generator<Placed> {
  const [walker, rawWalker] = [new Walker(model), new RawWalker(model)];
  const { identifiers } = model.suite.generation;
  const [ofClasses, raw] = WALKS[level];
  const portions = ofClasses + (model.profile.payloads ? 0 : raw);
  for (let portion = 0; portion < portions; portion++) {
    const progress = portion / portions;
    const walks = sampleWalks(model, (Math.imul(seed, 7919) + portion) | 0, WALKS_IN_PORTION, WALK_LENGTH);
    for (const [at, walk] of walks.entries()) {
      if (portion < ofClasses)
        yield {
          path: model.run(walker.walk(walk), identifiers[at % identifiers.length] ?? []),
          origin: "walks",
          progress,
        };
      else {
        const path = rawWalker.walk(walk);
        if (fitsClock(model, path, model.profile.clock === "real"))
          yield { path, origin: RAW_WALKS, progress };
      }
    }
  }
}

function* chained(...parts: Iterable<Placed>[]): Generator<Placed> {
  for (const part of parts) yield* part;
}

function stagesOf(model: Model, level: Level, seed: number, extras: Extras): Stage[] {
  const smoke = [...new Set(shortestTraces(model).values())];
  const steps = smoke.reduce((sum, { length }) => sum + length, 0);
  const first = named(SMOKE, smokeTests(model, smoke), level === "smoke" ? steps : undefined);
  if (level === "smoke") return [[1, first]];
  if (level === "compact")
    return [[1, chained(first, named(level, compactTests(model, smoke), COMPACT_STEPS))]];
  const early = extras.preview ? named(PREVIEW, preview(model, smoke)) : [];
  const standard: Stage[] = [
    [6, chained(first, early, graphTests(model, "standard"))],
    [3, familyTests(model, level, smoke)],
    [1, walkTests(model, "standard", seed)],
  ];
  if (level === "standard") return standard;
  return [...standard, [45, graphTests(model, level)], [10, walkTests(model, level, seed + 1)]];
}

/**
 * The tests of a level: the shortest trace to each cell, the graphs, the families and the walks. The walks come
 * last, so that what is found before them does not depend on the seed.
 */
export function* plan(model: Model, level: Level, seed: number, extras: Extras = {}): Generator<Test> {
  const stages = stagesOf(model, level, seed, extras);
  const sum = (some: readonly Stage[]): number => some.reduce((total, [share]) => total + share, 0);
  if (extras.complete) stages.push([Math.max(5, sum(stages) / 2), extras.complete]);
  const whole = sum(stages);
  for (const [stage, [share, tests]] of stages.entries()) {
    const before = sum(stages.slice(0, stage));
    for (const { path, focus, aim, origin, progress } of tests)
      yield { path, focus, aim, origin, stage, progress: (before + share * progress) / whole };
  }
}
