import type { Operation } from "../../../machines/rmap/packet.js";
import { supports } from "../../../machines/rmap/rmap-target/characteristics.js";
import { type Profile, valueFor } from "../../profile/profile.js";
import type { Exemption } from "../contract/generation.js";
import { ADDRESSES, characteristicsOf } from "./characteristics.js";
import { longestDataOf } from "./commands.js";
import { parameters } from "./parameters.js";

const events = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, at) => `E${first + at}`);

/** The events that only these commands lead to. */
const NEEDS: readonly [readonly string[], readonly Operation[]][] = [
  [
    ["E15", "E17", "E37", "E38"],
    ["write", "verifiedWrite"],
  ],
  [
    ["E16", "E18"],
    ["read", "readModifyWrite"],
  ],
  [events(19, 24), ["verifiedWrite"]],
  [events(25, 29), ["write"]],
  [["E39", "E40"], ["read"]],
  [["E41", "E42"], ["readModifyWrite"]],
];

export function exemptionOf(event: string, profile: Profile): Exemption | undefined {
  const characteristics = characteristicsOf(profile);
  const needed = NEEDS.find(([list]) => list.includes(event))?.[1];
  if (needed && !needed.some((operation) => supports(characteristics, operation))) {
    return { status: "notApplicable", reason: `the target does not support ${needed.join(" or ")} (5.7.2)` };
  }
  const { keys = [], logicalAddresses = [] } = characteristics;
  if (
    (event === "E12" && new Set(keys).size === 256) ||
    (event === "E13" && new Set(logicalAddresses.filter((one) => one >= 32 && one < 254)).size === 222)
  ) {
    return { status: "unreachable", reason: "the target accepts every value" };
  }
  const buffer = valueFor(profile, "verifyBufferSize", parameters.verifyBufferSize, 1);
  const unlimited = profile.without.includes("verifyBuffer");
  if ((event === "E19" && unlimited) || (event === "E35" && (unlimited || buffer >= 8)))
    return { status: "unreachable", reason: "the verify buffer is large enough" };
  const { maxLength = 0xffffff } = { ...characteristics, ...characteristics.verifiedWrite };
  const size = valueFor(profile, "memorySize", parameters.memorySize, ADDRESSES);
  if (event === "E19" && Math.min(maxLength, size, longestDataOf(profile)) <= buffer)
    return { status: "unreachable", reason: "no authorised write is longer than the verify buffer" };
  if (["E38", "E40", "E42"].includes(event) && profile.without.includes("memoryFault"))
    return { status: "untested", reason: "the profile is without memoryFault" };
  if (event === "E14" && characteristics.bridge)
    return {
      status: "untested",
      reason: "no command is sent to hardware that reaches outside the profile's memory",
    };
  return undefined;
}
