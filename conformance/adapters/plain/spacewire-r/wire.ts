import { crc16 } from "../telecommand/wire.js";

// Table 4-2.
export const DATA = 0;
export const DATA_ACK = 1;
export const OPEN_COMMAND = 2;
export const CLOSE_COMMAND = 3;
export const HEARTBEAT = 4;
export const HEARTBEAT_ACK = 5;
export const FLOW = 6;
export const CONTROL_ACK = 7;

// Table 4-1. As bits, WHOLE is FIRST and LAST together.
export const MIDDLE = 0;
export const FIRST = 1;
export const LAST = 2;
export const WHOLE = 3;

export interface Envelope {
  destination: number;
  protocolId: number;
  version: number;
  channel: number;
  prefix: string;
  source: number;
  secondaryHeader: string;
}

export interface Packet {
  type: number;
  flags: number;
  sequence: number;
  /** What follows the Secondary Header. */
  payload: string;
}

export function octet(value: number): string {
  return (value & 0xff).toString(16).padStart(2, "0");
}

function word(value: number): string {
  return octet(value >> 8) + octet(value);
}

export function encode(envelope: Envelope, packet: Packet): string {
  const payload = envelope.secondaryHeader + packet.payload;
  const control =
    (envelope.version << 6) | (envelope.secondaryHeader ? 0x20 : 0) | (packet.flags << 3) | packet.type;
  const body = [
    octet(envelope.destination),
    octet(envelope.protocolId),
    octet(control),
    word(payload.length / 2),
    word(envelope.channel),
    octet(packet.sequence),
    octet(envelope.prefix.length / 2),
    envelope.prefix,
    octet(envelope.source),
    payload,
  ].join("");
  return sealed(body);
}

export function sealed(body: string): string {
  return body + word(crc16(Buffer.from(body, "hex")));
}

/** The CRC follows the change only if it was right, so that a damaged packet stays damaged. */
export function withOctetChanged(hex: string, index: number, change: (value: number) => number): string {
  const octets = Buffer.from(hex, "hex");
  if (octets.length < 12 || crc16(octets) !== 0) return hex;
  octets.writeUInt8(change(octets.readUInt8(index)), index);
  return sealed(octets.toString("hex", 0, octets.length - 2));
}

/** The length of a Secondary Header is not on the wire (4.2.4.2), so the caller has to know it. */
export function decode(hex: string, secondaryLength: number): (Envelope & Packet) | undefined {
  const octets = Buffer.from(hex, "hex");
  if (octets.length < 12 || crc16(octets) !== 0) return undefined;
  const control = octets.readUInt8(2);
  const prefixLength = octets.readUInt8(8);
  const payloadLength = octets.readUInt16BE(3);
  const start = 10 + prefixLength;
  if (prefixLength > 15 || octets.length !== start + payloadLength + 2) return undefined;
  if (Boolean(control & 0x20) !== secondaryLength > 0 || payloadLength < secondaryLength) return undefined;
  return {
    destination: octets.readUInt8(0),
    protocolId: octets.readUInt8(1),
    version: control >> 6,
    flags: (control >> 3) & 3,
    type: control & 7,
    channel: octets.readUInt16BE(5),
    sequence: octets.readUInt8(7),
    prefix: octets.toString("hex", 9, start - 1),
    source: octets.readUInt8(start - 1),
    secondaryHeader: octets.toString("hex", start, start + secondaryLength),
    payload: octets.toString("hex", start + secondaryLength, start + payloadLength),
  };
}
