import type { Scalar } from "../../profile/parameters.js";
import { type Profile, pinned } from "../../profile/profile.js";
import type { Exemption } from "../contract/generation.js";

/** Whether the profile allows a parameter only this value. */
export function isFixed(profile: Profile, name: string, value: Scalar): boolean {
  return pinned(profile, name) === value;
}

/** Each mission chooses the parameters of its channels, so a cell that its choice rules out is not missed. */
export function ruledOut(
  profile: Profile,
  cell: { event: string; id: string },
  rules: readonly [string, Scalar, string][],
): Exemption | undefined {
  const rule = rules.find(
    ([name, value, cells]) =>
      cells.split(" ").some((word) => word === cell.event || word === cell.id) &&
      isFixed(profile, name, value),
  );
  return rule && { status: "notApplicable", reason: `the profile's ${rule[0]} is always ${rule[1]}` };
}
