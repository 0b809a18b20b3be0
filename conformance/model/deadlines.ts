import type { Expiry, Snapshot, Step, Timer } from "../../machines/table/step.js";
import type { Profile } from "../profile/profile.js";
import { earlyBy, lateBy } from "../profile/timing.js";

export const NEAR_DEADLINE = "the step ends within the timer tolerance of a deadline";
const RACE = "two timers are so close that either may expire first";
const DRIFTED = "a timer has been restarted so often that it may be late by its whole length";
/** Up to here a longer wait is worth trying, since the retries may run out in it. */
const FEW_RESTARTS = 16;

function hasDrifted(profile: Profile, timer: Timer): boolean {
  const { generation, span = 0 } = timer;
  return generation > FEW_RESTARTS && lateBy(profile, timer) * (generation + 1) >= span;
}

/** The first moment after the step by which each timer that may have expired in it surely has. */
export function clearOfDeadlines(profile: Profile, { timers, expiries, now }: Step): number {
  const near = timers.filter((timer) => timer.due - earlyBy(profile, timer) <= now);
  const all = [...near, ...expiries.map(({ timer }) => timer)];
  return Math.max(now, ...all.map((timer) => timer.due + lateBy(profile, timer) + 1));
}

/** Timers that are due together are left out: the table itself takes those in any order. */
function mayOvertake(profile: Profile, first: Timer, second: Timer): boolean {
  if (second.name === first.name || second.due <= first.due) return false;
  return second.due - earlyBy(profile, second) <= first.due + lateBy(profile, first);
}

/** Expiries that meet the same cell, and stop no other timer, commute. */
function hasRace(profile: Profile, expiries: readonly Expiry[]): boolean {
  return expiries.some((first, at) => {
    const isInConflict = (second: Expiry): boolean =>
      second.place !== first.place || second.stopped.some(({ name }) => name === first.timer.name);
    const rivals = expiries.slice(at + 1).filter(isInConflict);
    const all = [...first.stopped, ...rivals.map(({ timer }) => timer)];
    return all.some((second) => mayOvertake(profile, first.timer, second));
  });
}

/** Why a step could go otherwise for an implementation whose time is as inexact as its profile says. */
export function doubtAboutTime(profile: Profile, before: Snapshot, step: Step): string | undefined {
  const isWait = step.input.type === "wait";
  if (!isWait && !profile.responseMs) return undefined;
  if (!isWait && before.timers.some((timer) => timer.due - earlyBy(profile, timer) <= step.now))
    return "a timer may expire before the input is taken";
  if (step.timers.some((timer) => hasDrifted(profile, timer))) return DRIFTED;
  if (clearOfDeadlines(profile, step) > step.now) return NEAR_DEADLINE;
  return hasRace(profile, step.expiries) ? RACE : undefined;
}
