import { hexOf } from "../../../machines/octets/hex.js";
import { encodeSpacePacket } from "../../../machines/packets/space-packet.js";
import { parse } from "../../../machines/time-code/formats.js";
import type { TimeCode, TimeCodeInput } from "../../../machines/time-code/messages.js";
import type { Random } from "../../base/random.js";
import type { Profile } from "../../profile/profile.js";
import type { Families } from "../contract/families.js";
import { upTo } from "../scripts.js";

const LONGEST_CODE = 14;

function digits(random: Random, most: number, width: number): string {
  return String(random.between(0, most)).padStart(width, "0");
}

/** Octets that are often at the edge of a type, or two decimal digits. */
function octets(random: Random, length: number): string {
  const kind = random.of([
    () => random.octets(1),
    () => digits(random, 24, 2),
    () => random.of(["00", "01", "7f", "80", "ff"]),
  ]);
  return upTo(length).map(kind).join("");
}

/** The shortest of the lengths that its P-field takes, or now and then any. */
function code(random: Random): string {
  const whole =
    hexOf(random.oneIn(8) ? random.below(256) : random.between(0x10, 0x5f)) + octets(random, LONGEST_CODE);
  const cuts = upTo(LONGEST_CODE + 1).map((length) => whole.slice(0, 2 * length + 2));
  const valid = cuts.find((cut) => parse({ type: "binary", code: cut }).time.type !== "invalid");
  return valid && !random.oneIn(6) ? valid : random.of(cuts);
}

function text(random: Random): string {
  const day = random.oneIn(2) ? digits(random, 367, 3) : `${digits(random, 13, 2)}-${digits(random, 32, 2)}`;
  const clock = [24, 60, 60].map((most) => digits(random, most, 2)).join(":");
  const whole = `${digits(random, 9999, 4)}-${day}T${clock}.${digits(random, 999, random.between(1, 9))}Z`;
  return random.oneIn(6) ? whole.slice(0, random.between(1, whole.length)) : whole;
}

export function families({ without }: Profile): Families<TimeCode> {
  return {
    parameters: [{}],
    recover: [],
    work: ["CUC", "CDS", "CCS", "code A", "time packet"],
    arrivals: ["binary", "ascii", "timePacket"],
    raw: (_, random) => {
      if (random.oneIn(4)) return { type: "ascii", text: text(random) };
      if (!random.oneIn(5)) return { type: "binary", code: code(random) };
      return { type: "timePacket", packet: encodeSpacePacket({}, random.octets(1) + code(random)) };
    },
    // A decoder with no way to refuse a code may well throw on one that it does not know.
    maySend: (input) => !without.includes("invalid") || !parse(input as TimeCodeInput).doubt,
  };
}
