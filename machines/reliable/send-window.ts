import { lengthOf, slice } from "../octets/hex.js";
import { type Acting, outstandingUnder, release, transmitReliably } from "./retransmission.js";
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
  const { maxDataLength } = s.vars;
  const queue = [...s.vars.queue];
  for (let at = 0, last = false; !last; at += maxDataLength) {
    last = s.math.atMost(lengthOf(sdu), at + maxDataLength);
    queue.push({ id, first: at === 0, last, data: slice(sdu, at, at + maxDataLength) });
  }
  s.vars.queue = queue;
}

/** Sends queued segments while the window, and `permits`, allow it. Says whether any went. */
export function sendQueued(
  s: Step,
  encode: (sequence: number, segment: Segment) => string,
  permits: () => boolean = () => true,
): boolean {
  const { vars, math } = s;
  let count = 0;
  for (const next of vars.queue) {
    const inFlight =
      outstandingData(vars).length === 0 ? 0 : math.mod(vars.lastSent - windowStart(vars), 256) + 1;
    if (!math.less(inFlight, vars.window) || !permits()) break;
    const sequence = math.mod(vars.lastSent + 1, 256);
    vars.lastSent = sequence;
    transmitReliably(s, { timer: dataTimer(sequence), sequence, data: encode(sequence, next), id: next.id });
    count += 1;
  }
  if (count > 0) vars.queue = vars.queue.slice(count);
  return count > 0;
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
