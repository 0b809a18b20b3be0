import { lengthOf } from "../../../machines/octets/hex.js";
import { LONGEST_FRAME } from "../../../machines/telecommand/frame.js";
import { type FrameFormat, type FrameOptions, formatOf } from "../../../machines/telecommand/frame-format.js";
import { encodeSegment } from "../../../machines/telecommand/segment.js";
import { type Domain, range } from "../../profile/parameters.js";
import { type Profile, valueFor } from "../../profile/profile.js";
import { type ProfileText, resolveProfile } from "../../profile/resolve.js";
import type { Turn } from "../contract/generation.js";
import { payload } from "../payloads.js";
import type { Suite } from "../suite.js";

export const FRAME_FEATURES = ["segmentHeader", "uslp"];
export const OTHER_FRAMES: readonly ProfileText[] = [{ without: ["fecf"] }, { with: ["uslp"] }];

export function frameOptionsOf(profile: Profile): FrameOptions {
  return { fecf: !profile.without.includes("fecf"), uslp: profile.with.includes("uslp") };
}

export const framesOf = (profile: Profile): FrameFormat => formatOf(frameOptionsOf(profile));

export function channelParameters(profile: Profile): Record<"scid" | "vcid" | "map", Domain> {
  const { uslp } = frameOptionsOf(profile);
  return {
    scid: range(0, uslp ? 65_535 : 1023),
    vcid: range(0, 63),
    map: range(0, uslp ? 15 : 63, { feature: FRAME_FEATURES.join(" or ") }),
  };
}

/** COP-1 has nothing to do with MAPs, so every test uses the lowest that the profile has. */
export function mapOf(profile: Profile): number {
  return valueFor(profile, "map", channelParameters(profile).map, 0);
}

export function withOneMap<P extends object>(parameters: P, profile: Profile): P {
  return "map" in parameters ? { ...parameters, map: mapOf(profile) } : parameters;
}

export function frameConflict(profile: Profile): string | undefined {
  const hasBoth = FRAME_FEATURES.every((feature) => profile.with.includes(feature));
  return hasBoth ? "a USLP frame has no Segment Header" : undefined;
}

export function longestData(profile: Profile): number {
  const { maxFrameLength = LONGEST_FRAME, maxPacketLength = LONGEST_FRAME } = profile.limits;
  const { header, fecf } = framesOf(profile);
  return Math.max(1, Math.min(maxFrameLength, maxPacketLength) - header - fecf);
}

/** What every data field of an AD or BD frame begins with. */
export function segmentHeaderOf(profile: Profile): string {
  const hasHeader = profile.with.includes("segmentHeader");
  return hasHeader ? encodeSegment({ position: "unsegmented", map: mapOf(profile), data: "" }) : "";
}

/** Gives the data field of an AD or BD frame, of about the length asked for. */
export function dataFields(
  profile: Profile,
): (turn: Pick<Turn, "serial" | "data">, length: number) => string | undefined {
  const header = segmentHeaderOf(profile);
  const most = longestData(profile) - lengthOf(header);
  return (turn, length) => {
    const data = payload(profile, turn, Math.max(1, length - lengthOf(header)), most);
    return data && header + data;
  };
}

/** Why the clauses on TC Transfer Frames do not bind a profile, if they do not. */
export function unlessUslp(profile: Profile): string | undefined {
  return frameOptionsOf(profile).uslp ? "the profile's frames are those of USLP" : undefined;
}

/** The suite for TC Transfer Frames with an FECF, which gives way to that for the frames of any profile. */
export function forEachFormat(make: (frames: Profile) => Suite): Suite {
  const made = new Map<FrameFormat, Suite>();
  const forProfile = (profile: Profile): Suite => {
    const format = framesOf(profile);
    const suite = made.get(format) ?? { ...make(profile), forProfile };
    made.set(format, suite);
    return suite;
  };
  return forProfile(resolveProfile());
}

/** Control commands, a CLCW, and the Start and Tail Sequences of a CLTU. */
export const LIKE_TELECOMMAND = [
  "00",
  "820005",
  "820000",
  "8200ff",
  "82000500",
  "01042000",
  "eb90",
  "c5c5c5c5c5c5c579",
];
