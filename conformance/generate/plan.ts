import type { Model } from "../model/model.js";
import type { Level, Scope } from "../suites/contract/generation.js";
import { type Aimed, EdgeTests } from "./edges.js";
import { nodesOf } from "./graph.js";
import { shortestTraces } from "./smoke.js";
import { sampleWalks, Walker } from "./walks.js";

export const DEFAULT_SEED = 1;

export const WALKS = "walks";

export interface Test extends Aimed {
  /** The scope that it comes from. */
  readonly origin: string;
  /** How much of the plan lies before it, from 0 to 1. */
  readonly progress: number;
}

/** Only so many graphs are in memory together. */
const OPEN_AT_ONCE = 48;
/** Roughly how much of an exhaustive run is the standard level, which it begins with. */
const STANDARD_SHARE = 0.15;
/** Roughly how much of a level is its walks. */
const WALKS_SHARE = 0.1;
const WALKS_IN_PORTION = 10;
const WALK_LENGTH = 160;
const WALK_PORTIONS = { smoke: 0, standard: 25, exhaustive: 250 };

/**
 * The tests of a level: first the shortest trace to each cell, then every scope in turn from its
 * shallowest node on, so that a run that stops early has covered the most. The walks come last, so
 * that what is found before them does not depend on the seed.
 */
export function* plan(model: Model, level: Level, seed: number): Generator<Test> {
  const scope = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  const smoke = [...new Set(shortestTraces(model).values())];
  for (const [at, path] of smoke.entries()) {
    const aim = { scope, node: path.parent, end: path, identifier: [] };
    yield { path, focus: path, aim, origin: "smoke", progress: level === "smoke" ? at / smoke.length : 0 };
  }
  if (level === "smoke") return;
  const share = level === "standard" ? 1 : STANDARD_SHARE;
  yield* levelTests(model, "standard", seed, (done) => share * done);
  if (level === "exhaustive") yield* levelTests(model, level, seed + 1, (done) => share + (1 - share) * done);
}

type Scale = (done: number) => number;

function* levelTests(model: Model, level: Level, seed: number, scale: Scale): Generator<Test> {
  yield* graphTests(model, level, (done) => scale(done * (1 - WALKS_SHARE)));
  yield* walkTests(model, level, seed, (done) => scale(1 - WALKS_SHARE * (1 - done)));
}

function* graphTests(model: Model, level: Level, scale: Scale): Generator<Test> {
  const scopes = model.suite.generation.scopes(level, model.profile);
  for (let first = 0; first < scopes.length; first += OPEN_AT_ONCE) {
    const graphs = scopes.slice(first, first + OPEN_AT_ONCE).map((scope) => ({
      origin: scope.name,
      nodes: nodesOf(model, scope),
      tests: new EdgeTests(model, scope),
    }));
    const total = graphs.reduce((sum, { nodes }) => sum + nodes.length, 0);
    for (let index = 0, done = 0; done < total; index++) {
      for (const { origin, nodes, tests } of graphs) {
        const node = nodes[index];
        if (!node) continue;
        const progress = scale((first + (graphs.length * done) / total) / scopes.length);
        done += 1;
        for (const { path, focus, aim } of tests.from(node)) yield { path, focus, aim, origin, progress };
      }
    }
  }
}

function* walkTests(model: Model, level: Level, seed: number, scale: Scale): Generator<Test> {
  const walker = new Walker(model);
  const { identifiers } = model.suite.generation;
  for (let portion = 0; portion < WALK_PORTIONS[level]; portion++) {
    const progress = scale(portion / WALK_PORTIONS[level]);
    const walks = sampleWalks(model, (Math.imul(seed, 7919) + portion) | 0, WALKS_IN_PORTION, WALK_LENGTH);
    for (const [at, walk] of walks.entries()) {
      const path = model.run(walker.walk(walk), identifiers[at % identifiers.length] ?? []);
      yield { path, origin: WALKS, progress };
    }
  }
}
