import type { Place } from "../../machines/table/layout.js";
import type { Step } from "../../machines/table/step.js";
import type { Action, Types } from "../../machines/table/table.js";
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

/** The cells that answer for a step: its own, or the nearest. A step that has none gives one `undefined`. */
export function placesOf(model: Model, step: Step): readonly (Place | undefined)[] {
  const cells = ownCells(model, step);
  if (cells.length === 0) return [model.nearestCell(step)];
  return cells.length === 1 ? cells : [...new Set(cells)];
}

/** The cells that a step passes, as a key. */
export function routeOf({ cells }: Step): string {
  return cells.map(({ id }) => id).join();
}

const actions = new WeakMap<Place, readonly Action<Types>[]>();

/** The actions of all the branches of a cell. */
export function actionsOf(place: Place | undefined): readonly Action<Types>[] {
  if (!place) return [];
  const all = actions.get(place) ?? place.branches.flatMap((branch) => branch.actions);
  actions.set(place, all);
  return all;
}

/** An action's name without its qualifier, so that every Alert is one action. */
export function actionName({ name }: { readonly name: string }): string {
  const bracket = name.indexOf(" [");
  return bracket < 0 ? name : name.slice(0, bracket);
}

/** Whether the value of a decoded field is octets, and not a number or a name. */
export function isOctets(value: unknown): value is string {
  return typeof value === "string" && value.length % 2 === 0 && /^[0-9a-f]*$/.test(value);
}
