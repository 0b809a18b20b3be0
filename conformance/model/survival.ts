import type { Message } from "../../machines/table/table.js";
import type { Parameters } from "../profile/parameters.js";
import type { Delivery } from "../suites/contract/families.js";
import type { Model } from "./model.js";
import { isRequired } from "./observed.js";
import type { Path } from "./path.js";

/** Once the state is unknown, any input might lead to a cell that the profile is without. */
function hasWithheldCells(model: Model): boolean {
  return (
    model.profile.without.length > 0 && model.machine.layout.places.some((place) => model.withheld(place))
  );
}

/**
 * Marks a step whose result the standard leaves open, if its input came over the link. The state is unknown from
 * then on, so only arrivals and waits can follow.
 */
export function markSurvival(model: Model, before: Path, path: Path): void {
  const { step, input } = path;
  const isArrival = model.families.arrivals.includes(input.type);
  step.unjudged = before.survival ?? step.unjudged;
  const canCome = before.survival ? isArrival || input.type === "wait" : isArrival && !before.step.unjudged;
  if (!canCome || hasWithheldCells(model)) return;
  path.survival = step.unjudged;
  step.outputs = [];
}

/** The parts that are left when `data` is made of some of them, if it can be. */
function without(parts: readonly string[], data: string): readonly string[] | undefined {
  if (data === "") return parts;
  for (const part of new Set(parts)) {
    if (part === "" || !data.startsWith(part)) continue;
    const left = without(parts.toSpliced(parts.indexOf(part), 1), data.slice(part.length));
    if (left) return left;
  }
  return undefined;
}

function dataOf({ type, field }: Delivery, output: Message): string {
  const data = output.type === type ? (output as unknown as Parameters)[field] : undefined;
  return String(data ?? "").toLowerCase();
}

/** The data that has arrived in a trace, and that the table has not delivered. */
function undelivered(delivery: Delivery, path: Path): readonly string[] {
  let parts: readonly string[] = [];
  for (const { parent, input, step } of path.steps()) {
    if (parent) parts = [...parts, ...delivery.partsOf(input, parent.step)];
    for (const output of step.outputs.filter(isRequired))
      parts = without(parts, dataOf(delivery, output)) ?? parts;
  }
  return parts;
}

/** The indices of the outputs that deliver data which never arrived, or which was delivered before. */
export function wrongDeliveries(model: Model, path: Path, outputs: readonly Message[]): number[] {
  const { delivery } = model.families;
  if (!delivery || !outputs.some(({ type }) => type === delivery.type)) return [];
  const parts = undelivered(delivery, path);
  return outputs.flatMap((output, at) => (without(parts, dataOf(delivery, output)) ? [] : at));
}
