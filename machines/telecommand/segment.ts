import { hexOf, octetAt, slice } from "../octets/hex.js";

/** The values of the Sequence Flags, in order. */
export const POSITIONS = ["continuing", "first", "last", "unsegmented"] as const;
export const FIRST_CONTROL_MAP = 32;

/** A TC Segment (5.2). */
export interface TcSegment {
  readonly position: (typeof POSITIONS)[number];
  readonly map: number;
  readonly data: string;
}

export function encodeSegment({ position, map, data }: TcSegment): string {
  return hexOf((POSITIONS.indexOf(position) << 6) | map) + data;
}

export function decodeSegment(hex: string): TcSegment {
  const header = octetAt(hex, 0);
  return { position: POSITIONS[header >> 6] ?? "continuing", map: header & 0x3f, data: slice(hex, 1) };
}
