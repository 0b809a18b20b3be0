import { withCrc16 } from "../octets/crc16.js";
import { hexOf, lengthOf, numberAt, octetAt, slice } from "../octets/hex.js";
import { type Candidate, FRAME_TYPES, type Frame, soundnessOf } from "./frame.js";

export const USLP_VERSION = 0b1100;
/** The protocol identifier of a data zone that holds a control command. */
export const COP1_COMMANDS = 1;

const FIXED_HEADER = 7;
/** With a VC Frame Count of one octet, and the header of the data field. */
export const USLP_HEADER = FIXED_HEADER + 2;
const OCF = 4;
const NO_SEGMENTATION = 0b111;
/** The construction rules below this one are followed by a pointer of two octets. */
const OCTET_STREAM = 0b011;
/** The SCID names the destination. */
const DESTINATION = 0x800;

export function encodeUslpFrame(frame: Frame, length: number | undefined, fecf: number): string {
  const { version, frameType, spare, scid, vcid, map = 0, ns, data } = frame;
  const channel = version * 2 ** 28 + scid * 2 ** 12 + DESTINATION + (vcid << 5) + (map << 1);
  const frameLength = (length ?? USLP_HEADER + lengthOf(data) + fecf) - 1;
  const flags = (FRAME_TYPES.indexOf(frameType) << 6) | (spare << 4) | 1;
  const dataHeader = (NO_SEGMENTATION << 5) | (frameType === "BC" ? COP1_COMMANDS : 0);
  const octets =
    hexOf(channel, 4) + hexOf(frameLength, 2) + hexOf(flags) + hexOf(ns) + hexOf(dataHeader) + data;
  return fecf ? withCrc16(octets) : octets;
}

/** A USLP Transfer Frame of variable length, without an insert zone. Its `data` is the data zone. */
export function decodeUslpFrame(hex: string, fecf: number): Candidate {
  const channel = numberAt(hex, 0, 4);
  const length = numberAt(hex, 4, 2) + 1;
  const flags = octetAt(hex, 6);
  const frameType = FRAME_TYPES[flags >> 6] ?? "AC";
  const countLength = flags & 7;
  const dataHeader = octetAt(hex, FIXED_HEADER + countLength);
  const header = FIXED_HEADER + countLength + (dataHeader >> 5 < OCTET_STREAM ? 3 : 1);
  const trailer = fecf + (flags & 8 ? OCF : 0);
  const isTruncated = (channel & 1) === 1;
  const { damage, isEmpty } = soundnessOf(hex, length, header + trailer, fecf);
  return {
    version: channel >>> 28,
    frameType,
    spare: (flags >> 4) & 3,
    scid: (channel >>> 12) & 0xffff,
    vcid: (channel >>> 5) & 63,
    map: (channel >>> 1) & 15,
    length,
    // Type-B frames may have a count of their own, which is no business of COP-1.
    ns: frameType === "AD" ? numberAt(hex, FIXED_HEADER, countLength) : 0,
    data: slice(hex, header, Math.max(header, length - trailer)),
    fill: Math.max(0, lengthOf(hex) - length),
    damage: isTruncated ? "too short" : damage,
    isEmpty: isEmpty && !isTruncated,
    countLength: frameType === "AD" ? countLength : undefined,
    protocol: frameType === "BC" ? dataHeader & 31 : undefined,
  };
}
