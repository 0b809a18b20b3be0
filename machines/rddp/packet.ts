import { crc8, withCrc8 } from "../octets/crc8.js";
import { hexOf, lengthOf, numberAt, octetAt, slice } from "../octets/hex.js";
import * as spwr from "../spacewire-r/packet.js";
import type { Channel, End, RddpOptions } from "./channel.js";

export type Kind = "data" | "ack" | "reset" | "close" | "urgent" | "reserved";

/** A packet of either protocol. GRDDP has no version, flags, prefix or Secondary Header, and reads as if they were plain. */
export interface Packet {
  readonly kind: Kind;
  readonly destination: number;
  readonly protocolId: number;
  readonly source: number;
  readonly channel: number;
  readonly sequence: number;
  readonly userBits: number;
  readonly version: number;
  readonly first: boolean;
  readonly last: boolean;
  readonly prefix: string;
  /** The Secondary Header of appendix A. */
  readonly header: string;
  readonly data: string;
}

export interface Arrival extends Packet {
  readonly damage?: "wrong CRC" | "wrong length";
}

type Format = Pick<Channel, "protocol" | "reflectedCrc">;

const GRDDP_TYPES: readonly Kind[] = ["data", "ack", "reset", "urgent", "reserved"];
const JRDDP_TYPES: readonly Kind[] = ["data", "ack", "reset", "close", "urgent", "reserved"];
const [FORWARD, REFLECTED] = [crc8(0xff, false), crc8(0xff, true)];
const GRDDP_HEADER = 8;
const AUGMENTED = 0x10;

/** SpaceWire-R kept the layout of JAS RDDP, so only the names of the types differ. */
export function encodePacket({ protocol, reflectedCrc }: Format, packet: Packet, lengthError = 0): string {
  const { kind, destination, protocolId, source, channel, sequence, userBits, header, data } = packet;
  const length = lengthOf(header + data) + lengthError;
  if (protocol === "jrddp") {
    const packetType = spwr.PACKET_TYPES[JRDDP_TYPES.indexOf(kind)] ?? "data";
    return spwr.encodePacket(
      { ...packet, packetType, spare: userBits, hasSecondaryHeader: header !== "", payload: header + data },
      length,
    );
  }
  const start = [destination, protocolId, source, (userBits << 4) | GRDDP_TYPES.indexOf(kind)]
    .map((octet) => hexOf(octet))
    .join("");
  return withCrc8(
    reflectedCrc ? REFLECTED : FORWARD,
    start + hexOf(length, 2) + hexOf(channel) + hexOf(sequence) + data,
  );
}

export function decodePacket({ protocol, reflectedCrc }: Format, hex: string): Arrival {
  if (protocol === "jrddp") {
    const packet = spwr.decodePacket(hex);
    const { packetType, payload, hasSecondaryHeader, crcIsGood, lengthIsGood, spare } = packet;
    const size = hasSecondaryHeader ? (octetAt(payload, 0) & AUGMENTED ? 4 : 3) : 0;
    const kind = JRDDP_TYPES[spwr.PACKET_TYPES.indexOf(packetType)] ?? "reserved";
    const damage = crcIsGood ? (lengthIsGood ? undefined : "wrong length") : "wrong CRC";
    return {
      ...packet,
      kind,
      userBits: spare,
      header: slice(payload, 0, size),
      data: slice(payload, size),
      damage,
    };
  }
  const end = lengthOf(hex) - 1;
  const crcIsGood = (reflectedCrc ? REFLECTED : FORWARD)(slice(hex, 0, end)) === octetAt(hex, end);
  return {
    kind: GRDDP_TYPES[octetAt(hex, 3) & 15] ?? "reserved",
    destination: octetAt(hex, 0),
    protocolId: octetAt(hex, 1),
    source: octetAt(hex, 2),
    userBits: octetAt(hex, 3) >> 4,
    channel: octetAt(hex, 6),
    sequence: octetAt(hex, 7),
    version: 1,
    first: true,
    last: true,
    prefix: "",
    header: "",
    data: slice(hex, GRDDP_HEADER, Math.max(GRDDP_HEADER, end)),
    damage: crcIsGood
      ? end === GRDDP_HEADER + numberAt(hex, 4, 2)
        ? undefined
        : "wrong length"
      : "wrong CRC",
  };
}

/** A packet as this end sends it. A `window` makes the Secondary Header, where there is one, augmented (A.5.2). */
export function packetFrom(
  end: End,
  channel: Channel,
  kind: Kind,
  sequence: number,
  window?: number,
): Packet {
  const { protocolId, txAddress, rxAddress, txPrefix = "", rxPrefix = "", channelExtension } = channel;
  const extension = channelExtension === undefined ? "" : hexOf(channelExtension, 2);
  return {
    kind,
    destination: end === "tx" ? rxAddress : txAddress,
    protocolId,
    source: end === "tx" ? txAddress : rxAddress,
    channel: channel.channel,
    sequence,
    userBits: 0,
    version: 1,
    first: true,
    last: true,
    prefix: end === "tx" ? txPrefix : rxPrefix,
    header:
      extension && (window === undefined ? `00${extension}` : hexOf(AUGMENTED) + extension + hexOf(window)),
    data: "",
  };
}

/** The Window Size of an Augmented Secondary Header. */
export function windowIn({ header }: Packet): number | undefined {
  return lengthOf(header) === 4 ? octetAt(header, 3) : undefined;
}

/** What a packet is to the TEP at this end. */
export function classify(
  end: End,
  channel: Channel,
  packet: Arrival,
  options: RddpOptions = {},
): Kind | "error" | "foreign" {
  const { kind, damage, version, sequence, header } = packet;
  const isControl = kind === "reset" || kind === "close";
  if (
    damage ||
    version !== 1 ||
    kind === "reserved" ||
    (isControl && sequence !== 0) ||
    octetAt(header, 0) & 15
  )
    return "error";
  const wanted = packetFrom(end === "tx" ? "rx" : "tx", channel, kind, sequence);
  const isOwn =
    (packet.destination === wanted.destination || options.otherDestination === "accept") &&
    packet.protocolId === wanted.protocolId &&
    packet.channel === wanted.channel &&
    slice(header, 1, 3) === slice(wanted.header, 1, 3) &&
    (kind === "ack") === (end === "tx");
  return isOwn ? kind : "foreign";
}
