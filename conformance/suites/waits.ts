import type { Snapshot } from "../../machines/table/step.js";
import type { Types, Wait } from "../../machines/table/table.js";
import type { Profile } from "../profile/profile.js";
import type { InputClass } from "./contract/generation.js";

export const NEARLY = "wait until just before the deadline";
export const DEADLINE = "wait until the deadline";
export const PARTWAY = "wait part of the time";
export const IDLE = "wait with no timer running";
export const LONG = "wait through several deadlines";

/** The ways to let time pass. `longest` gives the longest timer that could be left running. */
export function waitClasses<T extends Types>(
  profile: Profile,
  tags: readonly string[],
  longest: (at: Snapshot<T>) => number,
): InputClass<T>[] {
  const wait = (ms: number): Wait | undefined =>
    ms >= 1 && Number.isFinite(ms) ? { type: "wait", ms } : undefined;
  const edge = (at: Snapshot<T>, side: number): number => {
    let first = Number.POSITIVE_INFINITY;
    let margin = 0;
    for (const { due, generation } of at.timers) {
      if (due > first) continue;
      margin = Math.max(due === first ? margin : 0, profile.timerToleranceMs * (generation + 1));
      first = due;
    }
    return first - at.now + side * (margin && margin + Math.max(0, side));
  };
  return [
    { label: DEADLINE, tags, weight: 6, make: (at) => wait(edge(at, 1)) },
    {
      label: PARTWAY,
      tags,
      weight: 4,
      make: (at, { pick }) => wait(Math.floor(edge(at, -1) * (pick ? (pick % 97) / 97 : 0.4))),
    },
    { label: NEARLY, tags: [], showsTimers: true, weight: 2, make: (at) => wait(edge(at, -1) - 1) },
    {
      label: IDLE,
      tags: [],
      showsTimers: true,
      weight: 2,
      make: (at) => (at.timers.length ? undefined : wait(longest(at) + profile.timerToleranceMs + 1)),
    },
    {
      label: LONG,
      tags: ["sweep"],
      make: (at) => (at.timers.length ? wait(Math.floor(edge(at, 1) + 2.5 * longest(at))) : undefined),
    },
  ];
}

/** 0: not running; 1: just started; 2: running down. */
export function timerPhase(at: Snapshot<Types>, name: string, initial: number): number {
  const timer = at.timers.find((running) => running.name === name);
  if (!timer) return 0;
  return timer.due - at.now === initial ? 1 : 2;
}
