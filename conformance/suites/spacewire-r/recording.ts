import { lengthOf, octetAt } from "../../../machines/octets/hex.js";
import {
  bodyOf,
  type ChannelParameters,
  defaultChannel,
  type End,
  octetsFrom,
  packetOf,
} from "../../../machines/spacewire-r/channel.js";
import type { Arrival, PacketType } from "../../../machines/spacewire-r/packet.js";
import type { SpwrRx } from "../../../machines/spacewire-r/rx/variables.js";
import type { SpwrTx } from "../../../machines/spacewire-r/tx/variables.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Timeout } from "../../../machines/table/table.js";
import { LARGEST, type Parameters } from "../../profile/parameters.js";
import { largest, type Profile, pinned } from "../../profile/profile.js";
import { type Recording, type Sighting, withVars } from "../contract/recording.js";
import { upTo } from "../scripts.js";
import { parameters } from "./parameters.js";

function packetIn(sighting: Sighting | undefined, ...types: PacketType[]): Arrival | undefined {
  const packet = sighting && packetOf(String(sighting.message.packet).toLowerCase());
  return packet?.crcIsGood && types.includes(packet.packetType) ? packet : undefined;
}

/** The profile's values, else those that the packets show, else the most generous. */
function channelOf(
  profile: Profile,
  sample: Arrival,
  from: End,
  ack: Arrival | undefined,
): ChannelParameters {
  const [own, other] = from === "tx" ? ["tx", "rx"] : ["rx", "tx"];
  const secondaryHeader = String(pinned(profile, "secondaryHeader") ?? "");
  const shown: Parameters = {
    protocolId: sample.protocolId,
    channel: sample.channel,
    [`${own}Address`]: sample.source,
    [`${other}Address`]: sample.destination,
    [`${own}Prefix`]: sample.prefix,
    flowControl: ack !== undefined && lengthOf(bodyOf({ secondaryHeader }, ack)) === 1,
    credit: LARGEST,
  };
  const values = Object.entries(parameters).map(([name, domain]) => [
    name,
    pinned(profile, name) ?? shown[name] ?? ("min" in domain.legal ? largest(profile, name, domain) : ""),
  ]);
  return { ...defaultChannel, ...Object.fromEntries(values) };
}

/** Each timer whose expiry could send this packet. The log's times are not judged. */
function expiries({ timers }: Snapshot<SpwrTx | SpwrRx>, sighting: Sighting): Timeout[][] {
  const packet = sighting.isInput
    ? undefined
    : packetIn(sighting, "data", "open", "close", "heartbeat", "flowControl");
  const names = timers
    .map(({ name }) => name)
    .filter(
      (name) =>
        packet &&
        (packet.packetType === "data" ? name === `Data ${packet.sequence}` : !name.startsWith("Data ")),
    );
  return names.map((timer) => [{ type: "timeout", timer }]);
}

const link = {
  octets: { input: ["packet", "packet"], output: ["packet", "packet"] },
  shown: ["packet"],
  laneField: "packetType",
  parametersOf: ({ vars }: Snapshot<SpwrTx | SpwrRx>): Parameters => ({ ...vars.channel }),
} as const;

/** Whether this many Data Packets just before this number have all been seen acknowledged. */
function followsAcknowledged(history: readonly Sighting[], sequence: number, count: number): boolean {
  const [seen, acknowledged] = [new Set<number | undefined>(), new Set<number>()];
  for (const sighting of history.slice(-4 * count - 8)) {
    seen.add(packetIn(sighting, "data")?.sequence);
    const ack = packetIn(sighting, "dataAck");
    if (ack && seen.has(ack.sequence)) acknowledged.add(ack.sequence);
  }
  return upTo(count).every((back) => acknowledged.has((sequence - 1 - back) & 0xff));
}

/** Whether the last Flow Control or Heartbeat Packet, which went in or out, still awaits its answer. */
function isUnanswered(history: readonly Sighting[], isInput: boolean): boolean {
  const last = (...types: PacketType[]): Sighting | undefined =>
    history.findLast((sighting) => packetIn(sighting, ...types));
  return (
    last("flowControl")?.isInput === isInput ||
    packetIn(last("heartbeat", "heartbeatAck"), "heartbeat") !== undefined
  );
}

