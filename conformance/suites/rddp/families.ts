import { crc8, withCrc8 } from "../../../machines/octets/crc8.js";
import { lengthOf, slice } from "../../../machines/octets/hex.js";
import type { Channel, End, Receiver, Sender } from "../../../machines/rddp/channel.js";
import { decodePacket, encodePacket, type Kind, packetFrom } from "../../../machines/rddp/packet.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Random } from "../../base/random.js";
import type { Profile } from "../../profile/profile.js";
import { dataForExtremeChecks } from "../check-values.js";
import type { Families, LinkFormat } from "../contract/families.js";
import type { Script } from "../contract/generation.js";
import {
  OTHER_PAYLOADS,
  ROOMY,
  rawAckNumber,
  rawSegment,
  receiverWidths,
  SHARED_LAYOUT,
  senderWidths,
} from "../reliable/families.js";
import { times, upTo } from "../scripts.js";
import { DEADLINE, rawWait } from "../waits.js";
import { BASE, type Protocol } from "./common.js";
import { STANDARD_HEADER } from "./parameters.js";

type Tep = Sender | Receiver;

const KINDS: readonly Kind[] = ["data", "ack", "reset", "close", "urgent"];
const crcSize = (protocol: Protocol): number => (protocol === "grddp" ? 1 : 2);

function formatWith<T extends Tep>(
  protocol: Protocol,
  profile: Profile,
  samples: LinkFormat<T>["samples"],
): LinkFormat<T> {
  const format = { protocol, reflectedCrc: profile.with.includes("reflectedCrc") };
  const crc = crc8(0xff, format.reflectedCrc);
  const size = crcSize(protocol);
  const grddp = {
    header: () => [{ at: 0, bits: 64 }],
    control: { at: 28, bits: 4 },
    lengths: () => [{ at: 32, bits: 16 }],
    seal: (octets: string) => withCrc8(crc, slice(octets, 0, -1)),
  };
  const jrddp = {
    header: (octets: string) => [
      { at: 0, bits: 8 * (lengthOf(octets) - lengthOf(decodePacket(format, octets).data) - size) },
    ],
  };
  return {
    ...SHARED_LAYOUT,
    ...(protocol === "grddp" ? grddp : jrddp),
    samples,
    checks: (octets) => {
      const at = lengthOf(octets) - size;
      return [
        { at, size, free: lengthOf(decodePacket(format, octets).data) >= size ? at - size : undefined },
      ];
    },
    reshaped: (octets) =>
      OTHER_PAYLOADS.map((data) => encodePacket(format, { ...decodePacket(format, octets), data })),
  };
}

function rawPacket(from: End, channel: Channel, random: Random): string {
  const kind = random.of(KINDS.filter((one) => one !== "close" || channel.protocol === "jrddp"));
  const packet = packetFrom(
    from,
    channel,
    kind,
    random.oneIn(6) ? random.near(0) : 0,
    kind === "reset" ? channel.window : undefined,
  );
  return encodePacket(channel, {
    ...packet,
    data: kind === "data" || kind === "urgent" ? random.octets(1) : "",
  });
}

const rawSender: Families<Sender>["raw"] = ({ state, vars }, random, id) => {
  const { channel } = vars;
  const ack = (sequence: number): Sender["input"] => {
    const window = state === "ENABLED" && sequence === 0 ? channel.window : undefined;
    return {
      type: "packet",
      packet: encodePacket(channel, packetFrom("rx", channel, "ack", sequence, window)),
    };
  };
  if (state !== "OPEN" && !random.oneIn(3)) return state === "CLOSED" ? { type: "open" } : ack(0);
  const kind = random.of([
    "send",
    "send",
    "send",
    "ack",
    "ack",
    "ack",
    "urgent",
    "other",
    "wait",
    "wait",
    "directive",
  ]);
  if (kind === "send")
    return { type: "send", id, data: random.octets(random.between(1, 2 * Math.min(vars.maxDataLength, 50))) };
  if (kind === "ack") return ack(rawAckNumber(vars, random));
  if (kind === "urgent") return { type: "urgent", data: random.octets(1) };
  if (kind === "other") return { type: "packet", packet: rawPacket("rx", channel, random) };
  if (kind === "wait") return rawWait(random, channel.transmitTimerMs);
  return { type: channel.protocol === "jrddp" && random.oneIn(2) ? "close" : "open" };
};

