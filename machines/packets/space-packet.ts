import { hexOf, lengthOf, numberAt, octetAt } from "../octets/hex.js";

export const IDLE_APID = 0x7ff;
export const PRIMARY_HEADER = 6;

/** The Packet Primary Header of CCSDS 133.0-B-1, 4.1.2, without its length. */
export interface SpaceHeader {
  readonly version: number;
  readonly isTelecommand: boolean;
  readonly hasSecondaryHeader: boolean;
  readonly apid: number;
  readonly flags: number;
  readonly count: number;
}

export function encodeSpacePacket(header: Partial<SpaceHeader>, data: string): string {
  const {
    version = 0,
    isTelecommand = false,
    hasSecondaryHeader = false,
    apid = 0,
    flags = 3,
    count = 0,
  } = header;
  const identification =
    (version << 13) | (Number(isTelecommand) << 12) | (Number(hasSecondaryHeader) << 11) | apid;
  return hexOf(identification, 2) + hexOf((flags << 14) | count, 2) + hexOf(lengthOf(data) - 1, 2) + data;
}

/** `length` is that of the whole packet, according to its header. */
export function decodeSpaceHeader(hex: string): SpaceHeader & { readonly length: number } {
  const [identification, control] = [numberAt(hex, 0, 2), numberAt(hex, 2, 2)];
  return {
    version: octetAt(hex, 0) >> 5,
    isTelecommand: (identification & 0x1000) !== 0,
    hasSecondaryHeader: (identification & 0x800) !== 0,
    apid: identification & IDLE_APID,
    flags: control >> 14,
    count: control & 0x3fff,
    length: PRIMARY_HEADER + numberAt(hex, 4, 2) + 1,
  };
}
