import { layOut } from "../../machines/table/layout.js";
import { choice, list } from "../base/loose.js";
import { check, type Source } from "../base/schema.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { profileSchema } from "../profile/schema.js";
import { LONG_WAITS } from "../profile/timing.js";
import { type Suite, suiteFor } from "./suite.js";

export function omissibleWords(suite: Suite): string[] {
  const { places, rows } = layOut(suite.table);
  return [
    ...new Set([
      ...Object.keys(suite.wire.requests),
      ...Object.keys(suite.wire.outputs),
      ...suite.claims.omissible,
      ...(rows.some(({ on }) => on === "timeout") ? [LONG_WAITS] : []),
      ...rows.map((row) => row.event),
      ...Object.keys(suite.table.states),
      ...places.map((place) => place.id),
    ]),
  ];
}

/** The features that a profile lists can change which values are legal, so they are read first. */
function suiteWith(suite: Suite, value: unknown): Suite {
  const [, listed] = Object.entries(value ?? {}).find(([key]) => key.trim().toLowerCase() === "with") ?? [];
  const features = list(choice(suite.claims.optional)).safeParse(listed).data ?? [];
  return suiteFor(suite, resolveProfile({ with: features }));
}

export function readProfile(general: Suite, value: unknown, source: Source): ProfileText {
  const suite = suiteWith(general, value);
  const schema = profileSchema({ ...suite.claims, omissible: omissibleWords(suite) });
  return check(schema, value ?? {}, source);
}