const rawReceiver: Families<Receiver>["raw"] = ({ state, vars }, random) => {
  const { channel } = vars;
  if (random.oneIn(state === "CLOSED" ? 2 : 20)) return { type: "open" };
  if (random.oneIn(state === "CLOSING" ? 3 : 20))
    return rawWait(random, channel.closeTimerMs ?? channel.transmitTimerMs);
  if (state !== "OPEN" || random.oneIn(6))
    return { type: "packet", packet: rawPacket("tx", channel, random) };
  const { sequence, ...segment } = rawSegment(vars, channel.maxDataLength, random);
  return {
    type: "packet",
    packet: encodePacket(channel, { ...packetFrom("tx", channel, "data", sequence), ...segment }),
  };
};

export function senderFamilies(
  protocol: Protocol,
  profile: Profile,
  opening: Script<Sender>,
  reopen: Script<Sender>,
): Families<Sender> {
  const acknowledged = [DEADLINE, times<Sender>(3, "Data Ack oldest")];
  const lookalikes = ({ vars: { channel, lastSent } }: Snapshot<Sender>): string[] => {
    const packet = packetFrom("tx", channel, "data", (lastSent + 1) & 0xff);
    return dataForExtremeChecks(crcSize(protocol), (data) => encodePacket(channel, { ...packet, data }));
  };
  return {
    parameters: [BASE],
    recover: [...reopen, times(8, "Data Ack oldest")],
    work: ["send one segment", "send two segments", ...acknowledged, "urgent"],
    widths: senderWidths<Sender>(opening, protocol === "jrddp"),
    data: {
      parameters: ROOMY,
      carriers: [{ label: "send one segment", after: acknowledged }, { label: "urgent" }],
      lookalikes,
    },
    arrivals: ["packet"],
    format: formatWith<Sender>(protocol, profile, [
      { parameters: BASE, script: ["open"], label: "ACK 0" },
      { parameters: BASE, script: [...opening, "send one segment"], label: "Data Ack oldest" },
    ]),
    raw: rawSender,
  };
}

/** The length of a Secondary Header that was not declared is anyone's guess. */
function partsOf(input: Receiver["input"], { vars: { channel } }: Snapshot<Receiver>): string[] {
  if (input.type !== "packet") return [];
  const { damage, kind, header, data } = decodePacket(channel, input.packet);
  if (damage || (kind !== "data" && kind !== "reserved")) return [];
  const isDeclared = lengthOf(header) === (channel.channelExtension === undefined ? 0 : STANDARD_HEADER);
  return isDeclared ? [data] : upTo(lengthOf(header + data)).map((at) => slice(header + data, at));
}

export function receiverFamilies(
  protocol: Protocol,
  profile: Profile,
  opening: Script<Receiver>,
  reopen: Script<Receiver>,
): Families<Receiver> {
  const hasGap = ({ vars }: Snapshot<Receiver>): boolean =>
    vars.received.length > 0 || vars.data !== undefined;
  const open = { parameters: BASE, script: opening };
  return {
    parameters: [BASE],
    recover: [...reopen, { repeat: ["Data expected"], most: 4, while: hasGap }],
    work: ["Data next", "Data expected, to be continued", "Data expected", "Urgent"],
    widths: receiverWidths<Receiver>(opening, protocol === "jrddp"),
    data: {
      parameters: ROOMY,
      carriers: [
        { label: "Data expected" },
        { label: "Data expected, to be continued", after: ["Data expected"] },
        { label: "Data next", after: ["Data expected"] },
        { label: "Urgent" },
      ],
    },
    arrivals: ["packet"],
    format: formatWith<Receiver>(protocol, profile, [
      { parameters: BASE, script: [...opening, "Data next"], label: "Reset" },
      ...["Data expected", "Data next", "Urgent", "Close"].map((label) => ({ ...open, label })),
      {
        parameters: { ...BASE, maxSduLength: 5 },
        script: [...opening, "Data expected, to be continued"],
        label: "Data expected",
      },
    ]),
    delivery: { type: "deliver", field: "data", partsOf },
    raw: rawReceiver,
  };
}
