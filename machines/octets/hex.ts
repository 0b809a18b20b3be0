const PAIRS = Array.from({ length: 256 }, (_, octet) => octet.toString(16).padStart(2, "0"));
const NIBBLES = new Uint8Array(128);
for (let value = 0; value < 16; value++) {
  NIBBLES[value.toString(16).charCodeAt(0)] = value;
  NIBBLES[value.toString(16).toUpperCase().charCodeAt(0)] = value;
}

export function isHex(text: string): boolean {
  return text.length % 2 === 0 && !/[^0-9a-fA-F]/.test(text);
}

/** The octet at `index` of a hex string, or 0 past its end. */
export function octetAt(hex: string, index: number): number {
  return ((NIBBLES[hex.charCodeAt(2 * index)] ?? 0) << 4) | (NIBBLES[hex.charCodeAt(2 * index + 1)] ?? 0);
}

/** A big-endian number of up to six octets. */
export function numberAt(hex: string, index: number, octets: number): number {
  let value = 0;
  for (let at = index; at < index + octets; at++) value = value * 256 + octetAt(hex, at);
  return value;
}

/** `value` as a big-endian field. */
export function hexOf(value: number, octets = 1): string {
  const last = PAIRS[value & 0xff] ?? "";
  return octets === 1 ? last : hexOf(Math.floor(value / 256), octets - 1) + last;
}

export function lengthOf(hex: string): number {
  return hex.length >> 1;
}

export function slice(hex: string, from: number, to?: number): string {
  return hex.slice(2 * from, to === undefined ? undefined : 2 * to);
}

export function flip(hex: string, index: number, mask: number): string {
  return slice(hex, 0, index) + hexOf(octetAt(hex, index) ^ mask) + slice(hex, index + 1);
}
