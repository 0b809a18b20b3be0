import { sent } from "../../machines/table/leeway.js";
import type { Machine } from "../../machines/table/machine.js";
import type { Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import type { Move, Path } from "../model/path.js";
import { isSame } from "../model/states.js";
import { Novelty } from "./novelty.js";

/** The specification and a rival machine, after the same inputs. */
export interface Pair {
  readonly path: Path;
  readonly rival: Snapshot;
}

/** A rival `parts` when it takes another allowed course, where the search cannot follow. */
export type Likeness = "same" | "parts" | "differs";

export interface Search {
  readonly rival: Machine;
  readonly moves: readonly Move[];
  /** How many features of the specification's state must be new together for a pair to be searched. */
  readonly strength: number;
  readonly mostPairs: number;
  compare(path: Path, outputs: readonly Message[]): Likeness;
}

/** The names of what differs between two states; empty if nothing does. */
export function gapBetween(a: Snapshot, b: Snapshot): string {
  let gap = a.state === b.state ? "" : b.state;
  const [left, right] = [a.vars, b.vars] as Record<string, unknown>[];
  for (const key in left) if (!isSame(left[key], right?.[key])) gap += ` ${key}`;
  const deadlines = ({ timers }: Snapshot): string =>
    timers
      .map(({ name, due }) => `${name}@${due}`)
      .sort()
      .join();
  return a.timers === b.timers || deadlines(a) === deadlines(b)
    ? gap
    : `${gap} timers ${Math.sign(b.timers.length - a.timers.length)}`;
}

/** A faulty machine may never come to rest. */
function attempt(machine: Machine, from: Snapshot, input: Message): Step | undefined {
  try {
    return machine.step(from, input);
  } catch {
    return undefined;
  }
}

/**
 * Searches the product of two machines, breadth first, for inputs that tell them apart. Gives each
 * such trace, and at the end whether the search was complete.
 */
export function* separate(
  model: Model,
  seeds: Iterable<Pair>,
  search: Search,
): Generator<{ path: Path }, boolean> {
  const novelty = new Novelty(search.strength);
  const queue: Pair[] = [];
  const offer = (pair: Pair): void => {
    const gap = gapBetween(pair.path.step, pair.rival);
    if (gap && novelty.admits(pair.path.step.state + gap, model.suite.generation.features(pair.path.step)))
      queue.push(pair);
  };
  for (const seed of seeds) offer(seed);
  for (const [searched, pair] of queue.entries()) {
    if (searched >= search.mostPairs) return false;
    for (const move of search.moves) {
      const path = model.extend(pair.path, move);
      if (!path) continue;
      const rival = attempt(search.rival, pair.rival, path.input);
      const likeness = rival ? search.compare(path, sent(rival.outputs)) : "differs";
      if (likeness === "differs") yield { path };
      else if (rival && likeness === "same") offer({ path, rival });
    }
  }
  return true;
}
