import { SequenceFlags } from "./packet.js";

export interface Segment {
  sequenceFlags: number;
  body: Buffer;
}

export type FirstSegment = "remainder" | "oneOctet" | "full";

function firstLength(sduLength: number, maxDataLength: number, first: FirstSegment): number {
  switch (first) {
    case "remainder":
      return sduLength % maxDataLength || maxDataLength;
    case "oneOctet":
      return 1;
    case "full":
      return maxDataLength;
  }
}

export function segment(sdu: Buffer, maxDataLength: number, first: FirstSegment): Segment[] {
  if (sdu.length <= maxDataLength) {
    return [{ sequenceFlags: SequenceFlags.standAlone, body: sdu }];
  }
  const head: number = firstLength(sdu.length, maxDataLength, first);
  const segments: Segment[] = [{ sequenceFlags: SequenceFlags.first, body: sdu.subarray(0, head) }];
  for (let start: number = head; start < sdu.length; start += maxDataLength) {
    const end: number = start + maxDataLength;
    segments.push({
      sequenceFlags: end >= sdu.length ? SequenceFlags.last : SequenceFlags.continuation,
      body: sdu.subarray(start, end),
    });
  }
  return segments;
}
