import type { Step, Timer } from "./step.js";
import type { Timeout } from "./table.js";

/** Moves to the next deadline within the wait and gives the timers due then, or ends the wait. */
export function advance(step: Step): Timer[] {
  let next = Number.POSITIVE_INFINITY;
  for (const timer of step.timers) if (timer.due < next) next = timer.due;
  step.now = Math.min(next, step.until);
  return next > step.until ? [] : step.timers.filter((timer) => timer.due === next);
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
