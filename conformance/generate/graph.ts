import type { Snapshot } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Scope } from "../suites/contract/generation.js";
import { Novelty } from "./novelty.js";

export const NO_CELLS: ReadonlySet<string> = new Set();

export function edgesFrom(model: Model, node: Path, tag: string): Path[] {
  const edges: Path[] = [];
  for (const move of model.movesTagged(tag)) {
    const edge = model.extend(node, move);
    if (edge) edges.push(edge);
  }
  return edges;
}

/**
 * The shortest trace to each node of a scope, breadth first. A step through a cell to avoid is
 * taken only when nothing else leads further.
 */
export function* explore(model: Model, scope: Scope, avoid: ReadonlySet<string> = NO_CELLS): Generator<Path> {
  const novelty = new Novelty(scope.strength);
  const features = scope.features ?? model.suite.generation.features;
  const queue: [Path, number][] = [];
  const lastResort: [Path, number][] = [];
  const offer = (path: Path, depth: number): void => {
    const shown = features(path.step);
    // A scope gives no features for a state that lies outside it.
    if (shown.length > 0 && novelty.admits(path.step.state, shown)) queue.push([path, depth]);
  };
  for (const wish of scope.parameters) offer(model.run(model.root(wish), scope.prologue ?? []), 0);
  for (const [at, [node, depth]] of queue.entries()) {
    yield node;
    for (const edge of depth === scope.depth ? [] : edgesFrom(model, node, scope.moves)) {
      if (avoid.size > 0 && edge.passes(avoid)) lastResort.push([edge, depth + 1]);
      else offer(edge, depth + 1);
    }
    if (at + 1 === queue.length) for (const [edge, edgeDepth] of lastResort.splice(0)) offer(edge, edgeDepth);
  }
}

export function nodesOf(model: Model, scope: Scope, avoid?: ReadonlySet<string>): Path[] {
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

const ANONYMOUS = /^(id|.*Id|data)$/;

/** Names a state exactly, but for request ids and user data. */
export function keyOf({ state, vars, timers, now }: Snapshot): string {
  const running = timers.map(({ name, due }) => `${name}:${due - now}`);
  return JSON.stringify([state, vars, running], (key, value) =>
    ANONYMOUS.test(key) ? value !== undefined : value,
  );
}
