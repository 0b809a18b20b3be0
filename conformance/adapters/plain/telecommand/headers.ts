import { BYPASS, type Channel, CONTROL, crc16, type FrameType, HEADER_LENGTH } from "./wire.js";

/** What a receiver reads from the start of a frame. */
export interface Header extends Channel {
  /** In octets, with the header of a USLP data field. */
  size: number;
  hasRightVersion: boolean;
  bypass: boolean;
  control: boolean;
  spare: number;
  length: number;
  ns: number;
}

const USLP_VERSION = 12;
const USLP_FIXED_PART = 7;

export function readTcHeader(frame: Buffer): Header | undefined {
  if (frame.length < HEADER_LENGTH) return undefined;
  const flags = frame.readUInt8(0);
  return {
    size: HEADER_LENGTH,
    hasRightVersion: flags >> 6 === 0,
    bypass: (flags & BYPASS) !== 0,
    control: (flags & CONTROL) !== 0,
    spare: flags & 0x0c,
    scid: frame.readUInt16BE(0) & 0x3ff,
    vcid: frame.readUInt8(2) >> 2,
    length: (frame.readUInt16BE(2) & 0x3ff) + 1,
    ns: frame.readUInt8(4),
  };
}

export function readUslpHeader(frame: Buffer): Header | undefined {
  if (frame.length <= USLP_FIXED_PART) return undefined;
  const flags = frame.readUInt8(6);
  return {
    size: USLP_FIXED_PART + (flags & 7) + 1,
    hasRightVersion: frame.readUInt8(0) >> 4 === USLP_VERSION,
    bypass: (flags & 0x80) !== 0,
    control: (flags & 0x40) !== 0,
    spare: flags & 0x30,
    scid: (frame.readUIntBE(0, 3) >> 4) & 0xffff,
    vcid: (frame.readUInt16BE(2) >> 5) & 0x3f,
    length: frame.readUInt16BE(4) + 1,
    ns: frame.readUInt8(USLP_FIXED_PART),
  };
}

/** Only an AD frame is given a count. */
export function buildUslpFrame(
  { scid, vcid }: Channel,
  type: FrameType,
  ns: number,
  data: string,
  fecfLength: number,
): string {
  const count = type === "AD" ? [ns] : [];
  const zone = Buffer.from(data, "hex");
  const length = USLP_FIXED_PART + count.length + 1 + zone.length + fecfLength;
  const flags = { AD: 0x01, BD: 0x80, BC: 0xc0 }[type];
  const identifiers = [
    (USLP_VERSION << 4) | (scid >> 12),
    scid >> 4,
    (scid << 4) | 8 | (vcid >> 3),
    vcid << 5,
  ];
  const header = [
    ...identifiers,
    (length - 1) >> 8,
    length - 1,
    flags,
    ...count,
    type === "BC" ? 0xe1 : 0xe4,
  ];
  const frame = Buffer.concat([Buffer.from(header), zone], length);
  if (fecfLength > 0) frame.writeUInt16BE(crc16(frame.subarray(0, -fecfLength)), length - fecfLength);
  return frame.toString("hex");
}
