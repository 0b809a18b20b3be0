export type FrameType = "AD" | "BC" | "BD";

export const HEADER_LENGTH = 5;
export const FECF_LENGTH = 2;
export const BYPASS = 0x20;
export const CONTROL = 0x10;

export const LOCKOUT = 0x2000;
export const WAIT = 0x1000;
export const RETRANSMIT = 0x0800;

export const UNLOCK = "00";

export function setVrCommand(value: number): string {
  return `8200${value.toString(16).padStart(2, "0")}`;
}

export function isSetVrCommand(data: string): boolean {
  return data.length === 6 && data.startsWith("8200");
}

export function isControlCommand(data: string): boolean {
  return data === UNLOCK || isSetVrCommand(data);
}

export function mod256(value: number): number {
  return value & 0xff;
}

/** What C makes of an octet held in a signed char. */
export function int8(value: number): number {
  return (value << 24) >> 24;
}

/** ECSS 6.2.4. Over a frame together with its FECF the result is 0. */
export function crc16(octets: Uint8Array): number {
  let crc = 0xffff;
  for (const octet of octets) {
    let x = (crc >> 8) ^ octet;
    x ^= x >> 4;
    crc = ((crc << 8) ^ (x << 12) ^ (x << 5) ^ x) & 0xffff;
  }
  return crc;
}

export interface Channel {
  scid: number;
  vcid: number;
}

/** `fecfLength` is 0 on a channel without the FECF. */
export function buildFrame(
  { scid, vcid }: Channel,
  type: FrameType,
  ns: number,
  data: string,
  fecfLength = FECF_LENGTH,
): string {
  const length = HEADER_LENGTH + data.length / 2 + fecfLength;
  const flags = (type === "AD" ? 0 : BYPASS) | (type === "BC" ? CONTROL : 0);
  const frame = Buffer.alloc(length);
  frame.writeUInt16BE((flags << 8) | scid, 0);
  frame.writeUInt16BE((vcid << 10) | (length - 1), 2);
  frame.writeUInt8(ns, 4);
  frame.write(data, HEADER_LENGTH, "hex");
  if (fecfLength > 0) frame.writeUInt16BE(crc16(frame.subarray(0, -fecfLength)), length - fecfLength);
  return frame.toString("hex");
}

/** `bits` holds the report value and the flags, each at its place in the word. */
export function buildClcw(vcid: number, bits: number): string {
  return (0x01000000 | (vcid << 18) | bits).toString(16).padStart(8, "0");
}
