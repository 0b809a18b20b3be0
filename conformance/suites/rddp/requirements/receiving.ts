import { lengthOf, octetAt } from "../../../../machines/octets/hex.js";
import type { Receiver } from "../../../../machines/rddp/channel.js";
import type { Circumstance, Need, Observed } from "../../contract/requirements.js";
import { cellsOf, type Discarding, discarded, inPacket, type Needs, type Role, working } from "./needs.js";

/** The cells of an open Receive TEP, by what they take. */
export interface ReceiverCells extends Discarding {
  readonly urgent: string;
  readonly expected: string;
  readonly early: string;
  readonly duplicate: string;
  readonly outside: string;
  /** The cells that acknowledge Data. */
  readonly acknowledged: string;
  /** The cells that acknowledge a command. */
  readonly commands: string;
}

export interface Receiving extends Role {
  readonly ordering: Needs;
  readonly dataAcks: Needs;
  readonly allAcks: Needs;
  readonly errors: Needs;
  readonly window: Needs;
  readonly windowRange: Needs;
  readonly windowAdvance: Needs;
  readonly outside: Needs;
  readonly duplicate: Needs;
  readonly urgentUnacknowledged: Needs;
  readonly urgentOrder: Needs;
  readonly urgentFirst: Needs;
  readonly windowStart: Needs;
  readonly flush: Needs;
}

type Vars = Readonly<Receiver["vars"]>;

export const when = (
  name: string,
  holds: (observed: Observed<Receiver>) => boolean,
): Circumstance<Receiver> => ({
  name,
  holds,
});

/** Both protocols have the Sequence Number here, so that nothing need be decoded. */
const SEQUENCE_NUMBER = 7;

export function numbered(
  name: string,
  holds: (sequence: number, vars: Vars) => boolean,
): Circumstance<Receiver> {
  return when(
    name,
    ({ raw, from }) => raw.type === "packet" && holds(octetAt(raw.packet, SEQUENCE_NUMBER), from.vars),
  );
}

export const aheadBy = (sequence: number, { expected }: Vars): number => (sequence - expected) & 0xff;

export const holding = when("packets are pending delivery", ({ from }) => from.vars.received.length > 0);

const numbered255 = numbered("the packet is numbered 255", (sequence) => sequence === 255);
const numbered0 = numbered("the packet is numbered 0", (sequence) => sequence === 0);
const lastOfWindow = numbered(
  "the packet is the last of the window",
  (sequence, vars) => aheadBy(sequence, vars) === vars.window - 1,
);
const justPast = numbered(
  "the packet is just past the window",
  (sequence, vars) => aheadBy(sequence, vars) === vars.window,
);
const justBehind = numbered(
  "the packet is just behind the window",
  (sequence, vars) => aheadBy(sequence, vars) === 255,
);
const pastTheWrap = numbered(
  "the wrap lies between the start of the window and the packet",
  (sequence, { expected }) => sequence < expected,
);
const numberedAsExpected = numbered(
  "the packet has the number that is expected of Data",
  (sequence, { expected }) => sequence === expected,
);
const fillsGap = when(
  "the packet fills a gap",
  ({ from, step }) => step.vars.received.length < from.vars.received.length,
);
const fillsGapAtTheWrap = when(
  "the packet fills a gap, and the window passes 255",
  ({ from, step }) =>
    step.vars.received.length < from.vars.received.length && step.vars.expected < from.vars.expected,
);
const moved = when("the window does not start at 1", ({ from }) => from.vars.expected !== 1);

