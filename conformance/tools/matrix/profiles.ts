import { type ProfileText, resolveProfile } from "../../profile/resolve.js";
import type { Suite } from "../../suites/suite.js";

/** Profiles under which further requirements apply, beyond those with one optional feature. */
const FURTHER: Readonly<Record<string, readonly ProfileText[]>> = {
  "rmap-target": [{ characteristics: { commands: ["write", "read"] } }],
};

/** Between them, these make every requirement apply. */
export function profilesFor({ table, claims }: Suite): ProfileText[] {
  return [{}, ...claims.optional.map((feature) => ({ with: [feature] })), ...(FURTHER[table.name] ?? [])];
}

/** The editions that have requirements of their own. */
export function editionsOf({ claims }: Suite): ("ecss" | "ccsds")[] {
  const [ecss, ccsds] = (["ecss", "ccsds"] as const).map((edition) =>
    claims.standard(resolveProfile({ edition })),
  );
  return ecss === ccsds ? ["ecss"] : ["ecss", "ccsds"];
}
