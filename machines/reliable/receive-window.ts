import { lengthOf } from "../octets/hex.js";
import type { Leeway } from "../table/leeway.js";
import type { Acting } from "./retransmission.js";
import type { DeliverOutput, Receiving, Segment } from "./vocabulary.js";

type Step = Acting<Receiving, DeliverOutput>;

export function aheadBy({ vars, math }: Step, sequence: number): number {
  return math.mod(sequence - vars.expected, 256);
}

export function isInWindow(s: Step, sequence: number): boolean {
  return s.math.less(aheadBy(s, sequence), s.vars.window);
}

/** In the range n − k to n − 1. */
export function isJustBehind({ vars, math }: Step, sequence: number): boolean {
  return math.less(math.mod(vars.expected - 1 - sequence, 256), vars.window);
}

export function hasReceived({ received }: Receiving, sequence: number): boolean {
  return received.some((packet) => packet.sequence === sequence);
}

export function resetWindow(vars: Receiving): void {
  vars.expected = 1;
  if (vars.received.length > 0) vars.received = [];
  vars.data = undefined;
}

export function store(vars: Receiving, sequence: number, { first, last, data }: Segment): void {
  vars.received = [...vars.received, { sequence, first, last, data }].sort((a, b) => a.sequence - b.sequence);
}

/** No clause says whether the user is told of a message without content. */
export function ifEmpty(data: string): Leeway | undefined {
  return data === "" ? { optional: true } : undefined;
}

/** Advances the window over what has come, delivering each SDU completed. Gives the distance. */
export function advanceWindow(
  s: Step,
  maxSduLength: number,
  deliver = (data: string): void => s.emit({ type: "deliver", data }, ifEmpty(data)),
): number {
  const { vars } = s;
  for (let count = 0; ; count++) {
    const next = vars.received.find(({ sequence }) => sequence === vars.expected);
    if (!next) return count;
    vars.received = vars.received.filter((packet) => packet !== next);
    vars.expected = s.math.mod(vars.expected + 1, 256);
    if (next.first !== (vars.data === undefined)) s.leaveUnjudged("an illegal order of Sequence Flags");
    const data = (vars.data ?? "") + next.data;
    if (lengthOf(data) + (next.last ? 0 : 1) > maxSduLength)
      s.leaveUnjudged("an SDU over the maximum length");
    vars.data = next.last ? undefined : data;
    if (next.last) deliver(data);
  }
}
