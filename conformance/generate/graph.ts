import type { Snapshot } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Avoid, Path } from "../model/path.js";
import type { Scope } from "../suites/contract/generation.js";
import { Novelty } from "./novelty.js";

export function edgesFrom(model: Model, node: Path, tag: string): Path[] {
  const edges: Path[] = [];
  for (const move of model.movesTagged(tag)) {
    const edge = model.extend(node, move);
    if (edge) edges.push(edge);
  }
  return edges;
}

/** The shortest trace to each node of a scope, breadth first. */
export function* explore(model: Model, scope: Scope, avoid?: Avoid): Generator<Path> {
  const novelty = new Novelty(scope.strength);
  const features = scope.features ?? model.suite.generation.features;
  const queue: [Path, number][] = [];
  const offer = (path: Path, depth: number): void => {
    const shown = features(path.step);
    // A scope gives no features for a state that lies outside it.
    if (shown.length > 0 && novelty.admits(path.step.state, shown)) queue.push([path, depth]);
  };
  for (const wish of scope.parameters) offer(model.run(model.root(wish), scope.prologue ?? [], avoid), 0);
  for (const [node, depth] of queue) {
    yield node;
    for (const edge of depth === scope.depth ? [] : edgesFrom(model, node, scope.moves)) {
      if (!avoid?.(edge)) offer(edge, depth + 1);
    }
  }
}

export function nodesOf(model: Model, scope: Scope, avoid?: Avoid): Path[] {
  return [...explore(model, scope, avoid)];
}

/** Whether two snapshots are certainly the same state; actions replace what they change. */
export function isUnchanged(before: Snapshot, after: Snapshot): boolean {
  if (before.state !== after.state || before.timers !== after.timers) return false;
  if (before.now !== after.now && after.timers.length > 0) return false;
  const [a, b] = [before.vars, after.vars] as Record<string, unknown>[];
  for (const key in a) if (a[key] !== b?.[key]) return false;
  return true;
}
