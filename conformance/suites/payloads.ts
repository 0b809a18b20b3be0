import { hexOf, lengthOf, slice } from "../../machines/octets/hex.js";
import { Random } from "../base/random.js";
import type { Profile } from "../profile/profile.js";
import type { Given, Turn } from "./contract/generation.js";
import { upTo } from "./scripts.js";

/** So many octets count up in steps, which makes a short trace easy to read. */
const REGULAR = 16;
const OFFSETS = 251;
const random = new Random(1);
let noise = "";

/** `length` octets that differ for neighbouring serials, and have no period. */
export function pattern(serial: number, length: number): string {
  let data = "";
  for (let at = 0; at < Math.min(length, REGULAR); at++)
    data += hexOf(0xa0 + serial + at * 17 + (at ? serial >> 8 : 0));
  if (length <= REGULAR) return data;
  const from = serial % OFFSETS;
  const missing = from + length - lengthOf(noise);
  if (missing > 0) noise += random.octets(missing);
  return data + slice(noise, from, from + length - REGULAR);
}

/** User data of at most `most` octets: the profile's own if it gives any, else the turn's, else about `length` octets. */
export function payload(
  profile: Profile,
  { serial, data }: Pick<Turn, "serial" | "data">,
  length: number,
  most: number,
): string | undefined {
  if (profile.payloads) {
    const fitting = profile.payloads.filter((own) => lengthOf(own) <= most);
    return fitting[(serial + length) % fitting.length];
  }
  if (data === undefined) return pattern(serial, Math.min(length, most));
  return lengthOf(data) <= most ? data : undefined;
}

/** A unit of this length in pieces, each with the label that `labelOf` gives for its place. */
export function inPieces(
  length: number,
  piece: number,
  labelOf: (isFirst: boolean, isLast: boolean) => string,
): Given[] {
  const unit = pattern(length, length);
  return upTo(Math.ceil(length / piece)).map((at) => ({
    label: labelOf(at === 0, (at + 1) * piece >= length),
    data: slice(unit, at * piece, (at + 1) * piece),
  }));
}
