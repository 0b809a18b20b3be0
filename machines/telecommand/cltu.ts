import { bitsOf, hexOfBits, inverted } from "../octets/bits.js";
import { hexOf, lengthOf, octetAt } from "../octets/hex.js";
import { memo } from "../octets/memo.js";

export const START = bitsOf("eb90");
export const TAIL = bitsOf("c5c5c5c5c5c5c579");
export const CODEBLOCK_BITS = 64;
export const INFORMATION_OCTETS = 7;

/** x^7 + x^6 + x^2 + 1 (8.5) */
const GENERATOR = 0b1100_0101;
const PARITY = 0x7f;

function remainder(bits: string): number {
  let rest = 0;
  for (const bit of bits) {
    rest = (rest << 1) | Number(bit);
    if (rest > PARITY) rest ^= GENERATOR;
  }
  return rest;
}

/** The bit that each single error's syndrome points to. */
const ERRORS = new Map(
  Array.from({ length: 63 }, (_, at) => [remainder(inverted("0".repeat(63), [at])), at]),
);

/** Seven octets, their complemented parity bits and the filler bit (8.2). */
export function encodeCodeblock(information: string): string {
  const bits = bitsOf(information);
  return bits + bitsOf(hexOf((remainder(`${bits}0000000`) ^ PARITY) << 1));
}

export interface Codeblock {
  readonly errors: "none" | "one" | "more";
  /** After correction. */
  readonly information: string;
}

export const decodeCodeblock = memo((bits: string): Codeblock => {
  const syndrome = remainder(bits.slice(0, 63)) ^ PARITY;
  const wrong = ERRORS.get(syndrome);
  return {
    errors: syndrome === 0 ? "none" : wrong === undefined ? "more" : "one",
    information: hexOfBits(inverted(bits, wrong === undefined ? [] : [wrong]).slice(0, 56)),
  };
});

/** x^8 + x^6 + x^4 + x^3 + x^2 + x + 1 from all ones (8.4.3). It repeats after 255 octets. */
const SEQUENCE = ((): string => {
  const bits = [1, 1, 1, 1, 1, 1, 1, 1];
  while (bits.length < 8 * 255)
    bits.push([0, 1, 2, 3, 4, 6].reduce((sum, tap) => sum ^ (bits.at(tap - 8) ?? 0), 0));
  return hexOfBits(bits.join(""));
})();

/** Randomises, or derandomises, octets that stand at this offset in a CLTU's data. */
export function randomise(data: string, offset: number): string {
  let result = "";
  for (let at = 0; at < lengthOf(data); at++)
    result += hexOf(octetAt(data, at) ^ octetAt(SEQUENCE, (offset + at) % 255));
  return result;
}
