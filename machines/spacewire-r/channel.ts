import { lengthOf, slice } from "../octets/hex.js";
import { memo } from "../octets/memo.js";
import { decodePacket, encodePacket, type Packet, type PacketType } from "./packet.js";

/** The parameters of a Transport Channel (table 5-1). */
export interface ChannelParameters {
  /** Protocol ID. */
  readonly protocolId: number;
  /** Channel Number. */
  readonly channel: number;
  /** SLA of the Transmit TEP. */
  readonly txAddress: number;
  /** SLA of the Receive TEP. */
  readonly rxAddress: number;
  /** Sliding window size, k. */
  readonly window: number;
  /** Maximum length of an SDU, in octets. */
  readonly maxSduLength: number;
  /** Maximum length of the Application Data field, in octets. */
  readonly maxDataLength: number;
  /** Initial value of each Transmit timer. */
  readonly transmitTimerMs: number;
  /** The same for Control Packets, in a TEP that times them apart. */
  readonly controlTimerMs?: number;
  /** Maximum retry count. */
  readonly maxRetries: number;
  /** Whether flow control is used. */
  readonly flowControl: boolean;
  /** Initial value of the Transmit Heartbeat timer; 0 if it is not used. */
  readonly txHeartbeatMs: number;
  /** Initial value of the Receive Heartbeat timer; 0 if it is not used. */
  readonly rxHeartbeatMs: number;
  /** Initial value of the Close timer. */
  readonly closeTimerMs: number;
  /** With flow control, the Data Packets that the receiver has room for at each opening. */
  readonly credit: number;
  /** The Prefix of the Transmit TEP's Source Address, in hex. */
  readonly txPrefix: string;
  /** The Prefix of the Receive TEP's Source Address, in hex. */
  readonly rxPrefix: string;
  /** The Secondary Header of every packet, in hex; empty if there is none. */
  readonly secondaryHeader: string;
}

export const defaultChannel: ChannelParameters = {
  protocolId: 0x52,
  channel: 1,
  txAddress: 0x41,
  rxAddress: 0x40,
  window: 3,
  maxSduLength: 64,
  maxDataLength: 4,
  transmitTimerMs: 1000,
  maxRetries: 2,
  flowControl: false,
  txHeartbeatMs: 0,
  rxHeartbeatMs: 0,
  closeTimerMs: 2300,
  credit: 2,
  txPrefix: "",
  rxPrefix: "",
  secondaryHeader: "",
};

export type End = "tx" | "rx";
export const HEARTBEAT_TIMER = "Heartbeat timer";
export const HEARTBEAT = "Heartbeat Packet";

export const packetOf = memo(decodePacket);

/** A packet as this end sends it. `body` is the payload after any Secondary Header. */
export function packetFrom(
  end: End,
  channel: ChannelParameters,
  packetType: PacketType,
  sequence: number,
  body = "",
  first = true,
  last = true,
): Packet {
  const { protocolId, txAddress, rxAddress, secondaryHeader } = channel;
  return {
    destination: end === "tx" ? rxAddress : txAddress,
    protocolId,
    version: 1,
    hasSecondaryHeader: secondaryHeader !== "",
    first,
    last,
    packetType,
    channel: channel.channel,
    sequence,
    spare: 0,
    prefix: end === "tx" ? channel.txPrefix : channel.rxPrefix,
    source: end === "tx" ? txAddress : rxAddress,
    payload: secondaryHeader + body,
  };
}

export function octetsFrom(...parts: Parameters<typeof packetFrom>): string {
  return encodePacket(packetFrom(...parts));
}

export function bodyOf(
  channel: Pick<ChannelParameters, "secondaryHeader">,
  { payload, hasSecondaryHeader }: Packet,
): string {
  return hasSecondaryHeader ? slice(payload, lengthOf(channel.secondaryHeader)) : payload;
}

/** The length of the body of each type that this end may send on this channel (4.2.4.1). */
export function bodyLength(
  end: End,
  channel: ChannelParameters,
  packetType: PacketType,
): number | "any" | "never" {
  const [own, other] =
    end === "tx"
      ? [channel.txHeartbeatMs, channel.rxHeartbeatMs]
      : [channel.rxHeartbeatMs, channel.txHeartbeatMs];
  switch (packetType) {
    case "data":
      return end === "tx" ? "any" : "never";
    case "open":
    case "close":
      return end === "tx" ? 0 : "never";
    case "dataAck":
    case "controlAck":
      return end === "rx" ? Number(channel.flowControl) : "never";
    case "flowControl":
      return channel.flowControl ? Number(end === "rx") : "never";
    case "heartbeat":
      return own > 0 ? 0 : "never";
    case "heartbeatAck":
      return other > 0 ? 0 : "never";
  }
}

/** On a channel without a Secondary Header, its flag is an unexpected value (4.2.3.4.3). */
function lacksFlaggedHeader({ secondaryHeader }: ChannelParameters, { hasSecondaryHeader }: Packet): boolean {
  return hasSecondaryHeader && secondaryHeader === "";
}

/** The Packet Validation Check (4.4.4.2, 4.5.3.2) on a packet that claims to come from this end. */
export function validate(
  end: End,
  channel: ChannelParameters,
  hex: string,
): PacketType | "crcError" | "unexpected" {
  const packet = packetOf(hex);
  if (!packet.crcIsGood) return "crcError";
  const [source, destination] =
    end === "tx" ? [channel.txAddress, channel.rxAddress] : [channel.rxAddress, channel.txAddress];
  const length = bodyLength(end, channel, packet.packetType);
  const good =
    packet.lengthIsGood &&
    packet.destination === destination &&
    packet.source === source &&
    packet.protocolId === channel.protocolId &&
    packet.version === 1 &&
    packet.channel === channel.channel &&
    packet.spare === 0 &&
    !lacksFlaggedHeader(channel, packet) &&
    (length === "any" || (packet.first && packet.last && length === lengthOf(bodyOf(channel, packet))));
  return good ? packet.packetType : "unexpected";
}
