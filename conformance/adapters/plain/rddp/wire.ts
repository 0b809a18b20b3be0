import { crc8 } from "../rmap/wire.js";
import { decode, encode, octet, type Packet, WHOLE } from "../spacewire-r/wire.js";

export type Protocol = "grddp" | "jrddp";
export type Kind = "data" | "ack" | "reset" | "close" | "urgent";

const TYPES: Record<Protocol, Kind[]> = {
  grddp: ["data", "ack", "reset", "urgent"],
  jrddp: ["data", "ack", "reset", "close", "urgent"],
};

export interface Message extends Omit<Packet, "type"> {
  kind: Kind;
  /** Only in an Augmented Secondary Header. */
  window?: number | undefined;
}

/** One direction of a channel. */
export interface Route {
  protocol: Protocol;
  protocolId: number;
  channel: number;
  source: number;
  destination: number;
  prefix: string;
  reflectedCrc: boolean;
  /** Set where appendix A applies. */
  channelExtension?: number | undefined;
}

type Received = Message & Pick<Route, "source" | "prefix">;

export function message(kind: Kind, sequence: number, payload = "", flags = WHOLE): Message {
  return { kind, sequence, payload, flags };
}

function mirror(value: number): number {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result = (result << 1) | ((value >> bit) & 1);
  return result;
}

/** RMAP has the same polynomial, reflected. Inverting the first octet amounts to a preset of ones. */
export function grddpCrc(octets: Uint8Array, reflected: boolean): number {
  const orient = (value: number): number => (reflected ? value : mirror(value));
  return orient(crc8(octets.map((value, index) => orient(index === 0 ? value ^ 0xff : value))));
}

function secondaryHeader({ channelExtension }: Route, window?: number): string {
  if (channelExtension === undefined) return "";
  const extension = octet(channelExtension >> 8) + octet(channelExtension);
  return window === undefined ? `00${extension}` : `10${extension}${octet(window)}`;
}

export function pack(route: Route, { kind, sequence, payload, flags, window }: Message): string {
  const type = TYPES[route.protocol].indexOf(kind);
  if (route.protocol === "jrddp") {
    // SpaceWire-R inherited this layout and renumbered only the types.
    const envelope = { ...route, version: 1, secondaryHeader: secondaryHeader(route, window) };
    return encode(envelope, { type, flags, sequence, payload });
  }
  const length = payload.length / 2;
  const { destination, protocolId, source, channel } = route;
  const header = [destination, protocolId, source, type, length >> 8, length, channel, sequence];
  const body = header.map(octet).join("") + payload;
  return body + octet(grddpCrc(Buffer.from(body, "hex"), route.reflectedCrc));
}

/** Leaves the source address to the caller, since checking it is optional. */
export function unpack(route: Route, hex: string): Received | undefined {
  return route.protocol === "grddp" ? unpackGrddp(route, hex) : unpackJrddp(route, hex);
}

function unpackGrddp(route: Route, hex: string): Received | undefined {
  const octets = Buffer.from(hex, "hex");
  if (octets.length < 9 || octets.length !== 9 + octets.readUInt16BE(4)) return undefined;
  if (grddpCrc(octets, route.reflectedCrc) !== 0) return undefined;
  if (octets[0] !== route.destination || octets[1] !== route.protocolId) return undefined;
  const kind = TYPES.grddp[octets.readUInt8(3) & 0x0f];
  if (!kind || octets[6] !== route.channel) return undefined;
  return {
    ...message(kind, octets.readUInt8(7), hex.slice(16, -2)),
    source: octets.readUInt8(2),
    prefix: "",
  };
}

function unpackJrddp(route: Route, hex: string): Received | undefined {
  const jas = route.channelExtension !== undefined;
  let seen = decode(hex, jas ? 3 : 0);
  const augmented = seen?.secondaryHeader.startsWith("1");
  if (augmented) seen = decode(hex, 4);
  if (seen?.version !== 1 || seen.channel !== route.channel) return undefined;
  if (seen.destination !== route.destination || seen.protocolId !== route.protocolId) return undefined;
  const kind = TYPES.jrddp[seen.type];
  const window = augmented ? Number.parseInt(seen.secondaryHeader.slice(6), 16) : undefined;
  if (!kind || window === 0 || seen.secondaryHeader !== secondaryHeader(route, window)) return undefined;
  if (kind !== "data" && kind !== "urgent" && seen.flags !== WHOLE) return undefined;
  // A.5.2. Which header an Ack should have depends on what it answers.
  if (jas && kind !== "ack" && augmented !== (kind === "reset")) return undefined;
  return { ...seen, kind, window };
}
