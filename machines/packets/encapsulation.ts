import { hexOf, lengthOf, numberAt, octetAt } from "../octets/hex.js";

export const ENCAPSULATION_VERSION = 7;
export const IDLE_PROTOCOL = 0;

/** CCSDS 133.1-B-3, 4.1.2. The header has 1, 2, 4 or 8 octets, and the second half of it holds the length. */
export function encodeEncapsulation(protocol: number, header: number, data: string, secondOctet = 0): string {
  const first = hexOf((ENCAPSULATION_VERSION << 5) | (protocol << 2) | Math.log2(header));
  if (header === 1) return first;
  const middle = header > 2 ? hexOf(secondOctet).padEnd(header - 2, "0") : "";
  return first + middle + hexOf(header + lengthOf(data), header / 2) + data;
}

export function decodeEncapsulationHeader(hex: string): { protocol: number; header: number; length: number } {
  const header = 2 ** (octetAt(hex, 0) & 3);
  return {
    protocol: (octetAt(hex, 0) >> 2) & 7,
    header,
    length: header === 1 ? 1 : numberAt(hex, header / 2, header / 2),
  };
}
