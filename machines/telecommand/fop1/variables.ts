import type { Timeout } from "../../table/table.js";
import type { Edition, FrameType } from "../frame.js";
import type { Fop1Input, Fop1Output } from "./messages.js";

/** What one FOP-1 is set up with. */
export interface Fop1Parameters {
  /** Spacecraft Identifier. */
  readonly scid: number;
  /** Virtual Channel Identifier. */
  readonly vcid: number;
  /** FOP_Sliding_Window_Width. */
  readonly k: number;
  /** T1_Initial, in milliseconds. */
  readonly t1Ms: number;
  /** Transmission_Limit. */
  readonly transmissionLimit: number;
  /** Timeout_Type: 0 alerts, 1 suspends. */
  readonly timeoutType: number;
}

/** The edition, readings and lower layer that a FOP-1 has. */
export interface Fop1Options {
  /** Which standard is followed. */
  readonly edition: Edition;
  /** Whether Initialise sets NN(R) to V(S). */
  readonly nnrAfterPurge: "vs" | "kept";
  /** The Out flag after the lower layer has rejected a frame. */
  readonly outFlagAfterReject: "notReady" | "ready" | "later";
  /** Whether passing down a retransmitted frame starts the timer. */
  readonly timerOnRetransmit: "no" | "restart";
  /** `ccsds`: when a BD request is accepted. */
  readonly bdAccept: "both" | "request" | "lower";
  /** `ecss`: what a CLCW of another virtual channel does. */
  readonly foreignClcw: "alert" | "discard";
  /** `ccsds`: what a wrong Control Word Type does. */
  readonly clcwType: "alert" | "discard" | "process";
  /** `ccsds`: what a wrong CLCW Version Number does. */
  readonly clcwVersion: "alert" | "discard" | "process";
  /** `ccsds`: what spare bits that are set do. */
  readonly clcwSpare: "alert" | "discard" | "process";
  /** `ccsds`: what a CLCW with another COP in Effect does. */
  readonly clcwCop: "discard" | "alert";
  /** `ccsds`: what a CLCW of another virtual channel does. */
  readonly clcwVcid: "discard" | "alert";
  /** The Out flags at the start. One that is Not_Ready waits for the lower layer's Accept. */
  readonly initialOutFlags: "ready" | "notReady";
  /** The lower layer answers each transmit request at once, with no `lower` input. */
  readonly immediateLower: boolean;
}

export interface Fdu {
  readonly id: number;
  readonly data: string;
}

export interface SentFrame extends Fdu {
  readonly frameType: "AD" | "BC";
  readonly ns: number;
  readonly toBeRetransmitted: boolean;
}

export type PerFrameType = Readonly<Record<FrameType, boolean>>;

export interface Fop1Variables {
  /** Under `outFlagAfterReject: later`, the frame types whose Out flag may have become Ready unseen. */
  rejected?: Partial<PerFrameType>;
  readonly scid: number;
  readonly vcid: number;
  vs: number;
  nnr: number;
  waitQueue: Fdu | undefined;
  sentQueue: readonly SentFrame[];
  /** The three Out flags: true is Ready. */
  ready: PerFrameType;
  k: number;
  t1Ms: number;
  transmissionLimit: number;
  transmissionCount: number;
  timeoutType: number;
  suspendState: number;
  /** The Initiate directive that awaits its Confirm. */
  pendingId: number | undefined;
  /** An Initiate directive whose Negative Confirm was optional, and may still come. */
  answeredId: number | undefined;
  /** The BD request that awaits the lower layer's answer. */
  bdId: number | undefined;
  /** Transmit requests that the lower layer has not answered. A Reject parts this from `ready`. */
  outstanding: PerFrameType;
  rejectNext: PerFrameType;
  /** An Alert has purged the queues of a suspended service. */
  purgedWhileSuspended: boolean;
  /** Initialise has emptied the Sent_Queue and left NN(R) behind V(S). */
  misaligned: boolean;
}

export interface Fop1 {
  state: "S1" | "S2" | "S3" | "S4" | "S5" | "S6";
  vars: Fop1Variables;
  input: Fop1Input | Timeout;
  output: Fop1Output;
  parameters: Fop1Parameters;
  options: Fop1Options;
}

export const T1 = "T1";
const ALL: PerFrameType = { AD: true, BC: true, BD: true };
const NONE: PerFrameType = { AD: false, BC: false, BD: false };

export function variables(
  { scid, vcid, k, t1Ms, transmissionLimit, timeoutType }: Fop1Parameters,
  { initialOutFlags }: Fop1Options,
): Fop1Variables {
  const isReady = initialOutFlags === "ready";
  return {
    scid,
    vcid,
    vs: 0,
    nnr: 0,
    waitQueue: undefined,
    sentQueue: [],
    ready: isReady ? ALL : NONE,
    k,
    t1Ms,
    transmissionLimit,
    transmissionCount: 1,
    timeoutType,
    suspendState: 0,
    pendingId: undefined,
    answeredId: undefined,
    bdId: undefined,
    outstanding: isReady ? NONE : ALL,
    rejectNext: NONE,
    purgedWhileSuspended: false,
    misaligned: false,
  };
}
