import { withCrc16 } from "../../../machines/octets/crc16.js";
import { lengthOf, slice } from "../../../machines/octets/hex.js";
import { outstandingData, windowStart } from "../../../machines/reliable/send-window.js";
import type { Receiving, Segment, Sending } from "../../../machines/reliable/vocabulary.js";
import type { Types } from "../../../machines/table/table.js";
import type { Random } from "../../base/random.js";
import type { LinkFormat, Width } from "../contract/families.js";
import type { Script } from "../contract/generation.js";
import { inPieces, pattern } from "../payloads.js";
import { times, upTo } from "../scripts.js";
import { DEADLINE, expiriesPast } from "../waits.js";

/** An adapter may allocate as much as a length parameter says, so none is tried that is much longer than this. */
const LONGEST = 2 ** 16 + 1;
const LARGE_SEGMENT = 4000;
const MOST_COUNTED = 257;
/** Room for the longest of the data tests. */
export const ROOMY = { maxDataLength: 300, maxSduLength: 900 };

/** Payloads of every small length, and one that is too long for any channel of the link tests. */
export const OTHER_PAYLOADS = [...upTo(10), 300].map((length) => pattern(length, length));

/** The header and the CRC that SpaceWire-R and JAS RDDP share. */
export const SHARED_LAYOUT = {
  field: "packet",
  header: (octets: string) => [{ at: 0, bits: 8 * (10 + Number.parseInt(octets[17] ?? "0", 16)) }],
  control: { at: 19, bits: 5 },
  lengths: () => [
    { at: 24, bits: 16 },
    { at: 68, bits: 4 },
  ],
  seal: (octets: string) => (lengthOf(octets) > 2 ? withCrc16(slice(octets, 0, -2)) : octets),
} satisfies Partial<LinkFormat>;

export function senderWidths<T extends Types>(opening: Script<T>, hasSegments: boolean): Width<T>[] {
  const send = (length: number): Script<T> => [{ label: "send one segment", data: pattern(length, length) }];
  const acknowledge = (count: number): Script<T> => [times(count + 1, "Data Ack oldest")];
  const segmenting: Width<T>[] = [
    {
      parameter: "maxSduLength",
      most: LONGEST,
      beside: () => ({ maxDataLength: LARGE_SEGMENT }),
      script: (length) => [
        ...opening,
        "send too much",
        ...send(length),
        ...acknowledge(length / LARGE_SEGMENT + 1),
      ],
    },
    {
      most: MOST_COUNTED,
      beside: (count) => ({ maxDataLength: 1, maxSduLength: count }),
      script: (count) => [...opening, ...send(count), ...acknowledge(count)],
    },
  ];
  return [
    {
      parameter: "window",
      most: 128,
      script: (size) => [
        ...opening,
        times(size + 1, "send one segment"),
        "Data Ack newest",
        ...acknowledge(3),
      ],
    },
    {
      parameter: "maxDataLength",
      beside: (length) => ({ maxSduLength: length + 1 }),
      script: (length) => [...opening, ...send(hasSegments ? length + 1 : length), ...acknowledge(2)],
    },
    ...(hasSegments ? segmenting : []),
    {
      most: MOST_COUNTED,
      script: (count) => [...opening, times(count, "send one segment"), ...acknowledge(count)],
    },
    {
      parameter: "maxRetries",
      script: (limit, level) => [...opening, "send one segment", ...expiriesPast<T>(limit, level)],
    },
    { parameter: "maxRetries", script: (limit) => ["open", ...expiriesPast<T>(limit, "standard"), DEADLINE] },
  ];
}

export function receiverWidths<T extends Types>(opening: Script<T>, hasSegments: boolean): Width<T>[] {
  const labelOf = (_: boolean, isLast: boolean): string =>
    isLast ? "Data expected" : "Data expected, to be continued";
  const segmenting: Width<T>[] = [
    {
      parameter: "maxSduLength",
      most: LONGEST,
      also: [LONGEST + LARGE_SEGMENT],
      beside: () => ({ maxDataLength: LARGE_SEGMENT }),
      script: (length) => [...opening, ...inPieces(length, LARGE_SEGMENT, labelOf)],
    },
    {
      most: MOST_COUNTED,
      beside: (count) => ({ maxSduLength: count }),
      script: (count) => [...opening, ...inPieces(count, 1, labelOf)],
    },
  ];
  return [
    {
      parameter: "window",
      most: 256,
      script: (size) => [
        ...opening,
        times(size - 1, "Data to fill the window"),
        "Data expected",
        "Data a window behind",
        "Data last of the window",
        "Data past the window",
      ],
    },
    {
      parameter: "maxDataLength",
      beside: (length) => ({ maxSduLength: length }),
      script: (length) => [...opening, "Data next", ...inPieces(length, length, labelOf)],
    },
    ...(hasSegments ? segmenting : []),
  ];
}

/** A Sequence Number for an Ack that is mostly one in flight. */
export function rawAckNumber(vars: Readonly<Sending>, random: Random): number {
  const flying = outstandingData(vars);
  return flying.length > 0 && !random.oneIn(4) ? random.of(flying).sequence : random.near(windowStart(vars));
}

/** A segment with a number around the window, whose flags mostly fit the SDU so far. */
export function rawSegment(
  vars: Readonly<Receiving>,
  most: number,
  random: Random,
): Segment & { sequence: number } {
  const edge = random.oneIn(12) ? random.of([vars.window, -vars.window]) : 0;
  const ahead = random.oneIn(2) ? 0 : random.below(Math.min(vars.window, 5) + 1) - 1;
  const sequence = edge ? random.near(vars.expected + edge) : (vars.expected + ahead) & 0xff;
  const isNext = sequence === vars.expected;
  return {
    sequence,
    first: random.oneIn(30) ? random.oneIn(2) : !isNext || vars.data === undefined,
    last: !random.oneIn(isNext ? 3 : 12),
    data: random.octets(random.between(1, Math.min(most, 4))),
  };
}
