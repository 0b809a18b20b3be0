import type { Profile } from "../../../profile/profile.js";
import { actions } from "./actions.js";
import { common } from "./common.js";
import { formats } from "./formats.js";
import type { Row } from "./kinds.js";

/** Sorts as the standard numbers its clauses. */
const keyOf = ({ clause }: Row): string => clause.replace(/\d+/g, (number) => number.padStart(2, "0"));

export function requirements(profile: Profile): Row[] {
  const rows = [...common(profile), ...formats(profile), ...actions(profile)];
  return rows.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}
