import type { Step } from "../../machines/table/step.js";
import { blamed, placesOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Course, Occasion } from "./course.js";
import type { Deviation } from "./fault.js";
import { siteOf } from "./symptoms.js";

/** The occasions in a step at which a deviation could happen. */
export function occasionsFor(
  model: Model,
  deviation: Deviation,
  before: Course | undefined,
  path: Path,
  step: Step,
): Occasion[] {
  const at = (place: Occasion["place"]): Occasion => new Occasion(before, path, step, place);
  if (deviation.kind === "leftover") return path.parent ? [] : [at(undefined)];
  if (deviation.kind === "symptom") {
    const site = siteOf(model, deviation, step, path.parameters);
    return site ? [at(site.place)] : [];
  }
  if (!path.parent) return [];
  if (deviation.kind !== "patch") return [at(blamed(model, step))];
  return placesOf(model, step)
    .filter((place) => deviation.concerns?.(place) ?? true)
    .map(at);
}
