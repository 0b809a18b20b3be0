import type { TimeCode } from "../../../../machines/time-code/messages.js";
import type { Need, Requirement } from "../../contract/requirements.js";

/** The events of codes that are not valid. */
export const REFUSING = ["E3", "E5", "E6", "E7", "E9", "E11", "E12", "E14"];

const BINDS_ENCODER = "It binds whoever builds the code, and the profile does not list validation under with";

function ofValidCodes(need: Need<TimeCode>): Need<TimeCode>[] {
  if (need.cells === undefined) return [need];
  const events = need.cells.split(" ").filter((event) => !REFUSING.includes(event));
  return events.length > 0 ? [{ ...need, cells: events.join(" ") }] : [];
}

/** The row as it binds a decoder that may make anything of an invalid code. */
export function withoutValidation(row: Requirement<TimeCode>): Requirement<TimeCode> {
  const needs = row.needs.flatMap(ofValidCodes);
  return { ...row, needs, untestable: row.untestable ?? (needs.length > 0 ? undefined : BINDS_ENCODER) };
}
