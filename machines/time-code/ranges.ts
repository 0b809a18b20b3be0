import type { Arithmetic } from "../table/arithmetic.js";
import type { TimeCodeOutput } from "./messages.js";

const DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
export const DAY_MS = 86_400_000;

/** Annex A. Any day may end in a leap second. */
export function isInRange(time: TimeCodeOutput, math: Arithmetic): boolean {
  const within = (least: number, value: number, most: number): boolean =>
    math.atMost(least, value) && math.atMost(value, most);
  if (time.type === "cds") return math.less(time.ms, DAY_MS + 1000) && math.less(time.us, 1000);
  if (time.type !== "calendar") return true;
  const { year, month = 1, day = 1, dayOfYear = 1, hour, minute, second, fraction } = time;
  const leapDay = Number(math.mod(year, 4) === 0 && (math.mod(year, 100) !== 0 || math.mod(year, 400) === 0));
  return (
    within(1, year, 9999) &&
    within(1, day, (DAYS[month - 1] ?? 0) + (month === 2 ? leapDay : 0)) &&
    within(1, dayOfYear, 365 + leapDay) &&
    within(0, hour, 23) &&
    within(0, minute, 59) &&
    within(0, second, 60) &&
    /^\d*$/.test(fraction)
  );
}
