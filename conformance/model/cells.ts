import type { Place } from "../../machines/table/layout.js";
import type { Step } from "../../machines/table/step.js";
import type { Model } from "./model.js";

/** What is wrong with an output: its index among those expected, and the field or kind of difference. */
interface Wrong {
  readonly expected?: number;
  readonly field?: string;
  readonly kind?: string;
}

/** The cells of a step, without the report that follows every input. */
export function ownCells(model: Model, step: Step): readonly Place[] {
  const poll = model.suite.table.poll?.type;
  return poll && step.cells.length > 1 ? step.cells.filter(({ row }) => row.on !== poll) : step.cells;
}

/** The one cell of a step that answers for a difference in its outputs. */
export function blamed(model: Model, step: Step, difference?: Wrong): Place | undefined {
  const cells = ownCells(model, step);
  if (cells.length < 2) return cells[0] ?? model.nearestCell(step);
  const { expected = -1, field, kind } = difference ?? {};
  const source = step.cells[step.marks.findLastIndex((mark) => mark <= expected)];
  return (
    model.suite.judging.blame?.(cells, field ?? kind) ?? cells.find((place) => place === source) ?? cells[0]
  );
}
