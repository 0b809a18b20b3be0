import { octetAt } from "../../../machines/octets/hex.js";
import { type ChannelParameters, packetOf } from "../../../machines/spacewire-r/channel.js";
import type { PacketType } from "../../../machines/spacewire-r/packet.js";
import { spwrRxTable } from "../../../machines/spacewire-r/rx/table.js";
import type { SpwrRx } from "../../../machines/spacewire-r/rx/variables.js";
import { spwrTxTable } from "../../../machines/spacewire-r/tx/table.js";
import type { SpwrTx } from "../../../machines/spacewire-r/tx/variables.js";
import { Machine } from "../../../machines/table/machine.js";
import {
  bound,
  defineEnd,
  type Effect,
  type End,
  type Offer,
  type Pairing,
  type Readings,
} from "../contract/pairing.js";
import { withVars } from "../contract/recording.js";
import { effectsOf, nextOpening, nextRequest, receipts, windowBounds } from "../reliable/pairing.js";
import { spwrRx } from "./rx/suite.js";
import { spwrTx } from "./tx/suite.js";

const bounds = {
  window: bound(3, 1, 128, "sliding window size, k"),
  ...windowBounds,
  flowControl: bound(1, 0, 1, "1 if flow control is used"),
  credit: bound(1, 0, 250, "the receiver's room at an opening; it later finds room for every request"),
  heartbeat: bound(0, 0, 1, "1 if the Transmit TEP sends Heartbeat Packets"),
};
type Bounds = Readonly<Record<keyof typeof bounds, number>>;

const NAMES: Record<PacketType, string> = {
  data: "Data",
  dataAck: "Data Ack",
  open: "Open Command",
  close: "Close Command",
  controlAck: "Control Ack",
  flowControl: "Flow Control",
  heartbeat: "Heartbeat",
  heartbeatAck: "Heartbeat Ack",
};
const OPEN_ACK = "Control Ack (of Open)";

function labelOf(hex: string, cause?: string): string {
  const { packetType, sequence, payload } = packetOf(hex);
  const masn = packetType !== "data" && payload ? ` MASN=${octetAt(payload, 0)}` : "";
  if (packetType === "controlAck")
    return `${cause && packetOf(cause).packetType === "open" ? OPEN_ACK : "Control Ack (of Close)"}${masn}`;
  if (packetType === "open" || packetType === "close") return NAMES[packetType];
  return `${NAMES[packetType]}${packetType === "flowControl" && !payload ? " Ack" : ""} ${sequence}${masn}`;
}

function channelOf({
  window,
  maxRetries,
  flowControl,
  credit,
  heartbeat,
}: Bounds): Partial<ChannelParameters> {
  return { window, maxRetries, flowControl: flowControl === 1, credit, txHeartbeatMs: 5000 * heartbeat };
}

function sender(limits: Bounds, readings: Readings): End {
  const machine = new Machine(spwrTxTable, readings);
  return defineEnd<SpwrTx>({
    machine,
    start: machine.start(channelOf(limits)),
    offers: ({ state }, spent) => {
      if (state === "CLOSED") return nextOpening(spent, limits.openings);
      return state === "OPEN"
        ? [...nextRequest(spent, limits.requests), { input: { type: "close" }, label: "close" }]
        : [];
    },
    effects: (_, { outputs }) => effectsOf(outputs, labelOf),
    situations: [
      {
        name: "the Ack of an Open is taken for that of a Close",
        arises: (before, { state }, label) =>
          before.state === "CLOSING" && state === "CLOSED" && label.startsWith(OPEN_ACK),
      },
      {
        name: "an older MASN replaces a newer one",
        arises: ({ state, vars }, step) =>
          state === "OPEN" && step.state === "OPEN" && step.vars.masn < vars.masn,
      },
    ],
  });
}

function receiver(limits: Bounds, readings: Readings): End {
  const machine = new Machine(spwrRxTable, readings);
  const credit: Offer<SpwrRx> = {
    input: { type: "credit", packets: 1 },
    label: "room for one more",
    helps: true,
  };
  return defineEnd<SpwrRx>({
    machine,
    start: machine.start(channelOf(limits)),
    offers: ({ state, vars }, spent) => {
      if (state === "CLOSED") return nextOpening(spent, limits.openings, "receiver's openings");
      return state === "OPEN" && limits.flowControl && vars.expected - 1 + vars.room < limits.requests
        ? [credit]
        : [];
    },
    effects: (before, { input, outputs, vars, cells }): Effect[] => [
      ...receipts(before.vars, vars),
      ...effectsOf(outputs, (packet) => labelOf(packet, "packet" in input ? input.packet : undefined)),
      ...(cells[0]?.id === "OPEN/E14"
        ? [{ kind: "breakdown", text: "closed by Data outside the window" } as const]
        : []),
    ],
    // The next opening sets the window afresh, and nothing is sent before it.
    forget: (at) => (at.state === "CLOSED" ? withVars(at, machine.start(at.vars.channel).vars) : at),
    situations: [
      {
        name: "the receiver closes while it holds a confirmed SDU that it has not delivered",
        needsConfirm: true,
        arises: ({ state, vars }, step) =>
          state === "OPEN" && step.state !== "OPEN" && vars.received.length > 0,
      },
    ],
  });
}

export const spwr: Pairing<keyof typeof bounds> = {
  name: "spwr",
  title: "SpaceWire-R",
  suites: [spwrTx, spwrRx],
  bounds,
  breakdown: "no Data Packet outside the window closes the channel",
  assumptions: ({ flowControl }) => [
    {
      text: "each SDU is one packet, the receiver sends no Heartbeats, and only the sender's application closes",
    },
    { text: "the receiver's application opens its end", properties: ["delivery"] },
    ...(flowControl
      ? [
          {
            text: "the receiver finds room for every request in the end",
            properties: ["delivery", "progress"] as const,
          },
        ]
      : []),
  ],
  ends: (limits, readings) => [sender(limits, readings), receiver(limits, readings)],
};