export const NO_ACK = /^missing packet ack/;
export const STALE = /the packets held|the partial SDU|later (unexpected|field) deliver/;
const MISJUDGED = /window were one|takes the input for E\d+ \(Data/;
const DISORDER = /^(missing|unexpected|order) deliver/;
const WRONG_START = /the start of the window|later missing deliver/;

export function receiving(c: ReceiverCells, hasUrgent: boolean): Receiving {
  const discards = discarded("rx", c);
  const inWindow = `${c.expected} ${c.early}`;
  const dataAcks: Needs = [{ cells: c.acknowledged, shows: NO_ACK }, inPacket("sequence", c.acknowledged)];
  const numbering = [numbered255, numbered0].map((one) => inPacket("sequence", c.expected, one));
  const alone = (name: string, holds: Parameters<Role["carrying"]>[1]): Need<Receiver> => ({
    cells: c.expected,
    when: when(name, ({ from: { vars }, step }) => {
      const last = step.outputs.at(-1);
      const isAlone = vars.data === undefined && vars.received.length === 0;
      return isAlone && last?.type === "deliver" && holds(lengthOf(last.data), vars.channel);
    }),
  });
  const long = alone("a packet carries 256 octets or more", (length) => length >= 256);
  const advance = { cells: c.expected, action: "Advance the window, and deliver completed SDUs" };
  const misadvanced = /the start of the window|the packets held|is left out/;
  return {
    discards,
    traffic: c.expected,
    bare: `${c.commands} ${c.acknowledged}`,
    numbering,
    highNumber: numbering,
    types: [
      inPacket("packetType"),
      { cells: c.expected, shows: /takes the input for E\d+ \((Reset|CLOSE|Urgent)/ },
      {
        cells: hasUrgent ? `${c.commands} ${c.urgent}` : c.commands,
        shows: /takes the input for E\d+ \((Data|Reset|CLOSE|Urgent)/,
      },
    ],
    longPayload: [
      inPacket("lengthMsb"),
      { ...long, dependsOn: ["data"], shows: /^missing packet ack|too short/ },
    ],
    smallestWindow: working(c.expected, "window", 1),
    wideWindow: (size) => ({
      cells: c.early,
      when: numbered(
        `the packet is the last of a window of ${size}`,
        (sequence, vars) => vars.window === size && aheadBy(sequence, vars) === size - 1,
      ),
      dependsOn: ["window"],
      shows: /missing/,
    }),
    carrying: (name, holds) => ({ ...alone(name, holds), output: "deliver", fields: "data" }),
    ordering: [
      ...[fillsGap, fillsGapAtTheWrap].map((one) => ({ cells: c.expected, when: one, shows: DISORDER })),
      { cells: `${c.early} ${c.duplicate} ${c.outside}`, shows: /^unexpected deliver/ },
    ],
    dataAcks,
    allAcks: [...dataAcks, { cells: c.commands, shows: NO_ACK }, inPacket("sequence", c.commands)],
    errors: [{ cells: cellsOf(c.states, c.inError) }, ...discards.wrongCrc, ...discards.wrongLength],
    window: [
      { cells: inWindow },
      { cells: `${inWindow} ${c.outside}`, shows: MISJUDGED },
      { cells: c.early, when: pastTheWrap, shows: MISJUDGED },
    ],
    windowRange: [
      ...[lastOfWindow, pastTheWrap].map((one) => ({ cells: c.early, when: one, shows: MISJUDGED })),
      ...[justPast, justBehind].map((one) => ({ cells: c.outside, when: one, shows: MISJUDGED })),
    ],
    windowAdvance: [undefined, fillsGap, numbered255].map((one) => ({
      ...advance,
      when: one,
      shows: misadvanced,
    })),
    outside: [
      { cells: c.outside },
      ...[undefined, justPast, justBehind].map((one) => ({
        cells: c.outside,
        when: one,
        shows: /^(missing|unexpected) packet ack|unexpected deliver|window were one/,
      })),
    ],
    duplicate: [
      { cells: c.duplicate },
      { cells: c.duplicate, shows: /^missing packet ack|unexpected deliver/ },
    ],
    urgentUnacknowledged: [{ cells: c.urgent, shows: /^unexpected packet ack/ }],
    urgentOrder: [
      { cells: c.urgent },
      ...[undefined, numberedAsExpected].map((one) => ({ cells: c.urgent, when: one, shows: /^\w+ urgent/ })),
    ],
    urgentFirst: [{ cells: c.urgent, when: holding, shows: /^missing urgent/ }],
    windowStart: [
      { cells: "OPEN/E4" },
      { cells: "OPEN/E4", when: moved, shows: WRONG_START },
      { cells: "ENABLED/E4", shows: WRONG_START },
    ],
    flush: [{ cells: "OPEN/E4", when: holding, shows: STALE }],
  };
}
