import { withCrc16 } from "../../../machines/octets/crc16.js";
import { flip, lengthOf, slice } from "../../../machines/octets/hex.js";
import { outstandingUnder } from "../../../machines/reliable/retransmission.js";
import {
  bodyLength,
  bodyOf,
  type ChannelParameters,
  type End,
  HEARTBEAT,
  HEARTBEAT_TIMER,
  packetFrom,
  packetOf,
  validate,
} from "../../../machines/spacewire-r/channel.js";
import type { TepVariables } from "../../../machines/spacewire-r/common.js";
import { encodePacket, PACKET_TYPES, type Packet } from "../../../machines/spacewire-r/packet.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Message, Types } from "../../../machines/table/table.js";
import type { Profile } from "../../profile/profile.js";
import type { InputClass, Turn } from "../contract/generation.js";
import { CORE, SWEEP, TRAFFIC } from "../reliable/sending.js";
import { retryFeatures } from "../reliable/timers.js";
import { arrivalClass } from "../reliable/wire.js";
import { timerPhase, waitClasses } from "../waits.js";

type Tep = Types & { vars: TepVariables };
export type Maker<T extends Tep> = (at: Snapshot<T>, turn: Turn) => Packet | undefined;

export const standard = (): string => "SpaceWire-R, SCDHA 151-0.4";

export function packetClass<T extends Tep>(
  label: string,
  tags: readonly string[],
  weight: number,
  make: Maker<T>,
  encode: (packet: Packet) => string | undefined = encodePacket,
): InputClass<T> {
  return arrivalClass(label, tags, weight, make, (packet: Packet) => encode(packet));
}

const changed =
  (change: (packet: Packet) => Partial<Packet>) =>
  (packet: Packet): string =>
    encodePacket({ ...packet, ...change(packet) });
const unlessData =
  (change: (packet: Packet) => Partial<Packet>) =>
  (packet: Packet): string | undefined =>
    packet.packetType === "data" ? undefined : changed(change)(packet);

/** Each makes a good packet wrong in one field. */
const DAMAGE: Record<string, (packet: Packet) => string | undefined> = {
  "second CRC octet": (packet) => flip(encodePacket(packet), lengthOf(encodePacket(packet)) - 1, 0x01),
  "version 2": changed(() => ({ version: 2 })),
  "first CRC octet": (packet) => flip(encodePacket(packet), lengthOf(encodePacket(packet)) - 2, 0x80),
  "version 0": changed(() => ({ version: 0 })),
  "version 3": changed(() => ({ version: 3 })),
  destination: changed(({ destination }) => ({ destination: destination ^ 0x10 })),
  source: changed(({ source }) => ({ source: source ^ 0x08 })),
  "protocol ID": changed(({ protocolId }) => ({ protocolId: protocolId ^ 0x04 })),
  "low channel octet": changed(({ channel }) => ({ channel: channel ^ 0x02 })),
  "high channel octet": changed(({ channel }) => ({ channel: channel ^ 0x100 })),
  "first spare bit": changed(() => ({ spare: 8 })),
  "last spare bit": changed(() => ({ spare: 1 })),
  "length one too large": (packet) => encodePacket(packet, lengthOf(packet.payload) + 1),
  "length 256 too large": (packet) => encodePacket(packet, lengthOf(packet.payload) + 256),
  "an octet beyond its length": (packet) =>
    encodePacket({ ...packet, payload: `${packet.payload}55` }, lengthOf(packet.payload)),
  "half a header": (packet) => withCrc16(slice(encodePacket(packet), 0, 5)),
  "one octet": (packet) => slice(encodePacket(packet), 0, 1),
  "flags 00": unlessData(() => ({ first: false, last: false })),
  "flags 01": unlessData(() => ({ last: false })),
  "flags 10": unlessData(() => ({ first: false })),
  "payload too long": unlessData(({ payload }) => ({ payload: `${payload}01` })),
  "payload too short": (packet) =>
    packet.payload && !packet.hasSecondaryHeader ? unlessData(() => ({ payload: "" }))(packet) : undefined,
};

