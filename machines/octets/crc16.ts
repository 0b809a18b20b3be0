import { hexOf, lengthOf, octetAt } from "./hex.js";
import { memoOfLong } from "./memo.js";

const TABLE = Uint16Array.from({ length: 256 }, (_, octet) => {
  let register = octet << 8;
  for (let bit = 0; bit < 8; bit++) register = register & 0x8000 ? (register << 1) ^ 0x1021 : register << 1;
  return register;
});

/** Polynomial 0x1021, preset to ones, not reflected. Octets that end in their own CRC give 0. */
export const crc16 = memoOfLong((hex) => {
  let register = 0xffff;
  for (let index = 0; index < lengthOf(hex); index++) {
    register = ((register << 8) & 0xffff) ^ (TABLE[(register >> 8) ^ octetAt(hex, index)] ?? 0);
  }
  return register;
});

export function withCrc16(hex: string): string {
  return hex + hexOf(crc16(hex), 2);
}
