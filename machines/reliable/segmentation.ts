import { lengthOf, slice } from "../octets/hex.js";
import type { Arithmetic } from "../table/arithmetic.js";
import type { Message } from "../table/table.js";
import type { Sending } from "./vocabulary.js";

type Queue = Sending["queue"];

/** By Sequence Number, the length of each segment that a sender cut shorter than it had to. */
export type Cuts = ReadonlyMap<number, number>;

// A symbol keeps the cuts out of the JSON that an input becomes.
const CUTS = Symbol("cuts");

export function cutsIn(input: Message): Cuts | undefined {
  return (input as { [CUTS]?: Cuts })[CUTS];
}

/** The input, with the cuts that the table is to follow in answering it. */
export function withCuts<I extends Message>(input: I, cuts: Cuts): I {
  if (cuts.size === 0 && !cutsIn(input)) return input;
  return { ...input, [CUTS]: cuts.size > 0 ? cuts : undefined };
}

/** An SDU, or the rest of one, in segments that are as long as they may be. */
export function segmentsOf(math: Arithmetic, most: number, id: number, sdu: string, isStart = true): Queue {
  const segments: Queue[number][] = [];
  for (let at = 0, last = false; !last; at += most) {
    last = math.atMost(lengthOf(sdu), at + most);
    segments.push({ id, first: isStart && at === 0, last, data: slice(sdu, at, at + most) });
  }
  return segments;
}

/** The queue with its first segment cut to this length, and the rest of that SDU cut anew. */
export function recut(math: Arithmetic, { queue, maxDataLength }: Sending, length: number): Queue {
  const [head] = queue;
  if (!head || length < 1 || length >= lengthOf(head.data)) return queue;
  const count = queue.findIndex(({ last }) => last) + 1;
  const pieces = queue.slice(0, count).map(({ data }) => data);
  const rest = segmentsOf(math, maxDataLength, head.id, slice(pieces.join(""), length), false);
  return [{ ...head, last: false, data: slice(head.data, 0, length) }, ...rest, ...queue.slice(count)];
}
