import { getShortestPaths } from "@xstate/graph";
import fc from "fast-check";
import { logicOf } from "../../machines/table/xstate.js";
import { traversalOf } from "../generate/xstate-graph.js";
import type { Model } from "../model/model.js";
import { literal, type Move, type Path } from "../model/path.js";
import type { Scope } from "../suites/contract/generation.js";

/** What @xstate/graph would test: the shortest path to each node of the first scope. */
export function* shortestPaths(model: Model): Generator<Path> {
  const [scope] = model.suite.generation.scopes("standard", model.profile);
  for (const wish of scope?.parameters ?? []) {
    const root = model.root(wish);
    const paths = getShortestPaths(logicOf(model.suite.table), traversalOf(model, scope as Scope, root));
    for (const { steps } of paths)
      yield model.replay(
        root,
        steps.slice(1).map(({ event }) => literal(event)),
      );
  }
}

const WALK_LENGTH = 40;

/** Walks that take each of the first scope's input classes with equal chance. */
export function* randomWalk(model: Model, steps: number, seed: number): Generator<Path> {
  const [scope] = model.suite.generation.scopes("standard", model.profile);
  const moves = model.movesTagged(scope?.moves ?? "");
  const picks = fc.array(fc.noBias(fc.nat(moves.length - 1)), {
    minLength: WALK_LENGTH,
    maxLength: WALK_LENGTH,
  });
  for (let left = steps, turn = 0; left > 0 && scope; turn++) {
    const [walk = []] = fc.sample(picks, { seed: seed + turn, numRuns: 1 });
    const path = model.replay(
      model.root(scope.parameters[turn % scope.parameters.length]),
      walk.map((pick) => moves[pick] as Move),
    );
    left -= path.length;
    yield path;
  }
}
