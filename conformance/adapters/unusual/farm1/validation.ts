// Clauses: "ECSS" is ECSS-E-ST-50-04C, "ISO" is ISO 12173, and "TC" is CCSDS 232.0-B-3.
import { fecf } from "../fecf.js";

export const CCSDS_MAX_FRAME_LENGTH = 61;

export interface Frame {
  type: "AD" | "BC" | "BD";
  ns: number;
  data: Buffer;
}

const VERSION = 0xc000;
const BYPASS = 0x2000;
const CONTROL_COMMAND = 0x1000;
const SPARE = 0x0c00;
const SCID = 0x03ff;

function delimit(octets: Buffer, minLength: number): Buffer | undefined {
  if (octets.length < minLength) return undefined;
  const length = (octets.readUInt16BE(2) & 1023) + 1;
  return length >= minLength && length <= octets.length ? octets.subarray(0, length) : undefined;
}

function decode(octets: Buffer, scid: number): Frame | undefined {
  const word = octets.readUInt16BE(0);
  if (word & VERSION || (word & SCID) !== scid) return undefined;
  const ns = octets.readUInt8(4);
  const data = octets.subarray(5);
  if (word & BYPASS) return { type: word & CONTROL_COMMAND ? "BC" : "BD", ns, data };
  return word & CONTROL_COMMAND ? undefined : { type: "AD", ns, data };
}

export function ecssFrames(candidate: Buffer, scid: number, vcid: number): Frame[] {
  const octets = delimit(candidate, 8);
  if (!octets || fecf(octets) !== 0 || octets.readUInt8(2) >> 2 !== vcid) return [];
  // ECSS 6.8.2a does not list the Reserved Spare, so it goes unread.
  const frame = decode(octets.subarray(0, -2), scid);
  // ECSS 6.8.2a.5, 6.2.2.9d: this spacecraft has no use for a numbered type-B frame.
  return frame && (frame.type === "AD" || frame.ns === 0) ? [frame] : [];
}

/** TC 4.4.8.3.3 has no test of the VCID, which is left to the demultiplexer (4.4.6). */
export function ccsdsFrames(candidate: Buffer, scid: number): Frame[] {
  const frames: Frame[] = [];
  let rest = candidate;
  // TC 4.4.8.2.3, 4.4.8.2.6: whatever follows a frame, fill too, is tried as another.
  for (let octets = delimit(rest, 6); octets; octets = delimit(rest, 6)) {
    rest = rest.subarray(octets.length);
    // TC 4.4.8.3.3c: a spare bit or a greater length belongs to no feature of this spacecraft.
    if (octets.readUInt16BE(0) & SPARE || octets.length > CCSDS_MAX_FRAME_LENGTH) continue;
    // TC 4.1.2.8, note 3: the number of a type-B frame goes unread.
    const frame = decode(octets, scid);
    if (frame) frames.push(frame);
  }
  return frames;
}
