import { isApplicable } from "../../machines/table/layout.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { edgesFrom, explore } from "./graph.js";

/** The shortest trace to each cell that the scopes reach, shortest first. */
export function shortestTraces(
  model: Model,
  isEnough?: (traces: ReadonlyMap<string, Path>) => boolean,
): Map<string, Path> {
  const { suite, profile, machine } = model;
  const missing = new Set(
    machine.layout.places
      .filter(
        (place) =>
          isApplicable(place) &&
          !model.withheld(place) &&
          !suite.generation.exemption?.(place, profile, machine.options),
      )
      .map(({ id }) => id),
  );
  const traces = new Map<string, Path>();
  const note = (path: Path): void => {
    for (const { id } of path.step.cells) {
      if (!traces.has(id)) traces.set(id, path);
      missing.delete(id);
    }
  };
  const isDone = (): boolean => missing.size === 0 || (isEnough?.(traces) ?? false);
  for (const scope of suite.generation.scopes("smoke", profile)) {
    for (const node of explore(model, scope)) {
      if (!node.parent) note(node);
      for (const edge of edgesFrom(model, node, scope.tests ?? scope.moves)) note(edge);
      if (isDone()) break;
    }
    if (isDone()) break;
  }
  return new Map([...traces].sort(([, a], [, b]) => a.length - b.length));
}
