import { sendingVariables } from "../reliable/send-window.js";
import type {
  ChannelInput,
  ChannelOutput,
  DeliverOutput,
  Receiving,
  ResponseOutput,
  SendInput,
  Sending,
} from "../reliable/vocabulary.js";
import type { Timeout } from "../table/table.js";

/** The parameters of a Transport Channel. */
export interface RddpParameters {
  /** Protocol ID. */
  readonly protocolId: number;
  /** Channel Number. */
  readonly channel: number;
  /** SLA of the Transmit TEP. */
  readonly txAddress: number;
  /** SLA of the Receive TEP. */
  readonly rxAddress: number;
  /** Window Size. */
  readonly window: number;
  /** The most octets of an SDU in one packet. */
  readonly maxDataLength: number;
  /** Time Out. */
  readonly transmitTimerMs: number;
  /** The same for commands, in a TEP that times them apart. */
  readonly controlTimerMs?: number;
  /** Maximum Retries. */
  readonly maxRetries: number;
  /** JAS RDDP: the longest SDU. */
  readonly maxSduLength?: number;
  /** JAS RDDP: Close Time Out. */
  readonly closeTimerMs?: number;
  /** JAS RDDP: the Prefix of the Transmit TEP's Source Address, in hex. */
  readonly txPrefix?: string;
  /** JAS RDDP: the Prefix of the Receive TEP's Source Address, in hex. */
  readonly rxPrefix?: string;
  /** JAS RDDP: the Channel Number Extension, if the Secondary Headers of appendix A are used. */
  readonly channelExtension?: number;
}

/** The readings and features that a TEP follows. */
export interface RddpOptions {
  /** GRDDP: the CRC takes each octet least significant bit first. */
  readonly reflectedCrc?: boolean;
  /** JAS RDDP: an OPEN/RESET runs out of retries. */
  readonly openRetries?: "reset" | "close";
  /** JAS RDDP: an OPEN/RESET reaches a CLOSING Receive TEP. */
  readonly openInClosing?: "discard" | "reopen";
  /** JAS RDDP: the close timer when a CLOSE is repeated. */
  readonly repeatedClose?: "keep" | "restart";
  /** An Open directive in ENABLED. */
  readonly secondOpenInEnabled?: "ignore" | "restart";
  /** An Open directive in OPEN. */
  readonly secondOpenInOpen?: "ignore" | "restart";
  /** An Open directive in CLOSING. */
  readonly secondOpenInClosing?: "ignore" | "restart";
  /** A packet with another Destination Address. */
  readonly otherDestination?: "discard" | "accept";
}

export interface Channel extends RddpParameters {
  readonly protocol: "grddp" | "jrddp";
  readonly reflectedCrc: boolean;
}

export type End = "tx" | "rx";

/** A directive, a packet, an SDU or an urgent message. Octets are in hex. */
export type RddpTxInput = ChannelInput | SendInput | { readonly type: "urgent"; readonly data: string };
/** A packet, a change of state, an answer to a request, or the report of a reset. */
export type RddpTxOutput = ChannelOutput | ResponseOutput | { readonly type: "resetReport" };
/** The Open directive, or a packet in hex. */
export type RddpRxInput = Exclude<ChannelInput, { type: "close" }>;
/** A packet, a change of state, an SDU, an urgent message, or the report of a reset. */
export type RddpRxOutput =
  | ChannelOutput
  | DeliverOutput
  | { readonly type: "urgent"; readonly data: string }
  | { readonly type: "resetReport" };

export interface SenderVariables extends Sending {
  readonly channel: Channel;
  window: number;
  /** A Data packet has run out of retries, and the Reset waits for other timers (GRDDP 7.5.11). */
  isResetDue: boolean;
}

export interface ReceiverVariables extends Receiving {
  readonly channel: Channel;
  window: number;
}

export type GrddpState = "CLOSED" | "ENABLED" | "OPEN";
export type JrddpState = GrddpState | "CLOSING";

export interface Sender<State extends string = JrddpState> {
  state: State;
  vars: SenderVariables;
  input: RddpTxInput | Timeout;
  output: RddpTxOutput;
  parameters: RddpParameters;
  options: RddpOptions;
}

export interface Receiver<State extends string = JrddpState> {
  state: State;
  vars: ReceiverVariables;
  input: RddpRxInput | Timeout;
  output: RddpRxOutput;
  parameters: RddpParameters;
  options: RddpOptions;
}

export const CONTROL = "Control packet";
export const CLOSE_TIMER = "Close timer";

const common = {
  channel: 1,
  txAddress: 0x41,
  rxAddress: 0x40,
  window: 4,
  maxDataLength: 4,
  transmitTimerMs: 1000,
  maxRetries: 2,
};
export const grddpDefaults: RddpParameters = { ...common, protocolId: 238 };
export const jrddpDefaults: RddpParameters = { ...grddpDefaults, maxSduLength: 64, closeTimerMs: 2300 };

type Start<V> = (parameters: RddpParameters, options: RddpOptions) => V;

const channelOf =
  (protocol: Channel["protocol"]): Start<Channel> =>
  (parameters, { reflectedCrc = false }) => {
    const { protocolId, channel, txAddress, rxAddress, window, maxDataLength, transmitTimerMs, maxRetries } =
      parameters;
    const { maxSduLength = maxDataLength, closeTimerMs, txPrefix, rxPrefix, channelExtension } = parameters;
    const both = {
      protocolId,
      channel,
      txAddress,
      rxAddress,
      window,
      maxDataLength,
      transmitTimerMs,
      maxRetries,
    };
    return {
      ...both,
      maxSduLength,
      closeTimerMs,
      controlTimerMs: parameters.controlTimerMs,
      txPrefix,
      rxPrefix,
      channelExtension,
      protocol,
      reflectedCrc,
    };
  };

export const senderVariables =
  (protocol: Channel["protocol"]): Start<SenderVariables> =>
  (parameters, options) => {
    const channel = channelOf(protocol)(parameters, options);
    return { channel, ...sendingVariables(channel), isResetDue: false };
  };

export const receiverVariables =
  (protocol: Channel["protocol"]): Start<ReceiverVariables> =>
  (parameters, options) => ({
    channel: channelOf(protocol)(parameters, options),
    window: parameters.window,
    expected: 1,
    received: [],
    data: undefined,
  });
