import { getShortestPaths } from "@xstate/graph";
import fc from "fast-check";
import { logicOf, snapshotOf } from "../../machines/table/xstate.js";
import type { Model } from "../generate/model.js";
import { Novelty } from "../generate/novelty.js";
import { literal, type Move, type Path } from "../generate/path.js";

/** What @xstate/graph would test: the shortest path to each node of the first scope. */
export function* shortestPaths(model: Model): Generator<Path> {
  const { suite, profile, machine } = model;
  const [scope] = suite.scopes("standard", profile);
  if (!scope) return;
  const novelty = new Novelty(scope.strength);
  const features = scope.features ?? suite.features;
  let serial = 0;
  for (const wish of scope.parameters) {
    const root = model.root(wish);
    const names = new Map<string, string>();
    const paths = getShortestPaths(logicOf(suite.table), {
      input: { ...root.parameters, ...machine.options },
      events: (snapshot) => {
        const at = snapshotOf(snapshot);
        serial += 1;
        const inputs = model
          .movesTagged(scope.moves)
          .flatMap(({ inputClass }) => inputClass.make(at, { serial, pick: 0 }) ?? []);
        return inputs.filter((input) => !model.refusal(at, input));
      },
      // States that bring nothing new share one name, so that the graph has the same bounds as ours.
      serializeState: (snapshot) => {
        const at = snapshotOf(snapshot);
        const key = `${at.state} ${features(at)}`;
        if (!names.has(key)) names.set(key, novelty.admits(at.state, features(at)) ? key : "");
        return names.get(key) ?? "";
      },
    });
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
  const [scope] = model.suite.scopes("standard", model.profile);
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
