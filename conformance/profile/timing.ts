import type { Timer } from "../../machines/table/step.js";
import { type Allowed, atLeast, nearest } from "./parameters.js";
import type { Profile } from "./profile.js";

/** On the real clock, a timer of this many tolerances leaves room to test either side of two expiries. */
const TOLERANCES = 6;
/** On the real clock, a timer lasts for at least this many inputs. */
const RESPONSES = 20;
const LONGEST_REAL_TIMER = 5;
const LONGEST_USEFUL_TIMER = 3_600_000;
/** The suites wish for timers in units of a second, and for few that are longer than ten. */
const SECOND = 1000;
const LONG_WISH = 10 * SECOND;

/** The word of `without` for an adapter that takes longer the longer a wait is. */
export const LONG_WAITS = "longWaits";
/** Tests that last longer than this on the virtual clock, a quarter of an hour, count as long. */
export const LONGEST_USUAL_WAIT = 900_000;

export function isInexact({ timerToleranceMs, timerTolerancePercent, responseMs }: Profile): boolean {
  return Boolean(timerToleranceMs || timerTolerancePercent || responseMs);
}

/** How much before it is due a timer may expire. */
export function earlyBy(
  { timerToleranceMs, timerTolerancePercent = 0 }: Profile,
  { generation, span = 0 }: Pick<Timer, "generation" | "span">,
): number {
  return timerToleranceMs * (generation + 1) + Math.ceil((span * timerTolerancePercent) / 100);
}

/** How much after it is due its outputs may come. Its start may have been late, and so may each one before. */
export function lateBy(profile: Profile, timer: Pick<Timer, "generation" | "span" | "slack">): number {
  const { generation, slack = 0 } = timer;
  return earlyBy(profile, timer) + (profile.responseMs ?? 0) * (generation + 2) + slack;
}

/** Each input takes the response time, so a timer is made to outlast a thousand of them if it can be. */
function outlasting(responseMs: number, allowed: Allowed, wanted: number): number {
  const longest = nearest(allowed, Number.MAX_SAFE_INTEGER);
  const factor = Math.max(1, Math.min(responseMs, Math.floor(longest / LONG_WISH)));
  const least = factor * SECOND;
  return wanted < least ? Math.max(least, factor * wanted) : wanted;
}

/** The length that a timer gets in a test, of those allowed. Timers keep their ratios where they can. */
export function timerFor(profile: Profile, allowed: Allowed, wanted: number): number {
  const { clock, timerToleranceMs: tolerance, responseMs = 0 } = profile;
  // Without `wait` the implementation's own timers still run, and must not fire during a test.
  if (clock === "none") return atLeast(allowed, LONGEST_USEFUL_TIMER);
  if (clock === "real") {
    const seconds = Math.min(Math.max(wanted / SECOND, 1), LONGEST_REAL_TIMER);
    const unit = TOLERANCES * Math.max(tolerance, 1) + RESPONSES * responseMs;
    return atLeast(allowed, Math.ceil(seconds * unit));
  }
  const length = responseMs > 0 ? outlasting(responseMs, allowed, wanted) : wanted;
  return atLeast(allowed, Math.max(1, 20 * Math.max(tolerance, responseMs), nearest(allowed, length)));
}
