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
  /** USLP alone has it in the header. */
  readonly map?: number;
}

export interface Candidate extends Frame {
  /** The frame's length in octets according to its header. */
  readonly length: number;
  readonly fill: number;
  /** Why 6.6 or 6.7 discards it. */
  readonly damage?: "too short" | "shorter than its Frame Length" | "wrong FECF";
  /** Its only damage is that it has no data. */
  readonly isEmpty: boolean;
  /** What only USLP can have wrong: the length of the VC Frame Count, and the protocol identifier. */
  readonly countLength?: number;
  readonly protocol?: number;
}

/** By the Bypass Flag and the Control Command Flag. */
export const FRAME_TYPES = ["AD", "AC", "BD", "BC"] as const;
export const FRAME_HEADER = 5;
export const FECF = 2;
export const LONGEST_FRAME = 1024;

export function encodeFrame(frame: Frame, length?: number, fecf: number = FECF): string {
  const { version, frameType, spare, scid, vcid, ns, data } = frame;
  const first = (version << 14) | (FRAME_TYPES.indexOf(frameType) << 12) | (spare << 10) | scid;
  const second = (vcid << 10) | ((length ?? FRAME_HEADER + lengthOf(data) + fecf) - 1);
  const octets = hexOf(first, 2) + hexOf(second, 2) + hexOf(ns) + data;
  return fecf ? withCrc16(octets) : octets;
}

/** `fecf` is the length of the FECF, which is 0 on a channel that has none. */
export function decodeFrame(hex: string, fecf: number = FECF): Candidate {
  const first = numberAt(hex, 0, 2);
  const second = numberAt(hex, 2, 2);
  const length = (second & 0x3ff) + 1;
  const { damage, isEmpty } = soundnessOf(hex, length, FRAME_HEADER + fecf, fecf);
  return {
    version: first >> 14,
    frameType: FRAME_TYPES[(first >> 12) & 3] ?? "AC",
    spare: (first >> 10) & 3,
    scid: first & 0x3ff,
    vcid: second >> 10,
    length,
    ns: octetAt(hex, 4),
    data: slice(hex, FRAME_HEADER, Math.max(FRAME_HEADER, length - fecf)),
    fill: Math.max(0, lengthOf(hex) - length),
    damage,
    isEmpty,
  };
}

/** Of a candidate whose header gives this length, and which has this many octets besides its data. */
export function soundnessOf(
  hex: string,
  length: number,
  overhead: number,
  fecf: number,
): Pick<Candidate, "damage" | "isEmpty"> {
  const isWhole = lengthOf(hex) >= length;
  const isIntact = isWhole && (fecf === 0 || crc16(slice(hex, 0, length)) === 0);
  if (lengthOf(hex) <= overhead || length <= overhead)
    return { damage: "too short", isEmpty: isIntact && length === overhead };
  if (!isWhole) return { damage: "shorter than its Frame Length", isEmpty: false };
  return { damage: isIntact ? undefined : "wrong FECF", isEmpty: false };
}
