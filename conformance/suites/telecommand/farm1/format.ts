import { withCrc16 } from "../../../../machines/octets/crc16.js";
import { lengthOf, slice } from "../../../../machines/octets/hex.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import { decodeControlCommand } from "../../../../machines/telecommand/control-command.js";
import type { Farm1 } from "../../../../machines/telecommand/farm1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { LinkFormat } from "../../contract/families.js";
import { upTo } from "../../scripts.js";
import { frameOptionsOf, framesOf, longestData, mapOf, segmentHeaderOf } from "../frames.js";
import { type Check, hasCheck } from "./damage.js";

/** The adapter protocol promises no more. */
const MOST_FILL = 6;
const TC = { header: [{ at: 0, bits: 40 }], length: { at: 22, bits: 10 }, control: { at: 2, bits: 2 } };
/** The fields that have a counterpart in a TC frame. The adapter protocol fixes the others. */
const USLP = {
  header: [
    { at: 0, bits: 20 },
    { at: 21, bits: 6 },
    { at: 32, bits: 20 },
    { at: 56, bits: 8 },
  ],
  length: { at: 32, bits: 16 },
  control: { at: 48, bits: 2 },
};

export function formatFor(profile: Profile): LinkFormat<Farm1> {
  const { encode, decode, fecf } = framesOf(profile);
  const layout = frameOptionsOf(profile).uslp ? USLP : TC;
  const seal = (octets: string): string => {
    const end = Math.min(decode(octets).length, lengthOf(octets));
    return end > fecf ? withCrc16(slice(octets, 0, end - fecf)) + slice(octets, end) : octets;
  };
  const checks: LinkFormat<Farm1>["checks"] = (octets) => {
    const at = lengthOf(octets) - fecf;
    const { frameType, data } = decode(octets);
    const isFree =
      frameType !== "BC" && lengthOf(data) >= fecf + Number(profile.with.includes("segmentHeader"));
    return [{ at, size: fecf, free: isFree ? at - fecf : undefined }];
  };
  const locked = ["AD past positive window"];
  return {
    field: "frame",
    samples: [
      { script: [], label: "AD expected" },
      { script: [], label: "BD" },
      { script: locked, label: "Unlock" },
      { script: ["AD next"], label: "Set V(R)" },
    ],
    header: () => layout.header,
    control: layout.control,
    lengths: () => [layout.length],
    ...(fecf > 0 && { seal, checks }),
    reshaped: (octets) => {
      const frame = decode(octets);
      return upTo(6).map((length) =>
        encode({ ...frame, data: slice(frame.data.padEnd(12, "0"), 0, length) }),
      );
    },
  };
}

/** Whether the profile has every check that this frame fails. */
export function isCheckable(profile: Profile, octets: string, { vars }: Snapshot<Farm1>): boolean {
  const format = framesOf(profile);
  const frame = format.decode(octets);
  const { damage, frameType, fill, data } = frame;
  const failed: [Check | "commandCheck", boolean][] = [
    ["lengthCheck", damage === "too short" || damage === "shorter than its Frame Length" || fill > 0],
    ["fecfCheck", damage === "wrong FECF"],
    ["versionCheck", frame.version !== format.version],
    ["typeCheck", frameType === "AC"],
    ["scidCheck", frame.scid !== vars.scid],
    ["vcidCheck", frame.vcid !== vars.vcid],
    ["commandCheck", frameType === "BC" && !decodeControlCommand(data)],
  ];
  if (failed.some(([check, fails]) => fails && !hasCheck(profile, check))) return false;
  if (fill > 0 && profile.without.includes("fill")) return false;
  // A CLTU may hold several frames, so a receiver may take one that follows.
  const holdsAnother = (): boolean =>
    upTo(lengthOf(octets) - 1).some((at) => !format.decode(slice(octets, at + 1)).damage);
  if (fill > 0 && holdsAnother()) return false;
  if (damage) return lengthOf(octets) <= format.header + longestData(profile) + format.fecf;
  const isUsual = octets.startsWith(format.encode({ ...frame, map: mapOf(profile) }));
  const hasSegmentHeader = frameType === "BC" || data.startsWith(segmentHeaderOf(profile));
  return isUsual && hasSegmentHeader && fill <= MOST_FILL && lengthOf(data) <= longestData(profile);
}
