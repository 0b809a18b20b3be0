import { hexOf, lengthOf, octetAt } from "./hex.js";
import { memoOfLong } from "./memo.js";

/** The CRC with polynomial x⁸ + x² + x + 1, for a given preset and order of bits. */
export function crc8(preset: number, reflected: boolean): (hex: string) => number {
  const table = Uint8Array.from({ length: 256 }, (_, octet) => {
    let register = octet;
    for (let bit = 0; bit < 8; bit++) {
      if (reflected) register = register & 1 ? (register >> 1) ^ 0xe0 : register >> 1;
      else register = register & 0x80 ? (register << 1) ^ 0x07 : register << 1;
    }
    return register;
  });
  return memoOfLong((hex) => {
    let register = preset;
    for (let index = 0; index < lengthOf(hex); index++) register = table[register ^ octetAt(hex, index)] ?? 0;
    return register;
  });
}

export function withCrc8(crc: (hex: string) => number, hex: string): string {
  return hex + hexOf(crc(hex));
}
