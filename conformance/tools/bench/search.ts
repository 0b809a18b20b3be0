import { getAdjacencyMap } from "@xstate/graph";
import { logicOf, snapshotOf } from "../../../machines/table/xstate.js";
import { edgesFrom, nodesOf } from "../../generate/graph.js";
import { Model } from "../../model/model.js";
import { resolveProfile } from "../../profile/resolve.js";
import type { Scope } from "../../suites/contract/generation.js";
import { suiteNamed } from "../../suites/registry.js";
import { say, whole } from "./measure.js";

/** Both searches name a state by the same features and take the same input classes, so they walk the same graph. */
export function compareSearches(machine: string, scope: Scope): void {
  const model = new Model(suiteNamed(machine), resolveProfile());
  const features = scope.features ?? model.suite.generation.features;
  const moves = model.movesTagged(scope.moves);
  const timed = <V>(work: () => V): [V, number] => {
    work();
    const started = performance.now();
    return [work(), (performance.now() - started) / 1000];
  };
  const [nodes, ours] = timed(() => nodesOf(model, scope));
  const edges = nodes.reduce((sum, node) => sum + edgesFrom(model, node, scope.moves).length, 0);
  const logic = logicOf(model.suite.table);
  const [graph, theirs] = timed(() =>
    getAdjacencyMap(logic, {
      input: model.root(scope.parameters[0]).parameters,
      serializeState: (snapshot) => `${snapshot.value} ${features(snapshotOf(snapshot))}`,
      events: (snapshot) => {
        const at = snapshotOf(snapshot);
        return moves
          .flatMap(({ inputClass }) => inputClass.make(at, { serial: 1, pick: 0 }) ?? [])
          .filter((input) => !model.refusal(at, input));
      },
    }),
  );
  const theirEdges = Object.values(graph).reduce(
    (sum, { transitions }) => sum + Object.keys(transitions).length,
    0,
  );
  const ratio = edges / ours / (theirEdges / theirs);
  say(
    `${machine}: ${whole(edges / ours)} edges/s (${whole(nodes.length)} nodes) against ${whole(theirEdges / theirs)} for getAdjacencyMap (${whole(Object.keys(graph).length)} nodes): ${ratio.toFixed(1)} times (target 10)`,
    ratio >= 10,
  );
}
