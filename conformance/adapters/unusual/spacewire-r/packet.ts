import type { Address, ChannelParameters } from "./parameters.js";

export const PacketType = {
  data: 0,
  dataAck: 1,
  openCommand: 2,
  closeCommand: 3,
  heartbeat: 4,
  heartbeatAck: 5,
  flowControl: 6,
  controlAck: 7,
} as const;

export const SequenceFlags = {
  continuation: 0,
  first: 1,
  last: 2,
  standAlone: 3,
} as const;

export interface Packet {
  type: number;
  sequenceFlags: number;
  sequenceNumber: number;
  /** The Payload after any Secondary Header. */
  body: Buffer;
}

export type Side = "tx" | "rx";

const VERSION: number = 1;
const PREFIX_OFFSET: number = 9;
const TRAILER_LENGTH: number = 2;
const EMPTY: Buffer = Buffer.alloc(0);

export function modulo256(count: number): number {
  return count & 0xff;
}

export function standAlone(type: number, sequenceNumber: number, masn?: number): Packet {
  return {
    type,
    sequenceFlags: SequenceFlags.standAlone,
    sequenceNumber,
    body: masn === undefined ? EMPTY : Buffer.of(modulo256(masn)),
  };
}

function crc(covered: Buffer): number {
  let register: number = 0xffff;
  for (const octet of covered) {
    let feedback: number = (register >> 8) ^ octet;
    feedback ^= feedback >> 4;
    register = ((register << 8) ^ (feedback << 12) ^ (feedback << 5) ^ feedback) & 0xffff;
  }
  return register;
}

export function encode(packet: Packet, from: Side, parameters: ChannelParameters): Buffer {
  const source: Address = parameters[from];
  const destination: Address = from === "tx" ? parameters.rx : parameters.tx;
  const secondaryHeader: Buffer = parameters.secondaryHeader;
  const secondaryHeaderFlag: number = secondaryHeader.length > 0 ? 1 : 0;
  const payloadOffset: number = PREFIX_OFFSET + source.prefix.length + 1;
  const payloadLength: number = secondaryHeader.length + packet.body.length;
  const trailerOffset: number = payloadOffset + payloadLength;
  const wire: Buffer = Buffer.allocUnsafe(trailerOffset + TRAILER_LENGTH);
  wire[0] = destination.sla;
  wire[1] = parameters.protocolId;
  wire[2] = (VERSION << 6) | (secondaryHeaderFlag << 5) | (packet.sequenceFlags << 3) | packet.type;
  wire.writeUInt16BE(payloadLength, 3);
  wire.writeUInt16BE(parameters.channel, 5);
  wire[7] = packet.sequenceNumber;
  wire[8] = source.prefix.length;
  wire.set(source.prefix, PREFIX_OFFSET);
  wire[payloadOffset - 1] = source.sla;
  wire.set(secondaryHeader, payloadOffset);
  wire.set(packet.body, payloadOffset + secondaryHeader.length);
  wire.writeUInt16BE(crc(wire.subarray(0, trailerOffset)), trailerOffset);
  return wire;
}

function suitsItsType(packet: Packet, from: Side, parameters: ChannelParameters): boolean {
  if (packet.type === PacketType.data) {
    // 4.5.3.2, 4.2.4.3: too much Application Data makes the Payload Length unexpected.
    return packet.body.length <= parameters.maxDataLength;
  }
  const mayCarryMasn: boolean =
    packet.type === PacketType.dataAck ||
    packet.type === PacketType.controlAck ||
    packet.type === PacketType.flowControl;
  const masnLength: number = from === "rx" && parameters.flowControl && mayCarryMasn ? 1 : 0;
  return packet.sequenceFlags === SequenceFlags.standAlone && packet.body.length === masnLength;
}

/** Gives nothing for a Packet that fails the Packet Validation Check. */
export function decode(wire: Buffer, from: Side, parameters: ChannelParameters): Packet | undefined {
  const source: Address = parameters[from];
  const destination: Address = from === "tx" ? parameters.rx : parameters.tx;
  const payloadOffset: number = PREFIX_OFFSET + source.prefix.length + 1;
  // 4.5.3.8: this project gives the Secondary Header a length and never looks inside it.
  const bodyOffset: number = payloadOffset + parameters.secondaryHeader.length;
  const trailerOffset: number = wire.length - TRAILER_LENGTH;
  if (trailerOffset < bodyOffset) {
    return undefined;
  }
  const control: number = wire.readUInt8(2);
  const valid: boolean =
    crc(wire) === 0 &&
    wire[0] === destination.sla &&
    wire[1] === parameters.protocolId &&
    control >> 6 === VERSION &&
    Boolean(control & 0x20) === parameters.secondaryHeader.length > 0 &&
    wire.readUInt16BE(3) === trailerOffset - payloadOffset &&
    wire.readUInt16BE(5) === parameters.channel &&
    wire[8] === source.prefix.length &&
    // 4.4.4.2, 4.5.3.2: the Prefix is a Header field, so only the peer's own is expected.
    source.prefix.equals(wire.subarray(PREFIX_OFFSET, payloadOffset - 1)) &&
    wire[payloadOffset - 1] === source.sla;
  const packet: Packet = {
    type: control & 7,
    sequenceFlags: (control >> 3) & 3,
    sequenceNumber: wire.readUInt8(7),
    body: wire.subarray(bodyOffset, trailerOffset),
  };
  return valid && suitsItsType(packet, from, parameters) ? packet : undefined;
}
