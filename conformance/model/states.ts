import type { Snapshot } from "../../machines/table/step.js";

export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  for (const key in left) if (!isSame(left[key], right[key])) return false;
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
  return true;
}

/** Cheaper than comparing long queues, and mostly enough. */
function differInScalars(a: object, b: object): boolean {
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  for (const key in left) if (left[key] !== right[key] && typeof left[key] !== "object") return true;
  return false;
}

export function isSameState(a: Snapshot, b: Snapshot): boolean {
  if (a.state !== b.state || differInScalars(a.vars, b.vars)) return false;
  return isSame(a.timers, b.timers) && isSame(a.vars, b.vars);
}
