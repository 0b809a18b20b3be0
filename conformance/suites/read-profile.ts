import { layOut } from "../../machines/table/layout.js";
import { check, type Source } from "../base/schema.js";
import type { ProfileText } from "../profile/resolve.js";
import { profileSchema } from "../profile/schema.js";
import type { Suite } from "./suite.js";

export function omissibleWords(suite: Suite): string[] {
  const { places, rows } = layOut(suite.table);
  return [
    ...new Set([
      ...Object.keys(suite.wire.requests),
      ...Object.keys(suite.wire.outputs),
      ...suite.claims.omissible,
      ...rows.map((row) => row.event),
      ...Object.keys(suite.table.states),
      ...places.map((place) => place.id),
    ]),
  ];
}

export function readProfile(suite: Suite, value: unknown, source: Source): ProfileText {
  const schema = profileSchema({ ...suite.claims, omissible: omissibleWords(suite) });
  return check(schema, value ?? {}, source);
}
