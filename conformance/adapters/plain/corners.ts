import type { Request } from "./adapter.js";

export const KIND = {
  leak: "A leak on each round of a cycle",
  narrow: "A count or length in too few bits",
  clock: "A clock that wraps",
  inFlight: "A parameter changed in flight",
  lookalike: "Data that looks like protocol",
  special: "A value that is special",
  smallLength: "A small value of a length field",
  notJudged: "Input whose result is not judged",
  unchecked: "Field not checked",
  replaced: "What must be discarded replaces what is kept",
  edge: "A legal edge",
  action: "An action added or dropped",
} as const;

/** Rounds are numbered from 1. */
export function rounds(count: number, round: (number: number) => Request[]): Request[] {
  return Array.from({ length: count }, (_, index) => round(index + 1)).flat();
}

/** Builds with each two octets in turn, since one pair gives any 16-bit check value. */
export function endingIn(tail: string, build: (twoOctets: string) => string): string {
  for (let value = 0; value <= 0xffff; value++) {
    const hex = build(value.toString(16).padStart(4, "0"));
    if (hex.endsWith(tail)) return hex;
  }
  throw new Error(`nothing that was built ends in ${tail}`);
}
