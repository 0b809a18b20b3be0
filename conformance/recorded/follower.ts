import type { Entry } from "./entries.js";

/** Why no conforming implementation could have produced a line. */
export interface Objection {
  readonly summary: string;
  /** The cells that the last input passed, and their clauses. */
  readonly cells: readonly { readonly id: string; readonly clause: string }[];
  readonly allowed: readonly string[];
}

/** Follows a log, keeping every state that fits. */
export interface Follower {
  /** How many outputs or replies have been held against the machine. */
  readonly judged: number;
  /** Why some lines were not judged, each with the number of such lines. */
  readonly gaps: ReadonlyMap<string, number>;
  take(entry: Entry): Objection | undefined;
}

export function count(gaps: Map<string, number>, reason: string): undefined {
  gaps.set(reason, (gaps.get(reason) ?? 0) + 1);
  return undefined;
}
