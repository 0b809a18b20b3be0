import { hexOf, numberAt } from "../../machines/octets/hex.js";
import { upTo } from "./scripts.js";

/**
 * The octets that make a CRC of this size all zeros, and those that make it all ones. `checkWith` gives the CRC
 * for a value of as many free octets. A CRC is linear, so one try for each bit is enough.
 */
export function forExtremeChecks(size: number, checkWith: (free: string) => string): string[] {
  const checkOf = (free: number): number => numberAt(checkWith(hexOf(free, size)), 0, size);
  const base = checkOf(0);
  const pivots = new Map<number, { change: number; free: number }>();
  const reduced = (wanted: number, bits: number): { change: number; free: number } => {
    const pivot = pivots.get(Math.clz32(wanted));
    return pivot ? reduced(wanted ^ pivot.change, bits ^ pivot.free) : { change: wanted, free: bits };
  };
  for (const bit of upTo(8 * size)) {
    const row = reduced(checkOf(1 << bit) ^ base, 1 << bit);
    if (row.change !== 0) pivots.set(Math.clz32(row.change), row);
  }
  const solutions = [0, 256 ** size - 1].map((target) => reduced(target ^ base, 0));
  return solutions.filter(({ change }) => change === 0).map(({ free }) => hexOf(free, size));
}

/** User data with which the check value that ends a packet is all zeros, and all ones. */
export function dataForExtremeChecks(size: number, encode: (data: string) => string): string[] {
  const lead = "c3";
  return forExtremeChecks(size, (free) => encode(lead + free).slice(-2 * size)).map((free) => lead + free);
}
