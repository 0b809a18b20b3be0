import { lengthOf } from "../../../machines/octets/hex.js";
import type { Receiving, Segment } from "../../../machines/reliable/vocabulary.js";
import type { Profile } from "../../profile/profile.js";
import type { Turn } from "../contract/generation.js";
import { payload } from "../payloads.js";
import { clamp } from "../scripts.js";
import { SWEEP, TRAFFIC } from "./sending.js";

type Vars = Readonly<Receiving>;

/** The Sequence Numbers worth sending, each with its tags and weight. */
export const NUMBERS: Record<
  string,
  [readonly string[], number, (vars: Vars, pick: number) => number | undefined]
> = {
  expected: [TRAFFIC, 20, (vars) => vars.expected],
  next: [
    TRAFFIC,
    6,
    (vars, pick) => (vars.window > 1 ? vars.expected + 1 + (pick % Math.min(4, vars.window - 1)) : undefined),
  ],
  "last of the window": [
    TRAFFIC,
    2,
    (vars) => (vars.window > 2 ? vars.expected + vars.window - 1 : undefined),
  ],
  "past the window": [TRAFFIC, 0.2, (vars) => vars.expected + vars.window],
  previous: [TRAFFIC, 2, (vars) => vars.expected - 1],
  "a window behind": [["traffic", ...SWEEP], 1, (vars) => vars.expected - vars.window],
  "too far behind": [["traffic", ...SWEEP], 0.2, (vars) => vars.expected - vars.window - 1],
  opposite: [SWEEP, 0.1, (vars) => vars.expected + 128],
};

export function receiverFeatures(vars: Vars): number[] {
  const isNext = vars.received.some(({ sequence }) => sequence === ((vars.expected + 1) & 0xff));
  return [clamp(vars.received.length, 2), Number(isNext), Number(vars.data !== undefined)];
}

export interface Sizes {
  readonly maxDataLength: number;
  readonly maxSduLength: number;
}

/** A segment whose flags agree with its neighbours that have come. Where they leave it open, `ends` decides. */
export function segmentFor(
  profile: Profile,
  vars: Vars,
  sizes: Sizes,
  sequence: number,
  wish: { ends: boolean; length: number; turn: Turn },
): Segment | undefined {
  const at = (number: number): Segment | undefined =>
    vars.received.find((packet) => packet.sequence === (number & 0xff));
  const isExpected = (sequence & 0xff) === vars.expected;
  const first = isExpected
    ? vars.data === undefined
    : (at(sequence - 1)?.last ?? (wish.ends || !at(sequence + 1)));
  const last = at(sequence + 1)?.first ?? wish.ends;
  const room = sizes.maxSduLength - (isExpected ? lengthOf(vars.data ?? "") : 0) - Number(!last);
  const data =
    room > 0 && (!profile.payloads || (first && last))
      ? payload(profile, wish.turn, wish.length, Math.min(sizes.maxDataLength, room))
      : undefined;
  // A duplicate has other data than the packet that is held, so that it shows which of the two was kept.
  const flags = at(sequence) ?? { first, last };
  return data ? { first: flags.first, last: flags.last, data } : undefined;
}
