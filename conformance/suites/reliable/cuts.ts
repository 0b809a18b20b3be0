import { lengthOf } from "../../../machines/octets/hex.js";
import { withCuts } from "../../../machines/reliable/segmentation.js";
import { packetOf } from "../../../machines/spacewire-r/channel.js";
import type { Message } from "../../../machines/table/table.js";

/** Notes on an input where the sender cut its SDUs in answer. `header` is the length of any Secondary Header. */
export function noteCuts<I extends Message>(
  input: I,
  observed: readonly Message[],
  header: number,
  maxDataLength: number,
): I {
  const cuts = new Map<number, number>();
  // A wait brings only retransmissions, whose cuts are known.
  for (const output of input.type === "wait" ? [] : observed) {
    const octets = String((output as { packet?: unknown } | null)?.packet).toLowerCase();
    if (!/^[0-9a-f]+$/.test(octets)) continue;
    const { packetType, last, sequence, payload } = packetOf(octets);
    const length = lengthOf(payload) - header;
    if (packetType === "data" && !last && length < maxDataLength) cuts.set(sequence, length);
  }
  return withCuts(input, cuts);
}
