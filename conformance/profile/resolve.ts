import type { Profile } from "./profile.js";

/** A profile as it is written, before defaults. */
export type ProfileText = Partial<Profile>;

/** Later profiles override earlier ones key by key, inside maps too. */
export function resolveProfile(...texts: readonly ProfileText[]): Profile {
  const merged = <K extends "parameters" | "limits" | "readings" | "characteristics">(key: K): Profile[K] =>
    Object.assign({}, ...texts.map((text) => text[key]));
  const all: ProfileText = Object.assign({}, ...texts);
  return {
    edition: "ecss",
    clock: "virtual",
    timerToleranceMs: all.clock === "real" ? 100 : 0,
    without: [],
    with: [],
    byAdapter: [],
    restartEachTest: false,
    ...all,
    parameters: merged("parameters"),
    limits: merged("limits"),
    readings: merged("readings"),
    ...(all.characteristics !== undefined && { characteristics: merged("characteristics") }),
  };
}
