import type {
  ChannelInput,
  ChannelOutput,
  ChannelState,
  DeliverOutput,
  Receiving,
} from "../../reliable/vocabulary.js";
import type { Timeout } from "../../table/table.js";
import type { ChannelParameters } from "../channel.js";
import type { TepVariables } from "../common.js";

/** The readings that a Receive TEP follows. */
export interface SpwrRxOptions {
  /** The MASN in a retransmitted Flow Control Packet. */
  readonly flowRetransmission: "original" | "current";
  /** A Close Command in ENABLED. */
  readonly closeInEnabled: "ignore" | "close" | "closeWithoutAck";
  /** An Open Command numbered other than 0, in ENABLED. */
  readonly badOpenInEnabled: "close" | "ignore";
  /** A Close Command numbered other than 0, in ENABLED. */
  readonly badCloseInEnabled: "close" | "ignore";
  /** An Open Command numbered other than 0, in CLOSING. */
  readonly badOpenInClosing: "close" | "ignore";
  /** A Close Command numbered other than 0, in CLOSING. */
  readonly badCloseInClosing: "close" | "ignore";
  /** The MASN of a receiver that has no room: n − 1, or n. */
  readonly lowestMasn: "belowWindow" | "windowStart";
  /** SDUs are delivered only at the input `read`. */
  readonly readsWhenTold: boolean;
  /** The receiver chooses its MASN itself, with no `credit` input. */
  readonly ownMasn: boolean;
}

/** A directive, a packet, room for more Data Packets, or an application that reads. */
export type SpwrRxInput =
  ChannelInput | { readonly type: "credit"; readonly packets: number } | { readonly type: "read" };
/** A packet, a change of state or an SDU. */
export type SpwrRxOutput = ChannelOutput | DeliverOutput;

export interface SpwrRxVariables extends TepVariables, Receiving {
  dataSoFar: "none" | "discarded" | "accepted";
  /** Data Packets, from the start of the window on, that the application has room for. */
  room: number;
  /** SDUs that wait for the application to read them. */
  unread: readonly string[];
  /** The MASN last put in a new packet. */
  announced: number;
  /** The MASN in the outstanding Flow Control Packet: at first, and at its last transmission. */
  flowMasn: readonly [number, number] | undefined;
  /** The Sequence Number last sent, and the last in a new packet. */
  lastSequence: number;
  lastNewSequence: number;
}

export interface SpwrRx {
  state: ChannelState;
  vars: SpwrRxVariables;
  input: SpwrRxInput | Timeout;
  output: SpwrRxOutput;
  parameters: ChannelParameters;
  options: SpwrRxOptions;
}

export const FLOW_CONTROL = "Flow Control Packet";
export const CLOSE_TIMER = "Close timer";

export function variables(channel: ChannelParameters): SpwrRxVariables {
  const { window, transmitTimerMs, maxRetries, credit } = channel;
  return {
    channel,
    window,
    transmitTimerMs,
    maxRetries,
    outstanding: [],
    expected: 1,
    received: [],
    data: undefined,
    dataSoFar: "none",
    room: credit,
    unread: [],
    announced: 0,
    flowMasn: undefined,
    lastSequence: 0,
    lastNewSequence: 0,
  };
}
