import { isApplicable, type Place } from "../../machines/table/layout.js";
import type { Fault } from "../diagnose/fault.js";
import { OTHER_SHARDS } from "../generate/selection.js";
import type { Model } from "../model/model.js";
import type { Report } from "../report/format.js";
import { behindFinding, obscuredBy } from "../report/verdict.js";
import type { Evidence } from "./evidence.js";

export interface CellResult {
  readonly status: Report["cells"][string];
  readonly reason?: string;
}

/** What a run knows that bears on its cells. */
export interface Circumstances {
  readonly evidence: Evidence;
  /** The cells that have a finding. */
  readonly faulty: ReadonlySet<string>;
  readonly selected?: ReadonlySet<string>;
  /** The id of the finding that stands for a fault. */
  idOf(fault: Fault): string | undefined;
}

const untested = (reason: string): CellResult => ({ status: "untested", reason });

/** The result of a cell that the profile keeps from being tested, if it does. */
function withheldFrom(model: Model, place: Place): CellResult | undefined {
  const input = place.row.on === "timeout" ? "wait" : place.row.on;
  if (input === "wait" && model.profile.clock === "none") return untested("the profile has no clock");
  const word = model.withheld(place) ?? model.lacks({ type: input });
  if (!word) return undefined;
  const status = model.omissions.costsVerdict(word) ? "untested" : "notApplicable";
  return { status, reason: model.omissions.reasonFor(word) };
}

function notReached({ profile }: Model): string {
  const limits = [
    ...profile.without.map((item) => `without ${item}`),
    ...(profile.clock === "none" ? ["no clock"] : []),
    ...Object.keys(profile.parameters).map((name) => `its ${name}`),
  ];
  return `the search found no input that leads there under the profile (${limits.join(", ") || "its readings"})`;
}

function withoutEvidence(model: Model, place: Place, { planned }: Evidence): CellResult {
  const avoided = model.suite.generation.avoidable?.(place, model.profile);
  if (avoided) return { status: "notApplicable", reason: avoided };
  return untested(planned.has(place.id) ? "no test that reaches it could be judged" : notReached(model));
}

/** A cell passes only if it was seen to behave, and every need that the plan holds for it was met. */
export function resultOf(
  model: Model,
  place: Place,
  { evidence, faulty, selected, idOf }: Circumstances,
): CellResult {
  if (faulty.has(place.id)) return { status: "fail" };
  if (!isApplicable(place)) return { status: "notApplicable" };
  const obstacle = evidence.obstacles.get(place.id);
  const exemption = model.suite.generation.exemption?.(place, model.profile, model.machine.options);
  if (exemption && !evidence.has(place) && typeof obstacle !== "object") return exemption;
  const withheld = withheldFrom(model, place);
  if (withheld) return withheld;
  if (selected && !selected.has(place.id)) return untested("--only leaves it out");
  if (typeof obstacle === "string") return untested(obstacle);
  if (obstacle) return untested(behindFinding(idOf(obstacle)));
  const isShared = evidence.shared.has(place.id);
  if (!evidence.has(place) && !isShared) return withoutEvidence(model, place, evidence);
  const unseen = model.obscured.get(place.id);
  if (unseen) return untested(obscuredBy(unseen));
  return isShared ? untested(OTHER_SHARDS) : { status: "pass" };
}
