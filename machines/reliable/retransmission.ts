import type { Arithmetic } from "../table/arithmetic.js";
import type { Leeway } from "../table/leeway.js";
import type { Timer } from "../table/step.js";
import type { Outstanding, Retransmitting } from "./vocabulary.js";

/** The part of a step that these shared actions use, whichever table it belongs to. */
export interface Acting<Variables, Output = { readonly type: "packet"; readonly packet: string }> {
  readonly vars: Variables;
  readonly math: Arithmetic;
  timers: readonly Timer[];
  readonly emit: (output: Output, leeway?: Leeway) => void;
  startTimer(name: string, ms: number): void;
  cancelTimer(name: string): void;
  leaveUnjudged(reason: string): void;
}

type Step = Acting<Retransmitting>;

export function outstandingUnder({ outstanding }: Retransmitting, timer: string): Outstanding | undefined {
  return outstanding.find((packet) => packet.timer === timer);
}

/** Sends a packet that must be acknowledged, and starts its Transmit timer. */
export function transmitReliably(s: Step, packet: Omit<Outstanding, "retries">): void {
  const { timer, sequence, data, id, ms } = packet;
  s.vars.outstanding = [
    ...s.vars.outstanding.filter((other) => other.timer !== timer),
    { timer, sequence, data, id, ms, retries: 0 },
  ];
  s.startTimer(timer, ms ?? s.vars.transmitTimerMs);
  s.emit({ type: "packet", packet: data });
}

export function hasRetriesLeft(s: Step, timer: string): boolean {
  return s.math.less(outstandingUnder(s.vars, timer)?.retries ?? 0, s.vars.maxRetries);
}

/** Sends a packet again, as it was unless a `replacement` is given. */
export function retransmit(s: Step, timer: string, replacement?: string, leeway?: Leeway): void {
  const packet = outstandingUnder(s.vars, timer);
  if (!packet) return;
  const again = { ...packet, data: replacement ?? packet.data, retries: packet.retries + 1 };
  s.vars.outstanding = s.vars.outstanding.map((other) => (other === packet ? again : other));
  s.startTimer(timer, packet.ms ?? s.vars.transmitTimerMs);
  s.emit({ type: "packet", packet: again.data }, { ...leeway, unordered: true });
}

/** Takes a packet as acknowledged. */
export function release(s: Step, timer: string): Outstanding | undefined {
  const packet = outstandingUnder(s.vars, timer);
  if (packet) s.vars.outstanding = s.vars.outstanding.filter((other) => other !== packet);
  s.cancelTimer(timer);
  return packet;
}

export function stopAll(s: Step): void {
  if (s.vars.outstanding.length > 0) s.vars.outstanding = [];
  if (s.timers.length > 0) s.timers = [];
}
