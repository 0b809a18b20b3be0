import type { Snapshot } from "../../machines/table/step.js";
import type { Types } from "../../machines/table/table.js";
import type { Repeat, Script } from "./contract/generation.js";

export function onlyIf<T extends Types>(
  holds: (at: Snapshot<T>) => boolean,
  ...repeat: Script<T>
): Repeat<T> {
  return { repeat, most: 1, while: holds };
}

export function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

export function upTo(count: number): number[] {
  return [...Array(count).keys()];
}

/** One class, so many times. */
export function times<T extends Types>(most: number, ...repeat: Script<T>): Repeat<T> {
  return { repeat, most };
}
