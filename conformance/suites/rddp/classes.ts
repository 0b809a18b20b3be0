import { flip, lengthOf, slice } from "../../../machines/octets/hex.js";
import type { Channel, End, Receiver, Sender } from "../../../machines/rddp/channel.js";
import { encodePacket, type Kind, type Packet, packetFrom } from "../../../machines/rddp/packet.js";
import { windowStart } from "../../../machines/reliable/send-window.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Profile } from "../../profile/profile.js";
import type { InputClass, Turn } from "../contract/generation.js";
import { payload } from "../payloads.js";
import { NUMBERS, segmentFor } from "../reliable/receiving.js";
import { ACKS, CORE, SIZES, SWEEP, sendClasses, TRAFFIC } from "../reliable/sending.js";
import { arrivalClass } from "../reliable/wire.js";
import { waitClasses } from "../waits.js";

type Tep = Sender | Receiver;
type Maker<T extends Tep> = (at: Snapshot<T>, turn: Turn) => Packet | undefined;
type Encoder = (channel: Channel, packet: Packet) => string | undefined;

function packetClass<T extends Tep>(
  label: string,
  tags: readonly string[],
  weight: number,
  make: Maker<T>,
  encode: Encoder = encodePacket,
): InputClass<T> {
  return arrivalClass(label, tags, weight, make, (packet: Packet, { vars }) => encode(vars.channel, packet));
}

const changed =
  (change: (packet: Packet) => Partial<Packet>): Encoder =>
  (channel, packet) =>
    encodePacket(channel, { ...packet, ...change(packet) });
const onlyJas =
  (encode: Encoder): Encoder =>
  (channel, packet) =>
    channel.protocol === "jrddp" ? encode(channel, packet) : undefined;
const inHeader =
  (index: number, mask: number): Encoder =>
  (channel, packet) =>
    packet.header && encodePacket(channel, { ...packet, header: flip(packet.header, index, mask) });

/** Each makes a good packet wrong in one field. */
const DAMAGE: Record<string, Encoder> = {
  CRC: (channel, packet) =>
    flip(encodePacket(channel, packet), lengthOf(encodePacket(channel, packet)) - 1, 0x01),
  channel: changed(({ channel }) => ({ channel: channel ^ 0x02 })),
  "a bit of its number": (channel, packet) => flip(encodePacket(channel, packet), 7, 0x01),
  destination: changed(({ destination }) => ({ destination: destination ^ 0x10 })),
  "protocol ID": changed(({ protocolId }) => ({ protocolId: protocolId ^ 0x04 })),
  "length one too large": (channel, packet) => encodePacket(channel, packet, 1),
  "length 256 too large": (channel, packet) => encodePacket(channel, packet, 256),
  "an octet beyond its length": (channel, packet) =>
    encodePacket(channel, { ...packet, data: `${packet.data}55` }, -1),
  "half a header": (channel, packet) => slice(encodePacket(channel, packet), 0, 5),
  "high channel octet": onlyJas(changed(({ channel }) => ({ channel: channel ^ 0x100 }))),
  "version 0": onlyJas(changed(() => ({ version: 0 }))),
  "version 2": onlyJas(changed(() => ({ version: 2 }))),
  "a reserved type": onlyJas(changed(() => ({ kind: "reserved" }))),
  "Secondary Header version": inHeader(0, 0x01),
  "high extension octet": inHeader(1, 0x01),
  "low extension octet": inHeader(2, 0x80),
};

const bare =
  <T extends Tep>(from: End, kind: Kind, sequence: number): Maker<T> =>
  ({ vars: { channel } }) =>
    kind === "close" && channel.protocol === "grddp"
      ? undefined
      : packetFrom(from, channel, kind, sequence, kind === "reset" ? channel.window : undefined);

function commonClasses<T extends Tep>(profile: Profile, samples: Record<string, Maker<T>>): InputClass<T>[] {
  return [
    { label: "open", tags: CORE, weight: 8, make: () => ({ type: "open" }) },
    ...waitClasses<T>(profile, TRAFFIC, ({ vars: { channel } }) =>
      Math.max(2 * channel.transmitTimerMs, 2 * (channel.controlTimerMs ?? 0), channel.closeTimerMs ?? 0),
    ),
    ...Object.entries(samples).flatMap(([name, sample], index) =>
      Object.entries(DAMAGE).map(([how, damage], at) =>
        packetClass(`${name}, ${how}`, index === 0 && at < 2 ? CORE : SWEEP, 0.02, sample, damage),
      ),
    ),
  ];
}

