import { crc16, withCrc16 } from "../octets/crc16.js";
import { hexOf, lengthOf, numberAt, octetAt, slice } from "../octets/hex.js";

export type Edition = "ecss" | "ccsds";
export type FrameType = "AD" | "BC" | "BD";

/** A TC Transfer Frame (6.2). `AC` is the reserved combination of flags. */
export interface Frame {
  readonly version: number;
  readonly frameType: FrameType | "AC";
  readonly spare: number;
  readonly scid: number;
  readonly vcid: number;
  readonly ns: number;
  readonly data: string;
}

export interface Candidate extends Frame {
  /** The frame's length in octets according to its header. */
  readonly length: number;
  readonly fill: number;
  /** Why 6.6 or 6.7 discards it. */
  readonly damage?: "too short" | "shorter than its Frame Length" | "wrong FECF";
}

const TYPES = ["AD", "AC", "BD", "BC"] as const;
export const FRAME_OVERHEAD = 7;
export const LONGEST_FRAME = 1024;

export function encodeFrame(frame: Frame, length: number = lengthOf(frame.data) + FRAME_OVERHEAD): string {
  const first =
    (frame.version << 14) | (TYPES.indexOf(frame.frameType) << 12) | (frame.spare << 10) | frame.scid;
  return withCrc16(
    hexOf(first, 2) + hexOf((frame.vcid << 10) | (length - 1), 2) + hexOf(frame.ns) + frame.data,
  );
}

export function decodeFrame(hex: string): Candidate {
  const first = numberAt(hex, 0, 2);
  const second = numberAt(hex, 2, 2);
  const length = (second & 0x3ff) + 1;
  return {
    version: first >> 14,
    frameType: TYPES[(first >> 12) & 3] ?? "AC",
    spare: (first >> 10) & 3,
    scid: first & 0x3ff,
    vcid: second >> 10,
    length,
    ns: octetAt(hex, 4),
    data: slice(hex, 5, Math.max(5, length - 2)),
    fill: Math.max(0, lengthOf(hex) - length),
    damage: damageOf(hex, length),
  };
}

function damageOf(hex: string, length: number): Candidate["damage"] {
  if (lengthOf(hex) <= FRAME_OVERHEAD || length <= FRAME_OVERHEAD) return "too short";
  if (lengthOf(hex) < length) return "shorter than its Frame Length";
  return crc16(slice(hex, 0, length)) === 0 ? undefined : "wrong FECF";
}
