import { Novelty } from "../generate/novelty.js";
import { placesOf } from "../model/cells.js";
import type { Move, Path } from "../model/path.js";
import { Occasion } from "./course.js";
import type { Experiments } from "./experiments.js";
import type { Fault } from "./fault.js";
import { spread } from "./records.js";
import { holds } from "./trigger.js";

const STARTS = 6;
const MOST_NODES = 400;
const TRIES_FOR_EACH_CELL = 3;

/**
 * Traces that bring a fault's trigger into cells where no test has had it. The plan tries a corner in a
 * few cells only, and a fault that shows there is likely to lie in the others too.
 */
export function tracesToOtherCells({ model, moves }: Experiments, fault: Fault): Path[] {
  const condition = fault.trigger.filter(({ fact }) => fact.role !== "cell");
  const seen = spread(fault.occasions, STARTS).filter(({ path }) => path.parent && path.move);
  if (condition.length === 0 || fault.isFatal || fault.rate || fault.deviation.kind === "interference")
    return [];
  const { features, identifiers } = model.suite.generation;
  const tried = [...new Set([...seen.map(({ path }) => path.move as Move), ...moves])];
  const novelty = new Novelty(2);
  const queue = seen.map(({ path }) => path.parent as Path);
  const counts = new Map<string, number>();
  const traces: Path[] = [];
  for (const node of queue) {
    for (const edge of tried.flatMap((move) => model.extend(node, move) ?? [])) {
      const places = placesOf(model, edge.step).filter((place) =>
        holds(condition, new Occasion(undefined, edge, edge.step, place)),
      );
      const shown = [...features(edge.step), places.length];
      if (queue.length < MOST_NODES && novelty.admits(edge.step.state, shown)) queue.push(edge);
      const occasion = places.length > 0 && fault.occasionsIn(undefined, edge, edge.step)[0];
      const cell = occasion && fault.cellAt(occasion);
      if (!cell || fault.witnesses.has(cell)) continue;
      const count = counts.get(cell) ?? 0;
      counts.set(cell, count + 1);
      // Later visits are spaced out, so that they differ from the first.
      if (Number.isInteger(Math.log2(count + 1) / 2) && count < 4 ** TRIES_FOR_EACH_CELL)
        traces.push(model.run(edge, identifiers[traces.length % identifiers.length] ?? []));
    }
  }
  return traces.sort((a, b) => a.length - b.length);
}