export function senderClasses(profile: Profile): InputClass<Sender>[] {
  // The answer to an OPEN/RESET may narrow the window (A.5.4).
  const ack =
    (number: (vars: Sender["vars"], pick: number) => number | undefined, share = 1): Maker<Sender> =>
    ({ state, vars }, { pick }) => {
      const sequence = number(vars, pick);
      const window =
        state === "ENABLED" && sequence === 0 ? Math.ceil(vars.channel.window * share) : undefined;
      return sequence === undefined
        ? undefined
        : packetFrom("rx", vars.channel, "ack", sequence & 0xff, window);
    };
  const wrapped = (number: number | undefined): number | undefined =>
    number === undefined ? undefined : number & 0xff;
  return [
    ...commonClasses<Sender>(profile, {
      ACK: (at, turn) => ack((vars) => (at.state === "OPEN" ? windowStart(vars) : 0))(at, turn),
    }),
    ...sendClasses<Sender>(profile, (vars) => vars.channel.maxSduLength ?? 0),
    {
      label: "close",
      tags: CORE,
      weight: 0.5,
      make: ({ vars }) => (vars.channel.protocol === "jrddp" ? { type: "close" } : undefined),
    },
    {
      label: "urgent",
      tags: CORE,
      make: ({ vars }, turn) => {
        const data = payload(profile, turn, 3, vars.maxDataLength);
        return data ? { type: "urgent", data } : undefined;
      },
    },
    packetClass(
      "ACK 0",
      CORE,
      8,
      ack(() => 0),
    ),
    packetClass<Sender>("ACK 0 with half the window", CORE, 1, (at, turn) =>
      at.vars.channel.channelExtension === undefined ? undefined : ack(() => 0, 0.5)(at, turn),
    ),
    ...Object.entries(ACKS).map(([name, [tags, weight, number]]) =>
      packetClass(
        `Data Ack ${name}`,
        tags,
        weight,
        ack((vars, pick) => wrapped(number(vars, pick))),
      ),
    ),
    ...(["reset", "close"] as const).map((kind) =>
      packetClass<Sender>(`misplaced ${kind}`, SWEEP, 0.05, bare("rx", kind, 0)),
    ),
  ];
}

export function receiverClasses(profile: Profile): InputClass<Receiver>[] {
  const data =
    (
      number: (vars: Receiver["vars"], pick: number) => number | undefined,
      ends = true,
      length?: number,
    ): Maker<Receiver> =>
    ({ vars }, turn) => {
      const { pick } = turn;
      const sequence = number(vars, pick);
      const { maxDataLength, maxSduLength = 0, protocol } = vars.channel;
      if (sequence === undefined || (!ends && protocol === "grddp")) return undefined;
      const segment = segmentFor(profile, vars, { maxDataLength, maxSduLength }, sequence, {
        ends,
        turn,
        length: length ?? 2 + (pick % 5),
      });
      return segment && { ...packetFrom("tx", vars.channel, "data", sequence & 0xff), ...segment };
    };
  const urgent =
    (number: (vars: Receiver["vars"]) => number): Maker<Receiver> =>
    ({ vars }, turn) => {
      const octets = payload(profile, turn, 3, vars.channel.maxDataLength);
      return octets ? { ...packetFrom("tx", vars.channel, "urgent", number(vars)), data: octets } : undefined;
    };
  const expected = (vars: Receiver["vars"]): number => vars.expected;
  const samples = {
    Data: data(expected),
    Reset: bare<Receiver>("tx", "reset", 0),
    Close: bare<Receiver>("tx", "close", 0),
    Urgent: urgent(() => 0),
  };
  return [
    ...commonClasses<Receiver>(profile, samples),
    packetClass("Reset", CORE, 1, samples.Reset),
    packetClass<Receiver>("first Reset", [], 8, (at, turn) =>
      at.state === "ENABLED" ? samples.Reset(at, turn) : undefined,
    ),
    ...[0.5, 2].map((share) =>
      packetClass<Receiver>(`Reset with ${share} windows`, CORE, 0.3, ({ vars: { channel } }) =>
        channel.channelExtension === undefined
          ? undefined
          : packetFrom("tx", channel, "reset", 0, Math.min(128, Math.ceil(channel.window * share))),
      ),
    ),
    packetClass("Close", CORE, 0.5, samples.Close),
    packetClass("Urgent", CORE, 1, samples.Urgent),
    packetClass("Urgent with the expected number", SWEEP, 0.5, urgent(expected)),
    ...[1, 128, 255].flatMap((number) =>
      (["reset", "close"] as const).map((kind) =>
        packetClass<Receiver>(`${kind} numbered ${number}`, SWEEP, 0.05, bare("tx", kind, number)),
      ),
    ),
    ...[0, 1].map((number) =>
      packetClass<Receiver>(`misplaced ACK ${number}`, SWEEP, 0.05, bare("tx", "ack", number)),
    ),
    ...Object.entries(NUMBERS).flatMap(([name, [tags, weight, number]]) => [
      packetClass(`Data ${name}`, tags, Math.max(weight, 0.5), data(number)),
      ...(weight > 5
        ? [packetClass(`Data ${name}, to be continued`, tags, weight / 2, data(number, false))]
        : []),
    ]),
    packetClass(
      "Data again",
      TRAFFIC,
      2,
      data((vars) => vars.received.at(-1)?.sequence),
    ),
    packetClass("Data of one octet", SWEEP, 1, data(expected, true, 1)),
    packetClass("Data of full length", SIZES, 1, data(expected, true, 65_535)),
    packetClass(
      "Data to fill the window",
      [],
      0,
      data((vars) => vars.expected + vars.received.length + 1),
    ),
  ];
}