export const txRecording: Recording<SpwrTx> = {
  ...link,
  // The log shows segments one by one, so each is taken for an SDU.
  free: ["flags"],
  // All is known at the first Data Packet of an opening, or of a window's worth that have all been acknowledged.
  origins: ({ machine, profile }, history) => {
    const data = history.at(-1)?.isInput ? undefined : packetIn(history.at(-1), "data");
    const ack = packetIn(
      history.findLast(
        (sighting) => sighting.isInput && packetIn(sighting, "dataAck", "controlAck", "flowControl"),
      ),
      "dataAck",
      "controlAck",
      "flowControl",
    );
    if (!data || !ack || isUnanswered(history, true)) return [];
    const channel = { ...channelOf(profile, data, "tx", ack), rxPrefix: ack.prefix };
    const isFirst =
      data.sequence === 1 &&
      ack.packetType === "controlAck" &&
      !history.slice(-3, -1).some((sighting) => packetIn(sighting, "data"));
    const isNew = !history
      .slice(-4 * channel.window - 8, -1)
      .some(
        (sighting) =>
          ((packetIn(sighting, "data")?.sequence ?? data.sequence - 1) - data.sequence + 256) % 256 <
          Math.min(channel.window, 100),
      );
    if (!isFirst && !(isNew && followsAcknowledged(history, data.sequence, channel.window))) return [];
    // The last Ack may have been a stale one, whose MASN was ignored.
    const recent = history
      .slice(-4 * channel.window - 8)
      .flatMap((sighting) => (sighting.isInput && packetIn(sighting, "dataAck", "flowControl")) || []);
    const masns = new Set([ack, ...(isFirst ? [] : recent)].map((one) => octetAt(bodyOf(channel, one), 0)));
    const lastSent = (data.sequence - 1) & 0xff;
    return [...masns].map((masn) => withVars(machine.start(channel), { lastSent, masn }, "OPEN"));
  },
  // The channel may have closed unseen, for want of an acknowledgement.
  restarts: ({ machine }, history, { vars }) =>
    packetIn(history.at(-1), "open") ? [machine.start(vars.channel)] : [],
  unseen: (_, at, sighting) => {
    const packet = sighting.isInput ? undefined : packetIn(sighting, "data", "open", "close");
    const request =
      packet?.packetType === "data"
        ? ({ type: "send", id: packet.sequence, data: bodyOf(at.vars.channel, packet) } as const)
        : packet && ({ type: packet.packetType === "open" ? "open" : "close" } as const);
    return [[], ...(request ? [[request]] : []), ...expiries(at, sighting)].map((inputs) => ({
      from: at,
      inputs,
    }));
  },
  forget: (at) => withVars(at, { queue: [], abandoned: [] }),
};

export const rxRecording: Recording<SpwrRx> = {
  ...link,
  options: { ownMasn: true },
  hasQuietRestarts: true,
  // The window may stand anywhere around a Data Packet that follows an acknowledged one.
  origins: ({ machine, profile }, history) => {
    const packet = history.at(-1)?.isInput ? packetIn(history.at(-1), "data", "open") : undefined;
    const ack = packetIn(
      history.findLast((sighting) => !sighting.isInput && packetIn(sighting, "dataAck", "controlAck")),
      "dataAck",
      "controlAck",
    );
    if (!packet?.first || !ack || packet.packetType !== "data" || isUnanswered(history, false)) return [];
    const channel = { ...channelOf(profile, packet, "tx", ack), rxPrefix: ack.prefix };
    const isFirst = packet.sequence === 1 && ack.packetType === "controlAck";
    if (!isFirst && !followsAcknowledged(history, packet.sequence, channel.window)) return [];
    const starts = upTo(isFirst ? 1 : channel.window + 1).map((ahead) => (packet.sequence + ahead) & 0xff);
    const roomFrom = (expected: number): number =>
      channel.flowControl && isFirst
        ? (octetAt(bodyOf(channel, ack), 0) - expected + 1) & 0xff
        : channel.window;
    return starts.map((expected) =>
      withVars(
        machine.start(channel),
        { expected, dataSoFar: isFirst ? "none" : "accepted", room: roomFrom(expected) },
        "OPEN",
      ),
    );
  },
  restarts: ({ machine }, history, { vars }) => {
    const isOpened =
      packetIn(history.at(-1), "controlAck") &&
      packetIn(
        history.findLast(({ isInput }) => isInput),
        "open",
      );
    return isOpened ? [withVars(machine.start(vars.channel), { room: vars.window }, "OPEN")] : [];
  },
  unseen: (_, at, sighting) => {
    const { vars } = at;
    const flow = sighting.isInput || at.state !== "OPEN" ? undefined : packetIn(sighting, "flowControl");
    const room = flow && (octetAt(bodyOf(vars.channel, flow), 0) - vars.expected + 1) & 0xff;
    // The same MASN may be announced again, after a Flow Control Packet from before the log began.
    const credit =
      room === undefined
        ? []
        : [
            {
              from: withVars(at, { announced: -1 }),
              inputs: [{ type: "credit", packets: room - vars.room } as const],
            },
          ];
    const repeat =
      !sighting.isInput &&
      packetIn(sighting, "controlAck") &&
      vars.dataSoFar === "none" &&
      at.state === "OPEN";
    const enabled = repeat
      ? [
          {
            from: withVars(at, {}, "ENABLED"),
            inputs: [{ type: "packet", packet: octetsFrom("tx", vars.channel, "open", 0) } as const],
          },
        ]
      : [];
    return [
      ...[[], ...expiries(at, sighting)].map((inputs) => ({ from: at, inputs })),
      ...credit,
      ...enabled,
    ];
  },
};
