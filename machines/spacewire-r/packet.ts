import { crc16, withCrc16 } from "../octets/crc16.js";
import { hexOf, lengthOf, numberAt, octetAt, slice } from "../octets/hex.js";

/** Table 4-2. Type 6 is a Flow Control Packet one way and its Ack the other. */
export const PACKET_TYPES = [
  "data",
  "dataAck",
  "open",
  "close",
  "heartbeat",
  "heartbeatAck",
  "flowControl",
  "controlAck",
] as const;
export type PacketType = (typeof PACKET_TYPES)[number];

/** A SpW-R Packet (4.2), from the Destination SLA to the CRC. */
export interface Packet {
  readonly destination: number;
  readonly protocolId: number;
  readonly version: number;
  readonly hasSecondaryHeader: boolean;
  /** The Sequence Flags (table 4-1). */
  readonly first: boolean;
  readonly last: boolean;
  readonly packetType: PacketType;
  readonly channel: number;
  readonly sequence: number;
  readonly spare: number;
  readonly prefix: string;
  readonly source: number;
  readonly payload: string;
}

export interface Arrival extends Packet {
  readonly crcIsGood: boolean;
  /** Whether the Payload Length agrees with the packet. */
  readonly lengthIsGood: boolean;
}

export function encodePacket(packet: Packet, payloadLength: number = lengthOf(packet.payload)): string {
  const control =
    (packet.version << 6) |
    (Number(packet.hasSecondaryHeader) << 5) |
    (Number(packet.last) << 4) |
    (Number(packet.first) << 3) |
    PACKET_TYPES.indexOf(packet.packetType);
  const start =
    hexOf(packet.destination) +
    hexOf(packet.protocolId) +
    hexOf(control) +
    hexOf(payloadLength, 2) +
    hexOf(packet.channel, 2);
  const addressControl = hexOf((packet.spare << 4) | lengthOf(packet.prefix));
  return withCrc16(
    start + hexOf(packet.sequence) + addressControl + packet.prefix + hexOf(packet.source) + packet.payload,
  );
}

export function decodePacket(hex: string): Arrival {
  const control = octetAt(hex, 2);
  const header = 10 + (octetAt(hex, 8) & 15);
  return {
    destination: octetAt(hex, 0),
    protocolId: octetAt(hex, 1),
    version: control >> 6,
    hasSecondaryHeader: (control & 0x20) !== 0,
    last: (control & 0x10) !== 0,
    first: (control & 0x08) !== 0,
    packetType: PACKET_TYPES[control & 7] ?? "data",
    channel: numberAt(hex, 5, 2),
    sequence: octetAt(hex, 7),
    spare: octetAt(hex, 8) >> 4,
    prefix: slice(hex, 9, header - 1),
    source: octetAt(hex, header - 1),
    payload: slice(hex, header, Math.max(header, lengthOf(hex) - 2)),
    crcIsGood: crc16(hex) === 0,
    lengthIsGood: lengthOf(hex) === header + numberAt(hex, 3, 2) + 2,
  };
}
