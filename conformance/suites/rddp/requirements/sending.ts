import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Sender } from "../../../../machines/rddp/channel.js";
import { windowStart } from "../../../../machines/reliable/send-window.js";
import type { Circumstance, Need, Observed } from "../../contract/requirements.js";
import { inFlight } from "../../reliable/sending.js";
import {
  cellsOf,
  type Discarding,
  discarded,
  inPacket,
  type Needs,
  quietIn,
  type Role,
  working,
} from "./needs.js";

/** The cells and events of a Transmit TEP's table, by what they do. */
export interface SenderCells extends Discarding {
  readonly send: string;
  readonly urgent: string;
  /** The event of an ACK numbered 0 that is for no Data packet. */
  readonly commandAck: string;
  readonly strayAck: string;
  readonly oldestAck: string;
  readonly earlyAck: string;
  readonly resetRetry: string;
  readonly dataRetry: string;
  /** A Data packet runs out of retries, and the channel is reset. */
  readonly exhausted: string;
  /** Each sends a command. */
  readonly commands: readonly string[];
}

export interface Sending extends Role {
  readonly answers: Needs;
  readonly retransmission: Needs;
  readonly limitedRetries: Needs;
  readonly retryReset: Needs;
  readonly retryCounts: Needs;
  readonly opening: Needs;
  readonly resetTimerStops: Needs;
  readonly resetRetries: Needs;
  readonly noAck: Needs;
  readonly allocation: Needs;
  readonly commandNumbers: Needs;
  readonly window: Needs;
  readonly windowLimit: Needs;
  readonly windowStart: Needs;
  readonly windowAdvance: Needs;
  readonly urgent: Needs;
}

export const when = (name: string, holds: (observed: Observed<Sender>) => boolean): Circumstance<Sender> => ({
  name,
  holds,
});

export const heldBack = when(
  "data waits because the window is full",
  ({ step }) => step.vars.queue.length > 0,
);

const wraps = when(
  "a Data packet is numbered 0, after 255",
  ({ from, step }) => step.vars.lastSent < from.vars.lastSent,
);
const needsHighBit = when(
  "a Data packet is numbered 128 or more",
  ({ from, step }) => step.vars.lastSent >= 128 && step.vars.lastSent > from.vars.lastSent,
);
const reaches255 = when(
  "a Data packet is numbered 255",
  ({ from, step }) => step.vars.lastSent === 255 && from.vars.lastSent !== 255,
);
const spansTheWrap = when(
  "the window is full, and passes Sequence Number 255",
  ({ step: { vars } }) => vars.queue.length > 0 && vars.lastSent < windowStart(vars),
);
const releases = when("an ACK makes room for data that waits", ({ from }) => from.vars.queue.length > 0);
const releasesSeveral = when(
  "an ACK makes room for several packets",
  ({ from, step }) => from.vars.queue.length - step.vars.queue.length > 1,
);
const releasesAtTheWrap = when(
  "the ACK of 255 makes room for data that waits",
  ({ from }) => from.vars.queue.length > 0 && windowStart(from.vars) === 255,
);
const wasUsed = when("Data was sent before the reset", ({ from }) => from.vars.lastSent > 0);
const retriedBefore = when("a packet is retransmitted for the second time", ({ from }) =>
  from.vars.outstanding.some(({ retries }) => retries > 0),
);
const afterSeveralRetries = when("Maximum Retries is 2 or more", ({ from }) => from.vars.maxRetries >= 2);

const NO_DATA = /^missing packet data/;
const MORE_DATA = /^unexpected packet data/;
const NO_RESET = /^missing packet reset/;

/** A request whose first packet goes at once. */
export function request(
  cells: string,
  name: string,
  holds: (length: number, vars: Readonly<Sender["vars"]>) => boolean,
): Need<Sender> {
  return {
    cells,
    output: "packet",
    when: when(name, ({ raw, from }) => raw.type === "send" && holds(lengthOf(raw.data), from.vars)),
  };
}