/** The classes that both TEPs have. `samples` are good packets from the peer, each to be damaged in every way. */
export function commonClasses<T extends Tep>(
  profile: Profile,
  peer: End,
  samples: Record<string, Maker<T>>,
): InputClass<T>[] {
  const plain =
    (type: Packet["packetType"], sequence = 0, body = ""): Maker<T> =>
    ({ vars }) =>
      packetFrom(peer, vars.channel, type, sequence, body);
  const all = { ...samples, Heartbeat: plain("heartbeat"), "Heartbeat Ack": plain("heartbeatAck") };
  return [
    { label: "open", tags: CORE, weight: 8, make: () => ({ type: "open" }) },
    { label: "close", tags: CORE, weight: 0.5, make: () => ({ type: "close" }) },
    packetClass("Heartbeat", CORE, 2, plain("heartbeat")),
    packetClass("Heartbeat Ack", CORE, 4, plain("heartbeatAck")),
    packetClass("Heartbeat Ack numbered 1", CORE, 1, plain("heartbeatAck", 1)),
    ...waitClasses<T>(profile, TRAFFIC, ({ vars: { channel } }) =>
      Math.max(
        2 * channel.transmitTimerMs,
        2 * (channel.controlTimerMs ?? 0),
        channel.txHeartbeatMs,
        channel.rxHeartbeatMs,
        channel.closeTimerMs,
      ),
    ),
    ...Object.entries(all).flatMap(([name, sample], index) =>
      Object.entries(DAMAGE).map(([how, damage], at) =>
        packetClass(`${name}, ${how}`, index === 0 && at < 2 ? CORE : SWEEP, 0.02, sample, damage),
      ),
    ),
    ...PACKET_TYPES.flatMap((type) =>
      [0, 1].flatMap((sequence) =>
        ["", "03"].map((body) =>
          packetClass<T>(`misplaced ${type} ${sequence} ${body}`, SWEEP, 0.02, (at, turn) => {
            const packet = plain(type, sequence, body)(at, turn);
            return packet && validate(peer, at.vars.channel, encodePacket(packet)) === "unexpected"
              ? packet
              : undefined;
          }),
        ),
      ),
    ),
  ];
}

export function commonFeatures(at: Snapshot<Tep>, heartbeatMs: number): number[] {
  const { vars, timers } = at;
  const heartbeat = timers.find(({ name }) => name === HEARTBEAT_TIMER);
  const isNext = heartbeat && timers.every(({ due }) => due >= heartbeat.due) && timers.length > 1;
  const hasHeartbeats = vars.channel.txHeartbeatMs + vars.channel.rxHeartbeatMs > 0;
  return [
    ...retryFeatures(at),
    Number(vars.channel.flowControl),
    !hasHeartbeats
      ? 0
      : outstandingUnder(vars, HEARTBEAT)
        ? 5
        : isNext
          ? 4
          : 1 + timerPhase(at, HEARTBEAT_TIMER, heartbeatMs),
  ];
}

export function unjudgedPacket(peer: End, channel: ChannelParameters, input: Message): string | undefined {
  const octets = (input as { packet?: string }).packet;
  if (octets === undefined || !packetOf(octets).crcIsGood || !packetOf(octets).lengthIsGood) return undefined;
  const packet = packetOf(octets);
  const header = packet.hasSecondaryHeader
    ? slice(packet.payload, 0, lengthOf(channel.secondaryHeader) || 1) || "?"
    : "";
  if (packet.prefix !== (peer === "tx" ? channel.txPrefix : channel.rxPrefix))
    return "a prefix that was not declared";
  const body = bodyLength(peer, channel, packet.packetType);
  const hasNoRoom =
    channel.secondaryHeader === "" && typeof body === "number" && lengthOf(packet.payload) <= body;
  if (header !== channel.secondaryHeader && !hasNoRoom) return "a secondary header that was not declared";
  const kind = validate(peer, channel, octets);
  const length = lengthOf(bodyOf(channel, packet));
  return kind === "data" && (length === 0 || length > channel.maxDataLength)
    ? "a payload that is empty or over the maximum"
    : undefined;
}
