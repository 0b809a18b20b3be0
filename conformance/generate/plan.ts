import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Level } from "../suites/contract/generation.js";
import { type Aimed, EdgeTests } from "./edges.js";
import { NO_CELLS, nodesOf } from "./graph.js";
import { shortestTraces } from "./smoke.js";
import { sampleWalks, Walker } from "./walks.js";

export const DEFAULT_SEED = 1;

export interface Test extends Aimed {
  /** The scope that it comes from. */
  readonly origin: string;
  /** How much of the plan lies before it, from 0 to 1. */
  readonly progress: number;
}

/** Tests in portions, each made only when its turn comes. */
interface Source {
  readonly name: string;
  readonly portions: number;
  portion(index: number): Iterable<Aimed>;
}

/** Only so many graphs are in memory together. */
const OPEN_AT_ONCE = 48;
/** Roughly how much of an exhaustive run is the standard level, which it begins with. */
const STANDARD_SHARE = 0.15;
const WALKS_IN_PORTION = 10;
const WALK_LENGTH = 160;
const WALK_PORTIONS = { smoke: 0, standard: 25, exhaustive: 250 };

function walks(model: Model, level: Level, seed: number, avoid: ReadonlySet<string>): Source {
  const walker = new Walker(model);
  const { identifiers } = model.suite.generation;
  return {
    name: "walks",
    portions: WALK_PORTIONS[level],
    portion: (index) =>
      sampleWalks(model, (Math.imul(seed, 7919) + index) | 0, WALKS_IN_PORTION, WALK_LENGTH).map(
        (walk, at) => ({
          path: model.run(walker.walk(walk, avoid), identifiers[at % identifiers.length] ?? [], avoid),
        }),
      ),
  };
}

/**
 * The tests of a level: first the shortest trace to each cell, then every scope in turn from its
 * shallowest node on, so that a run that stops early has covered the most.
 */
export function* plan(
  model: Model,
  level: Level,
  seed: number,
  avoid: ReadonlySet<string> = NO_CELLS,
): Generator<Test> {
  const smoke = [...new Set(shortestTraces(model, avoid).values())];
  for (const [at, path] of smoke.entries())
    yield { path, focus: path, origin: "smoke", progress: level === "smoke" ? at / smoke.length : 0 };
  if (level === "smoke") return;
  const share = level === "standard" ? 1 : STANDARD_SHARE;
  for (const test of levelTests(model, "standard", seed, avoid))
    yield { ...test, progress: share * test.progress };
  if (level === "standard") return;
  for (const test of levelTests(model, level, seed + 1, avoid))
    yield { ...test, progress: share + (1 - share) * test.progress };
}

function* levelTests(model: Model, level: Level, seed: number, avoid: ReadonlySet<string>): Generator<Test> {
  const graphs = model.suite.generation.scopes(level, model.profile).map((scope) => (): Source => {
    const nodes = nodesOf(model, scope, avoid);
    const tests = new EdgeTests(model, scope, avoid);
    return { name: scope.name, portions: nodes.length, portion: (index) => tests.from(nodes[index] as Path) };
  });
  const makers = graphs.toSpliced(1, 0, () => walks(model, level, seed, avoid));
  for (let first = 0; first < makers.length; first += OPEN_AT_ONCE) {
    const sources = makers.slice(first, first + OPEN_AT_ONCE).map((make) => make());
    const total = sources.reduce((sum, { portions }) => sum + portions, 0);
    for (let index = 0, done = 0; done < total; index++) {
      for (const source of sources.filter(({ portions }) => index < portions)) {
        const progress = (first + (sources.length * done++) / total) / makers.length;
        for (const { path, focus } of source.portion(index))
          yield { path, focus, origin: source.name, progress };
      }
    }
  }
}