export function sending(c: SenderCells, hasUrgent: boolean): Sending {
  const discards = discarded("tx", c);
  const newData = `${c.send} ${c.oldestAck}`;
  const acks = `${c.oldestAck} ${c.earlyAck}`;
  const idleAcks = cellsOf("OPEN", `${c.commandAck} ${c.strayAck}`);
  const opened = `ENABLED/${c.commandAck}`;
  const resets = `CLOSED/E1 ${c.exhausted}`;
  const retransmission: Needs = [
    { cells: c.dataRetry, shows: NO_DATA },
    { cells: `${newData} ${c.dataRetry}`, shows: /does not start the timer|starts a timer that/ },
    { cells: acks, shows: /does not cancel the/ },
    { when: quietIn("OPEN", true), shows: MORE_DATA },
    { when: quietIn("OPEN", false), shows: MORE_DATA },
  ];
  const withWindow = (name: string, holds: (vars: Readonly<Sender["vars"]>) => boolean): Need<Sender> => ({
    cells: c.send,
    when: when(name, ({ step }) => holds(step.vars)),
    dependsOn: ["window"],
    shows: NO_DATA,
  });
  const long = request(
    c.send,
    "a packet carries 256 octets or more",
    (length, { maxDataLength }) => Math.min(length, maxDataLength) >= 256,
  );
  return {
    discards,
    traffic: c.send,
    bare: c.commands.join(" "),
    numbering: [needsHighBit, reaches255, wraps].map((one) => inPacket("sequence", newData, one)),
    highNumber: [needsHighBit, reaches255].map((one) => inPacket("sequence", newData, one)),
    types: [...c.commands, c.send, ...(hasUrgent ? [c.urgent] : [])].map((cells) =>
      inPacket("packetType", cells),
    ),
    longPayload: [{ ...long, fields: "lengthMsb" }],
    smallestWindow: withWindow(
      "a window of 1 is full",
      ({ window, queue }) => window === 1 && queue.length > 0,
    ),
    wideWindow: (size) =>
      withWindow(
        `more than half of a window of ${size} is in use`,
        (vars) => vars.window === size && inFlight(vars) > size / 2,
      ),
    carrying: (name, holds) => ({
      ...request(c.send, name, (length, { channel }) => holds(length, channel)),
      fields: "data",
    }),
    answers: [{ cells: `${c.send} ${acks} ${idleAcks}`, shows: /^\w+ response/ }],
    retransmission,
    limitedRetries: [
      ...retransmission,
      { cells: c.dataRetry },
      inPacket("sequence data", c.dataRetry),
      { cells: c.dataRetry, when: retriedBefore, shows: NO_DATA },
      { cells: c.exhausted, shows: /^unexpected packet data|maxRetries were one higher/ },
    ],
    retryReset: [
      { cells: c.exhausted },
      { cells: c.exhausted, shows: /^missing packet reset|maxRetries were one higher/ },
      { cells: c.exhausted, when: afterSeveralRetries, shows: NO_RESET },
    ],
    retryCounts: [
      working(c.exhausted, "maxRetries", 0),
      { cells: c.exhausted, when: afterSeveralRetries, dependsOn: ["maxRetries"], shows: NO_RESET },
    ],
    opening: [
      { cells: resets, shows: /^missing packet reset|does not start the timer/ },
      // Only its expiry shows that the timer was started.
      { cells: c.resetRetry, shows: /does not start the timer/ },
    ],
    resetTimerStops: [
      { cells: opened, shows: /does not cancel the|later unexpected packet reset/ },
      { when: quietIn("OPEN", false), shows: /^unexpected packet reset/ },
    ],
    resetRetries: [
      { cells: c.resetRetry },
      { cells: c.resetRetry, shows: /missing packet reset/ },
      { cells: `${resets} ${c.resetRetry}`, shows: /starts a timer that/ },
      { when: quietIn("ENABLED", true), shows: /^unexpected packet reset/ },
    ],
    noAck: [
      ...discards.misplaced,
      { cells: `${c.inError} ${c.commandAck} ${c.strayAck} ${acks} ${c.send}` },
    ].map((need) => ({ ...need, shows: /^unexpected packet ack/ })),
    allocation: [
      inPacket("sequence", newData),
      inPacket("sequence", newData, wraps),
      { cells: newData, shows: /the Sequence Number/ },
      { cells: newData, when: heldBack, shows: MORE_DATA },
    ],
    commandNumbers: [...c.commands, c.exhausted].map((cells) => inPacket("sequence", cells)),
    window: [
      { cells: `${c.send} ${idleAcks}` },
      { cells: c.send, shows: NO_DATA },
      inPacket("sequence", newData, wraps),
    ],
    windowLimit: [
      ...[c.send, c.oldestAck, c.earlyAck].map((cells) => ({ cells, when: heldBack, shows: MORE_DATA })),
      { cells: newData, when: spansTheWrap, shows: MORE_DATA },
    ],
    windowStart: [
      { cells: opened, shows: /the Sequence Number|later field packet sequence/ },
      { cells: opened, when: wasUsed, shows: /the Sequence Number|later field packet sequence/ },
    ],
    windowAdvance: [
      { cells: acks },
      { cells: acks, shows: /ignores the input|takes the input for|does not recognise/ },
      ...[releases, releasesSeveral, releasesAtTheWrap].map((one) => ({
        cells: c.oldestAck,
        when: one,
        shows: NO_DATA,
      })),
    ],
    urgent: [
      { cells: c.urgent },
      { cells: c.urgent, shows: /packet urgent/ },
      { cells: c.urgent, when: heldBack, shows: /packet urgent/ },
    ],
  };
}
