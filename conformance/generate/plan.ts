import type { Level } from "../suites/suite.js";
import { type Aimed, EdgeTests } from "./edges.js";
import { NO_CELLS, nodesOf } from "./graph.js";
import type { Model } from "./model.js";
import type { Path } from "./path.js";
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

const WALKS_IN_PORTION = 10;
const WALK_LENGTH = 160;
const WALK_PORTIONS = { smoke: 0, standard: 25, exhaustive: 250 };

function walks(model: Model, level: Level, seed: number, avoid: ReadonlySet<string>): Source {
  const walker = new Walker(model);
  const { identifiers } = model.suite;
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
  let sources = model.suite.scopes(level, model.profile).map((scope): Source => {
    const nodes = nodesOf(model, scope, avoid);
    const tests = new EdgeTests(model, scope, avoid);
    return { name: scope.name, portions: nodes.length, portion: (index) => tests.from(nodes[index] as Path) };
  });
  sources.push(walks(model, level, seed, avoid));
  const total = sources.reduce((sum, { portions }) => sum + portions, 0);
  for (let index = 0, done = 0; sources.length > 0; index++) {
    sources = sources.filter(({ portions }) => index < portions);
    for (const source of sources) {
      for (const { path, focus } of source.portion(index))
        yield { path, focus, origin: source.name, progress: done / total };
      done++;
    }
  }
}
