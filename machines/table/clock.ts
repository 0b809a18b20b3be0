import type { Place } from "./layout.js";
import type { Step, Timer } from "./step.js";
import type { Timeout } from "./table.js";

/** Moves to the next deadline within the wait and gives the timers due then, or ends the wait. */
export function advance(step: Step): Timer[] {
  let next = Number.POSITIVE_INFINITY;
  for (const timer of step.timers) if (timer.due < next) next = timer.due;
  step.now = Math.min(next, step.until);
  return next > step.until ? [] : step.timers.filter((timer) => timer.due === next);
}

/**
 * Timers due together may expire in any order. Those that meet the same cell are taken to commute,
 * so only the order of cells is a choice. Where some lead to another state, one of them is the
 * `ending`: it comes last, and all that the others did before it is optional.
 */
export function inOrder(
  step: Step,
  due: readonly Timer[],
  placeOf: (timer: Timer) => Place | undefined,
): { timers: Timer[]; ending?: Timer } {
  const groups = new Map<Place | undefined, Timer[]>();
  const endings: Timer[] = [];
  for (const timer of due) {
    const place = placeOf(timer);
    if (place?.branches.some(({ next }) => next && next !== place.state)) endings.push(timer);
    else if (!groups.get(place)?.push(timer)) groups.set(place, [timer]);
  }
  const timers: Timer[] = [];
  for (const left = [...groups.values()]; left.length > 0; )
    timers.push(...left.splice(step.choose(left.length), 1).flat());
  const ending = endings[step.choose(endings.length)];
  return { timers: ending ? [...timers, ending] : timers, ending };
}

export function timeoutOf(timer: Timer): Timeout {
  return { type: "timeout", timer: timer.name };
}

export function expire(step: Step, timer: Timer): Timeout {
  step.cancelTimer(timer.name);
  step.generation = timer.generation + 1;
  step.expiredAt = step.now;
  return timeoutOf(timer);
}
