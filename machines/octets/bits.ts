import { hexOf, lengthOf, octetAt } from "./hex.js";

const OCTETS = Array.from({ length: 256 }, (_, value) => value.toString(2).padStart(8, "0"));

/** Octets as a string of 0 and 1, most significant bit first. */
export function bitsOf(hex: string): string {
  let bits = "";
  for (let at = 0; at < lengthOf(hex); at++) bits += OCTETS[octetAt(hex, at)];
  return bits;
}

/** The last octet is filled with zeros. */
export function hexOfBits(bits: string): string {
  let hex = "";
  for (let at = 0; at < bits.length; at += 8)
    hex += hexOf(Number.parseInt(bits.slice(at, at + 8).padEnd(8, "0"), 2));
  return hex;
}

export function inverted(bits: string, places: readonly number[]): string {
  return places.reduce(
    (all, at) => all.slice(0, at) + (all[at] === "0" ? "1" : "0") + all.slice(at + 1),
    bits,
  );
}

/** In how many places `bits` differs from the end of `pattern`. */
export function distance(bits: string, pattern: string): number {
  let count = 0;
  for (let at = 1; at <= bits.length; at++)
    if (bits[bits.length - at] !== pattern[pattern.length - at]) count += 1;
  return count;
}
