import type { Channel, Receiver, Sender } from "../../../machines/rddp/channel.js";
import { decodePacket } from "../../../machines/rddp/packet.js";
import { exact } from "../../../machines/table/arithmetic.js";
import { Machine } from "../../../machines/table/machine.js";
import type { Step } from "../../../machines/table/step.js";
import type { Table } from "../../../machines/table/table.js";
import { bound, defineEnd, type Effect, type End, type Pairing, type Readings } from "../contract/pairing.js";
import { effectsOf, nextOpening, nextRequest, receipts, windowBounds } from "../reliable/pairing.js";
import type { Suite } from "../suite.js";
import { grddpRx, jrddpRx } from "./rx.js";
import { grddpTx, jrddpTx } from "./tx.js";

const bounds = {
  window: bound(4, 1, 256, "Window Size"),
  ...windowBounds,
  modulus: bound(256, 2, 256, "how many Sequence Numbers there are; fewer bring the wrap within reach"),
};
type Bounds = Readonly<Record<keyof typeof bounds, number>>;

function machineOf<T extends Sender | Receiver>(
  { table }: Suite,
  readings: Readings,
  modulus: number,
): Machine<T> {
  const machine = new Machine<T>(table as unknown as Table<T>, readings as T["options"]);
  machine.math = { ...exact, mod: (value) => exact.mod(value, modulus) };
  return machine;
}

function labelOf(channel: Channel, hex: string): string {
  const { kind, sequence } = decodePacket(channel, hex);
  return kind === "data"
    ? `Data ${sequence}`
    : kind === "ack"
      ? `ACK ${sequence}`
      : kind === "reset"
        ? "Reset"
        : "Close";
}

function effects({ outputs, vars }: Step<Sender> | Step<Receiver>): Effect[] {
  return effectsOf(
    outputs.flatMap((output) => (output.type === "urgent" || output.type === "resetReport" ? [] : output)),
    (packet) => labelOf(vars.channel, packet),
  );
}

function ends([tx, rx]: readonly [Suite, Suite], limits: Bounds, readings: Readings): [End, End] {
  const { window, maxRetries, modulus } = limits;
  const [sender, receiver] = [
    machineOf<Sender>(tx, readings, modulus),
    machineOf<Receiver>(rx, readings, modulus),
  ];
  const isReset = (from: string, to: string): boolean => from === "OPEN" && to === "ENABLED";
  return [
    defineEnd<Sender>({
      machine: sender,
      start: sender.start({ window, maxRetries }),
      offers: ({ state, vars }, spent) => {
        if (state === "CLOSED") return nextOpening(spent, limits.openings);
        const close =
          "close" in tx.wire.requests && state !== "CLOSING"
            ? [{ input: { type: "close" }, label: "close" } as const]
            : [];
        return [
          ...(state === "OPEN" && !vars.isResetDue ? nextRequest(spent, limits.requests) : []),
          ...close,
        ];
      },
      effects: (before, step) => [
        ...effects(step),
        ...(isReset(before.state, step.state) ? [{ kind: "restart" } as const] : []),
      ],
      situations: [
        {
          name: "the channel is reset for want of an ACK",
          arises: (before, step) => isReset(before.state, step.state),
        },
      ],
    }),
    defineEnd<Receiver>({
      machine: receiver,
      start: receiver.start({ window, maxRetries }),
      offers: ({ state }, spent) =>
        state === "CLOSED" ? nextOpening(spent, limits.openings, "receiver's openings") : [],
      effects: (before, step) => [...receipts(before.vars, step.vars), ...effects(step)],
      situations: [
        {
          name: "the receiver discards a confirmed SDU that it has not delivered",
          needsConfirm: true,
          arises: (before, { vars }, label) =>
            before.vars.received.length > 0 && vars.received.length === 0 && !label.startsWith("Data"),
        },
      ],
    }),
  ];
}

function pairing(name: string, title: string, suites: readonly [Suite, Suite]): Pairing<keyof typeof bounds> {
  const assumptions: Pairing["assumptions"] = () => [
    { text: "each SDU is one packet, and no urgent packets are sent" },
    { text: "the receiver's application opens its end", properties: ["delivery"] },
  ];
  return {
    name,
    title,
    suites,
    bounds,
    assumptions,
    ends: (limits, readings) => ends(suites, limits, readings),
  };
}

export const grddp = pairing("grddp", "GRDDP", [grddpTx, grddpRx]);
export const jrddp = pairing("jrddp", "JAS RDDP", [jrddpTx, jrddpRx]);
