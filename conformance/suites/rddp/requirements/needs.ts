import type { Channel, Receiver, Sender } from "../../../../machines/rddp/channel.js";
import { arrival } from "../../../../machines/rddp/common.js";
import type { Arrival } from "../../../../machines/rddp/packet.js";
import type { Message, Types } from "../../../../machines/table/table.js";
import type { Scalar } from "../../../profile/parameters.js";
import type { Circumstance, Need, Requirement } from "../../contract/requirements.js";

export type Tep = Sender | Receiver;
export type Needs = readonly Need<Tep>[];

export const ONE_CHANNEL = "An adapter serves one channel";
export const NO_LINK = "An adapter has no link to wait for, so each packet leaves as soon as it is made";
export const BOTH_ENDS = "It defines a word for the states of both TEPs, and an adapter is one of them";

/** The words of a patch by which a cell leads to the wrong state. */
export const WRONG_STATE = /change the state|goes to/;

export function inOrder<T extends Types>(...rows: readonly Requirement<T>[]): Requirement<T>[] {
  return rows.toSorted((a, b) => a.clause.localeCompare(b.clause, "en", { numeric: true }));
}

/** `cellsOf("ENABLED OPEN", "E4")` is `"ENABLED/E4 OPEN/E4"`. */
export function cellsOf(states: string, events: string): string {
  return states
    .split(" ")
    .flatMap((state) => events.split(" ").map((event) => `${state}/${event}`))
    .join(" ");
}

export function inPacket(fields: string, cells?: string, when?: Circumstance<Tep>): Need<Tep> {
  return { output: "packet", fields, cells, when };
}

export function channelWith(name: string, holds: (channel: Channel) => boolean): Circumstance<Tep> {
  return { name, holds: ({ from }) => holds(from.vars.channel) };
}

export function arriving(
  name: string,
  holds: (packet: Arrival, channel: Channel) => boolean,
): Circumstance<Tep> {
  return {
    name,
    holds: ({ from: { vars }, raw }) =>
      raw.type === "packet" && holds(arrival({ vars, input: raw }), vars.channel),
  };
}

/** The channel works with this value. A fault breaks the requirement only if it depends on the parameter. */
export function working(cells: string, parameter: keyof Channel, value: Scalar): Need<Tep> {
  return {
    cells,
    when: channelWith(`${parameter} is ${value}`, (channel) => channel[parameter] === value),
    dependsOn: [parameter],
    shows: /^missing/,
  };
}

export const justInitialised: Circumstance<Tep> = {
  name: "the TEP has had no input since it was initialised",
  holds: ({ from }) => "input" in from && (from.input as Message).type === "reset",
};

/** Time passes in this state, and nothing is due. Such a step has no cell. */
export function quietIn(state: Tep["state"], isTimerRunning: boolean): Circumstance<Tep> {
  return {
    name: `time passes in ${state} ${isTimerRunning ? "and a running timer does not expire" : "with no timer running"}`,
    holds: ({ raw, from, step }) =>
      step.cells.length === 0 &&
      (raw as Message).type === "wait" &&
      from.state === state &&
      from.timers.length > 0 === isTimerRunning,
  };
}

/** Where a table takes the packets that a TEP must discard. */
export interface Discarding {
  readonly inError: string;
  readonly foreign: string;
  /** The states other than CLOSED, in which every packet is discarded. */
  readonly states: string;
  /** The state in which a TEP that took such a packet would be sure to answer it. */
  readonly tellingState: string;
}

type Discarded = Record<
  | "wrongCrc"
  | "wrongLength"
  | "wrongVersion"
  | "wrongHeaderVersion"
  | "reservedType"
  | "numberedReset"
  | "numberedClose"
  | "otherProtocol"
  | "otherChannel"
  | "otherHighOctet"
  | "otherExtension"
  | "misplaced",
  Needs
>;

export function discarded(
  end: "tx" | "rx",
  { inError, foreign, states, tellingState }: Discarding,
): Discarded {
  const of = (event: string, name: string, holds: Parameters<typeof arriving>[1]): Needs => {
    const when = arriving(name, holds);
    return [tellingState, states].map((some) => ({ cells: cellsOf(some, event), when }));
  };
  const intact = (name: string, holds: (packet: Arrival) => boolean): Needs =>
    of(inError, name, (packet) => !packet.damage && holds(packet));
  return {
    wrongCrc: of(
      inError,
      "a whole packet has the wrong CRC",
      ({ damage, channel }, own) => damage === "wrong CRC" && channel === own.channel,
    ),
    wrongLength: of(inError, "a packet has the wrong length", ({ damage }) => damage === "wrong length"),
    wrongVersion: intact("the version number is wrong", ({ version }) => version !== 1),
    wrongHeaderVersion: intact("the Secondary Header's version is wrong", ({ header }) =>
      /^.[^0]/.test(header),
    ),
    reservedType: intact("the Packet Type is reserved", ({ kind }) => kind === "reserved"),
    numberedReset: intact(
      "a reset command is not numbered 0",
      ({ kind, sequence }) => kind === "reset" && sequence !== 0,
    ),
    numberedClose: intact(
      "a CLOSE is not numbered 0",
      ({ kind, sequence }) => kind === "close" && sequence !== 0,
    ),
    otherProtocol: of(
      foreign,
      "the protocol ID is another",
      ({ protocolId }, own) => protocolId !== own.protocolId,
    ),
    otherChannel: of(foreign, "the channel number is another", ({ channel }, own) => channel !== own.channel),
    otherHighOctet: of(
      foreign,
      "the channel number differs in its high octet",
      ({ channel }, own) => channel >> 8 !== own.channel >> 8,
    ),
    otherExtension: of(
      foreign,
      "the Channel Number Extension is another",
      ({ header }, own) => header !== "" && Number.parseInt(header.slice(2, 6), 16) !== own.channelExtension,
    ),
    misplaced: of(
      foreign,
      "a packet is of a type that only this TEP sends",
      ({ kind }) => (kind === "ack") === (end === "rx"),
    ),
  };
}

/** What the rows that bind both TEPs need of one of them. */
export interface Role {
  readonly discards: Discarded;
  /** A cell in which an SDU travels and a packet is sent. */
  readonly traffic: string;
  /** The cells that send a packet without data. */
  readonly bare: string;
  readonly numbering: Needs;
  readonly highNumber: Needs;
  readonly types: Needs;
  /** One packet carries 256 octets or more. */
  readonly longPayload: Needs;
  readonly smallestWindow: Need<Tep>;
  /** A window of this size is used beyond its first half. */
  wideWindow(size: number): Need<Tep>;
  /** A packet carries data of such a length, which arrives unchanged. */
  carrying(name: string, holds: (length: number, channel: Channel) => boolean): Need<Tep>;
}

/** The ends of the ranges of the parameters that both TEPs have. */
export function configured({ traffic, smallestWindow, wideWindow }: Role): Needs {
  const addresses = (["txAddress", "rxAddress"] as const).flatMap((name) =>
    [32, 254].map((value) => working(traffic, name, value)),
  );
  return [...addresses, smallestWindow, wideWindow(128)];
}
