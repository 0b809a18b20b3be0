import { Problem } from "../../../base/problem.js";
import { type Allowed, includes, type Parameters } from "../../../profile/parameters.js";
import type { Profile } from "../../../profile/profile.js";

function upTo(first: number, last: number, ...allowed: (Allowed | undefined)[]): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at).filter((value) =>
    allowed.every((values) => !values || includes(values, value)),
  );
}

const known = new WeakMap<Profile, [number, number][]>();

/** Every PW and NW that 7.2.3.8.2, or 7.2.3.8.3, and the profile allow together. */
export function legalWindows(profile: Profile): [number, number][] {
  const { positiveWidth, negativeWidth } = profile.parameters;
  const windows =
    known.get(profile) ??
    (profile.with.includes("specialWindows")
      ? upTo(1, 256, positiveWidth).flatMap((pw) =>
          upTo(0, Math.min(pw, 256 - pw, 127), negativeWidth).map((nw): [number, number] => [pw, nw]),
        )
      : upTo(1, 127, positiveWidth, negativeWidth).map((width): [number, number] => [width, width]));
  if (windows.length === 0) {
    throw new Problem(
      "the profile's positiveWidth and negativeWidth allow no legal window: they must be equal and 1 to 127, or with specialWindows NW ≤ PW and PW + NW ≤ 256",
    );
  }
  known.set(profile, windows);
  return windows;
}

export function settle(parameters: Parameters, profile: Profile): Parameters {
  const distance = ([pw, nw]: [number, number]): number =>
    1000 * Math.abs(pw - Number(parameters.positiveWidth)) + Math.abs(nw - Number(parameters.negativeWidth));
  const [positiveWidth, negativeWidth] = legalWindows(profile).reduce((best, next) =>
    distance(next) < distance(best) ? next : best,
  );
  return { ...parameters, positiveWidth, negativeWidth };
}
