import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Level, Scope, Script } from "../contract/generation.js";

/** What differs between the scopes of the two TEPs. */
export interface Side<T extends Types> {
  readonly opening: Script<T>;
  /** Moves the window on until its start is this number. */
  advanceTo(start: number): Script<T>;
  /** Leaves room for one or two packets in the window. */
  readonly fill: Script<T>;
  /** Each leaves packets late in their retries. */
  readonly nearLimit: readonly Script<T>[];
  window(at: Snapshot<T>): number[];
  all(at: Snapshot<T>): number[];
  readonly byTraffic: Script<T>;
}

/** Makes scopes of the traffic on an open channel, a few steps deep from where a prologue leads. */
export function trafficScope<T extends Types>(
  side: Side<T>,
  level: Level,
  base: Parameters,
): (name: string, wish: Parameters, prologue: Script<T>, depth: number) => Scope<T> {
  const deep = level === "exhaustive";
  return (name, wish, prologue, depth) => ({
    name,
    parameters: [{ ...base, ...wish }],
    prologue: [...side.opening, ...prologue],
    moves: "traffic",
    features: (at) => (at.state === "OPEN" ? side.window(at) : []),
    strength: deep ? 2 : 1,
    depth: deep ? depth + 1 : depth,
    identifiers: [side.byTraffic],
  });
}
