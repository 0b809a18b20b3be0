import { sendingVariables } from "../../reliable/send-window.js";
import type {
  ChannelInput,
  ChannelOutput,
  ChannelState,
  ResponseOutput,
  SendInput,
  Sending,
} from "../../reliable/vocabulary.js";
import type { Timeout } from "../../table/table.js";
import type { ChannelParameters } from "../channel.js";
import type { TepVariables } from "../common.js";

/** The readings that a Transmit TEP follows. */
export interface SpwrTxOptions {
  /** The MASN in a Data Ack that is for no outstanding packet. */
  readonly masnInStaleAck: "ignored" | "recorded";
  /** With flow control: whether a Data Packet must be within the window as well as the MASN. */
  readonly sendingLimit: "window" | "masn";
  /** SDUs that were never sent may outlast a close. What becomes of them is not judged. */
  readonly keepsUnsentSdus: boolean;
}

/** A directive, a packet or a request to send an SDU. */
export type SpwrTxInput = ChannelInput | SendInput;
/** A packet, a change of state or an answer to a request. */
export type SpwrTxOutput = ChannelOutput | ResponseOutput;

export interface SpwrTxVariables extends TepVariables, Sending {
  masn: number;
  /** A Close directive came in ENABLED. */
  closePending: boolean;
}

export interface SpwrTx {
  state: ChannelState;
  vars: SpwrTxVariables;
  input: SpwrTxInput | Timeout;
  output: SpwrTxOutput;
  parameters: ChannelParameters;
  options: SpwrTxOptions;
}

export const CONTROL = "Control Packet";

export function variables(channel: ChannelParameters): SpwrTxVariables {
  return { channel, ...sendingVariables(channel), masn: 0, closePending: false };
}
