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

const latestOf = ({ due, slack = 0 }: Timer): number => due + slack;

/** The last moment of the wait up to which it may be that no timer expires. */
export function horizonOf({ timers, until }: Step): number {
  return Math.min(until, ...timers.map(latestOf));
}

/** As `advance`, for timers with slack: any that can be the next is a choice, and so is none if none must be. */
export function advanceLoosely(step: Step): Timer | undefined {
  const horizon = horizonOf(step);
  const candidates = step.timers.filter(({ due }) => due <= horizon).sort((a, b) => a.due - b.due);
  const mayEnd = step.timers.every((timer) => latestOf(timer) > step.until);
  const next = candidates[step.choose(candidates.length + Number(mayEnd))];
  step.now = next ? Math.max(step.now, next.due) : step.until;
  step.slack = next ? horizon - step.now : 0;
  return next;
}

export function timeoutOf(timer: Timer): Timeout {
  return { type: "timeout", timer: timer.name };
}

export function expire(step: Step, timer: Timer): Timeout {
  step.cancelTimer(timer.name);
  step.generation = timer.generation + 1;
  if (step.span !== undefined) step.span = timer.span ?? 0;
  return timeoutOf(timer);
}
