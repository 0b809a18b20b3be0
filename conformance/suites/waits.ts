import type { Snapshot } from "../../machines/table/step.js";
import type { Types, Wait } from "../../machines/table/table.js";
import type { Random } from "../base/random.js";
import type { Profile } from "../profile/profile.js";
import { earlyBy, lateBy } from "../profile/timing.js";
import type { InputClass, Level, Script } from "./contract/generation.js";

export const NEARLY = "wait until just before the deadline";
export const DEADLINE = "wait until the deadline";
export const PARTWAY = "wait part of the time";
export const IDLE = "wait with no timer running";
export const EXACTLY = "wait for a given time";
export const SEVERAL = "wait through a given number of deadlines";
export const LONG = "wait through several deadlines";

/** The ways to let time pass. `longest` gives the longest timer that could be left running. */
export function waitClasses<T extends Types>(
  profile: Profile,
  tags: readonly string[],
  longest: (at: Snapshot<T>) => number,
): InputClass<T>[] {
  const wait = (ms: number): Wait | undefined =>
    ms >= 1 && Number.isFinite(ms) ? { type: "wait", ms } : undefined;
  const beforeFirst = ({ timers, now }: Snapshot<T>): number =>
    Math.min(...timers.map((timer) => timer.due - earlyBy(profile, timer))) - now;
  const pastFirst = ({ timers, now }: Snapshot<T>): number => {
    const first = Math.min(...timers.map(({ due }) => due));
    const margin = Math.max(0, ...timers.map((timer) => (timer.due === first ? lateBy(profile, timer) : 0)));
    return first - now + (margin && margin + 1);
  };
  const outlast = (span: number): number => span + lateBy(profile, { generation: 0, span }) + 1;
  return [
    { label: DEADLINE, tags, weight: 6, stretches: true, make: (at) => wait(pastFirst(at)) },
    {
      label: PARTWAY,
      tags,
      weight: 4,
      make: (at, { pick }) => wait(Math.floor(beforeFirst(at) * (pick ? (pick % 97) / 97 : 0.4))),
    },
    { label: NEARLY, tags: [], showsTimers: true, weight: 2, make: (at) => wait(beforeFirst(at) - 1) },
    {
      label: IDLE,
      tags: [],
      showsTimers: true,
      weight: 2,
      make: (at) => (at.timers.length ? undefined : wait(outlast(longest(at)))),
    },
    { label: EXACTLY, tags: [], weight: 0, make: (_, { pick }) => wait(pick) },
    {
      label: SEVERAL,
      tags: [],
      weight: 0,
      stretches: true,
      // It is meant for a timer that has just been started, and that each expiry starts again.
      make: (at, { pick }) => wait(pick * pastFirst(at)),
    },
    {
      label: LONG,
      tags: ["sweep"],
      stretches: true,
      make: (at) => (at.timers.length ? wait(Math.floor(pastFirst(at) + 2.5 * longest(at))) : undefined),
    },
  ];
}

/** 0: not running; 1: just started; 2: running down. */
export function timerPhase(at: Snapshot<Types>, name: string, initial: number): number {
  const timer = at.timers.find((running) => running.name === name);
  if (!timer) return 0;
  return timer.due - at.now === initial ? 1 : 2;
}

/** Up to this many expiries are counted through. The exhaustive level counts through a further type's worth. */
const MOST_COUNTED = { standard: 2 ** 8 + 1, exhaustive: 2 ** 16 };
/** Of a larger limit, only this many are seen to be allowed. */
const FIRST_FEW = 18;

/** Lets a timer expire until a count has passed this limit. */
export function expiriesPast<T extends Types>(limit: number, level: Level): Script<T> {
  const isCounted =
    limit <= MOST_COUNTED.standard || (level === "exhaustive" && limit === MOST_COUNTED.exhaustive);
  const count = isCounted ? limit - 2 : FIRST_FEW;
  const atOnce = count > MOST_COUNTED.standard ? 128 : 16;
  return [
    { repeat: [{ label: SEVERAL, pick: atOnce }], most: Math.floor(count / atOnce) },
    { repeat: [DEADLINE], most: (count % atOnce) + 4 },
  ];
}

/** A wait of a random length, of the order of this timer's. */
export function rawWait(random: Random, timerMs: number): Wait {
  const ms = random.oneIn(3) ? timerMs : random.between(1, Math.ceil(1.3 * timerMs));
  return { type: "wait", ms };
}
