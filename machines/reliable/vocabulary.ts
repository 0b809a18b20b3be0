/** A packet that has been sent and not yet acknowledged, under the name of its timer. */
export interface Outstanding {
  readonly timer: string;
  readonly sequence: number;
  /** The whole packet. */
  readonly data: string;
  readonly retries: number;
  /** How long its timer runs, if not as long as the others. */
  readonly ms?: number;
  /** The request that it carries part of. */
  readonly id?: number;
}

export interface Segment {
  readonly first: boolean;
  readonly last: boolean;
  readonly data: string;
}

export interface Retransmitting {
  readonly transmitTimerMs: number;
  readonly maxRetries: number;
  outstanding: readonly Outstanding[];
}

export interface Sending extends Retransmitting {
  readonly window: number;
  readonly maxDataLength: number;
  /** The Sequence Number of the last new Data Packet. */
  lastSent: number;
  queue: readonly (Segment & { readonly id: number })[];
  /** Requests given up, whose failure may be reported now or later. */
  abandoned: readonly number[];
}

export interface Receiving {
  readonly window: number;
  /** The start of the sliding window, n. */
  expected: number;
  /** Packets within the window that came before their turn. */
  received: readonly (Segment & { readonly sequence: number })[];
  /** The SDU being reconstructed. */
  data: string | undefined;
}

/** The name of a channel's state. */
export type ChannelState = "CLOSED" | "ENABLED" | "OPEN" | "CLOSING";

/** A packet from the peer in hex, or a directive of the application. */
export type ChannelInput =
  | { readonly type: "packet"; readonly packet: string }
  | { readonly type: "open" }
  | { readonly type: "close" };

/** A packet for the peer in hex, or news of the channel. */
export type ChannelOutput =
  | { readonly type: "packet"; readonly packet: string }
  | { readonly type: "channel"; readonly state: ChannelState };

/** A request to transfer one SDU, in hex. */
export type SendInput = { readonly type: "send"; readonly id: number; readonly data: string };

/** The answer to a request to transfer an SDU. */
export type ResponseOutput = {
  readonly type: "response";
  readonly id: number;
  readonly result: "accept" | "reject" | "confirm" | "failure";
  readonly reason?: "tooLong" | "notOpen";
};

/** One whole SDU, in hex. */
export type DeliverOutput = { readonly type: "deliver"; readonly data: string };
