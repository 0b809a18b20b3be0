import type { Model } from "../model/model.js";
import type { Level } from "../suites/contract/generation.js";
import { type Aimed, EdgeTests } from "./edges.js";
import { nodesOf } from "./graph.js";

/** Only so many graphs are in memory together. */
const OPEN_AT_ONCE = 48;

/** A test, with where it comes from and how much of its part of the plan lies before it. */
export interface Placed extends Aimed {
  readonly origin: string;
  readonly progress: number;
}

/** Every scope in turn from its shallowest node on, so that a run that stops early has covered the most. */
export function* graphTests(model: Model, level: Level): Generator<Placed> {
  const scopes = model.suite.generation.scopes(level, model.profile);
  for (let first = 0; first < scopes.length; first += OPEN_AT_ONCE) {
    const graphs = scopes.slice(first, first + OPEN_AT_ONCE).map((scope) => ({
      origin: scope.name,
      nodes: nodesOf(model, scope),
      tests: new EdgeTests(model, scope, level === "exhaustive"),
    }));
    const total = graphs.reduce((sum, { nodes }) => sum + nodes.length, 0);
    for (let index = 0, done = 0; done < total; index++) {
      for (const { origin, nodes, tests } of graphs) {
        const node = nodes[index];
        if (!node) continue;
        const progress = (first + (graphs.length * done) / total) / scopes.length;
        done += 1;
        for (const { path, focus, aim } of tests.from(node)) yield { path, focus, aim, origin, progress };
      }
    }
  }
}
