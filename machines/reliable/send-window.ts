import { type Acting, outstandingUnder, release, transmitReliably } from "./retransmission.js";
import { type Cuts, recut, segmentsOf } from "./segmentation.js";
import type { ChannelOutput, Outstanding, ResponseOutput, Segment, Sending } from "./vocabulary.js";

type Step = Acting<Sending, ChannelOutput | ResponseOutput>;

const DATA_TIMERS = Array.from({ length: 256 }, (_, sequence) => `Data ${sequence}`);

export function sendingVariables({
  window,
  maxDataLength,
  transmitTimerMs,
  maxRetries,
}: Pick<Sending, "window" | "maxDataLength" | "transmitTimerMs" | "maxRetries">): Sending {
  return {
    window,
    maxDataLength,
    transmitTimerMs,
    maxRetries,
    outstanding: [],
    lastSent: 0,
    queue: [],
    abandoned: [],
  };
}

export function dataTimer(sequence: number): string {
  return DATA_TIMERS[sequence] ?? `Data ${sequence}`;
}

export function isDataTimer(timer: string): boolean {
  return timer.startsWith("Data ");
}

export function outstandingData({ outstanding }: Sending): Outstanding[] {
  return outstanding.filter(({ timer }) => isDataTimer(timer));
}

/** The start of the sliding window, n: the oldest Data Packet not yet acknowledged, or the next new one. */
export function windowStart(vars: Sending): number {
  return vars.outstanding.find(({ timer }) => isDataTimer(timer))?.sequence ?? (vars.lastSent + 1) % 256;
}

export function segment(s: Step, id: number, sdu: string): void {
  s.vars.queue = [...s.vars.queue, ...segmentsOf(s.math, s.vars.maxDataLength, id, sdu)];
}

/** How many Sequence Numbers lie from the start of the window to the last one sent. */
export function spanInFlight({ vars, math }: Step): number {
  const hasAny = vars.outstanding.some(({ timer }) => isDataTimer(timer));
  return hasAny ? math.mod(vars.lastSent - windowStart(vars), 256) + 1 : 0;
}

export function isNextInWindow(s: Step): boolean {
  return s.math.less(spanInFlight(s), s.vars.window);
}

/** How a protocol sends its Data Packets. */
export interface Transmission {
  encode(sequence: number, segment: Segment): string;
  /** Whether the next may go now. */
  permits(): boolean;
  readonly cuts: Cuts | undefined;
  /** An SDU that fits into one packet must go in one. */
  readonly keepsShortSdus: boolean;
}

/** Sends queued segments while they are permitted. Says whether any went. */
export function sendQueued(s: Step, { encode, permits, cuts, keepsShortSdus }: Transmission): boolean {
  const { vars, math } = s;
  const { queue } = vars;
  for (let [head] = queue; head && permits(); [head] = vars.queue) {
    const sequence = math.mod(vars.lastSent + 1, 256);
    const cut = keepsShortSdus && head.first && head.last ? undefined : cuts?.get(sequence);
    const [next = head, ...others] = cut === undefined ? vars.queue : recut(math, vars, cut);
    vars.queue = others;
    vars.lastSent = sequence;
    transmitReliably(s, { timer: dataTimer(sequence), sequence, data: encode(sequence, next), id: next.id });
  }
  return vars.queue !== queue;
}

export function unconfirmed({ outstanding, queue }: Sending): number[] {
  return [...new Set([...outstanding, ...queue].flatMap(({ id }) => id ?? []))];
}

/** Takes a packet as acknowledged, and confirms its SDU if nothing of that is left. */
export function acknowledge(s: Step, timer: string): void {
  const id = release(s, timer)?.id;
  const carries = (other: { readonly id?: number }): boolean => other.id === id;
  if (id === undefined || s.vars.outstanding.some(carries) || s.vars.queue.some(carries)) return;
  s.emit({ type: "response", id, result: "confirm" });
}

/** The SDU whose packet ran out of retries must be reported. */
export function reportFailure(s: Step, timer: string): void {
  const id = outstandingUnder(s.vars, timer)?.id;
  if (id === undefined) return;
  s.emit({ type: "response", id, result: "failure" });
  s.vars.outstanding = s.vars.outstanding.filter((other) => other.id !== id);
  s.vars.queue = s.vars.queue.filter((other) => other.id !== id);
}

/** Gives up every SDU. Each may be reported now or at the next such moment, and only once. */
export function abandon(s: Step, isFinal: boolean): void {
  const now = unconfirmed(s.vars);
  for (const id of s.vars.abandoned)
    s.emit({ type: "response", id, result: "failure" }, { optional: true, once: true, omitted: true });
  for (const id of now)
    s.emit({ type: "response", id, result: "failure" }, { optional: true, once: !isFinal });
  if (now.length + s.vars.abandoned.length === 0) return;
  s.vars.abandoned = isFinal ? [] : now;
  s.vars.queue = [];
}
