import { numberAt } from "../../../machines/octets/hex.js";
import {
  type Channel,
  CLOSE_TIMER,
  CONTROL,
  type RddpParameters,
  type Receiver,
  type Sender,
} from "../../../machines/rddp/channel.js";
import { type Arrival, decodePacket } from "../../../machines/rddp/packet.js";
import { dataTimer } from "../../../machines/reliable/send-window.js";
import { includes, type Parameters } from "../../profile/parameters.js";
import { largest, type Profile, pinned } from "../../profile/profile.js";
import { type Recording, type Sighting, withVars } from "../contract/recording.js";
import { upTo } from "../scripts.js";
import { parameters } from "./parameters.js";

type Protocol = Channel["protocol"];

function packetIn(
  protocol: Protocol,
  profile: Profile,
  sighting: Sighting | undefined,
  isInput: boolean,
): Arrival | undefined {
  const format = { protocol, reflectedCrc: profile.with.includes("reflectedCrc") };
  const packet =
    sighting?.isInput === isInput
      ? decodePacket(format, String(sighting.message.packet).toLowerCase())
      : undefined;
  return packet?.damage ? undefined : packet;
}

/** The channels that a reset command could be for: with the profile's values, else those that it shows, else the most generous. */
function channelsOf(protocol: Protocol, profile: Profile, reset: Arrival | undefined): RddpParameters[] {
  if (reset?.kind !== "reset" || reset.sequence !== 0 || reset.version !== 1) return [];
  const { protocolId, channel, source, destination, prefix, header } = reset;
  const channelExtension = numberAt(header, 1, 2);
  const shown: Parameters = {
    protocolId,
    channel,
    txAddress: source,
    rxAddress: destination,
    txPrefix: prefix,
    rxPrefix: "",
    channelExtension,
  };
  const domains = parameters[protocol];
  const values = Object.entries(domains)
    .filter(([name]) => name !== "channelExtension" || header)
    .map(([name, domain]) => [name, pinned(profile, name) ?? shown[name] ?? largest(profile, name, domain)]);
  return upTo(9)
    .map((power) => ({ ...Object.fromEntries(values), window: 2 ** power }))
    .filter(({ window }) => includes(profile.parameters.window ?? domains.window?.legal ?? [], window));
}

const link = {
  octets: { input: ["packet", "packet"], output: ["packet", "packet"] },
  shown: ["packet"],
  laneField: "packetType",
  parametersOf: ({ vars }: { vars: { channel: Channel } }): Parameters =>
    Object.fromEntries(Object.entries(vars.channel).filter(([, value]) => value !== undefined)),
} as const;

export function txRecording(protocol: Protocol): Recording<Sender> {
  const origins: Recording<Sender>["origins"] = ({ machine, profile }, history) =>
    channelsOf(protocol, profile, packetIn(protocol, profile, history.at(-1), false)).map((channel) =>
      machine.start(channel),
    );
  return {
    ...link,
    // The log shows segments one by one, so each is taken for an SDU.
    free: ["flags"],
    // Any reset command may be a restart, so a second `open` would only multiply the states to follow.
    options: { secondOpenInEnabled: "ignore", secondOpenInOpen: "ignore", secondOpenInClosing: "ignore" },
    origins,
    restarts: origins,
    unseen: ({ profile }, at, sighting) => {
      const packet = packetIn(protocol, profile, sighting, false);
      if (!packet) return [{ from: at }];
      const { kind, sequence, data } = packet;
      const requests: Partial<Record<Arrival["kind"], Sender["input"]>> = {
        data: { type: "send", id: sequence, data },
        urgent: { type: "urgent", data },
        reset: { type: "open" },
        close: { type: "close" },
      };
      const timer = kind === "data" ? dataTimer(sequence) : CONTROL;
      const expiry = at.timers.some(({ name }) => name === timer)
        ? ({ type: "timeout", timer } as const)
        : undefined;
      // Whether an urgent message may go in ENABLED is not judged.
      const from = kind === "urgent" && at.state === "ENABLED" ? withVars(at, {}, "OPEN") : at;
      return [requests[kind], expiry].flatMap((input) => (input ? { from, inputs: [input] } : []));
    },
    forget: (at) => withVars(at, { queue: [] }),
  };
}

export function rxRecording(protocol: Protocol): Recording<Receiver> {
  return {
    ...link,
    free: ["prefix", "prefixLength"],
    // A reset command may have been for another TEP, so only one that is acknowledged at once makes the state known.
    origins: ({ machine, profile }, history) => {
      const [reset, ack] = [
        packetIn(protocol, profile, history.at(-3), true),
        packetIn(protocol, profile, history.at(-2), false),
      ];
      const isAnswer =
        ack?.kind === "ack" &&
        ack.sequence === 0 &&
        ack.source === reset?.destination &&
        ack.channel === reset.channel;
      const input = history.at(-3)?.message as Receiver["input"];
      return channelsOf(protocol, profile, isAnswer ? reset : undefined).map((channel) =>
        machine.step(withVars(machine.start(channel), {}, "ENABLED"), input),
      );
    },
    unseen: (_, at, { isInput }) => {
      const expiry = { type: "timeout", timer: CLOSE_TIMER } as const;
      const ways: Receiver["input"][][] =
        at.state === "CLOSING"
          ? [[expiry], [expiry, { type: "open" }]]
          : at.state === "CLOSED"
            ? [[{ type: "open" }]]
            : [];
      return [
        { from: at },
        ...(isInput ? ways.map((inputs) => ({ from: { ...at, timers: [] }, inputs })) : []),
      ];
    },
  };
}
