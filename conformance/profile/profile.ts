import {
  type Allowed,
  type Domain,
  includes,
  isRange,
  nearest,
  type Parameters,
  type Scalar,
} from "./parameters.js";
import { timerFor } from "./timing.js";

/** What an implementation claims and how it can be tested, with every default filled in. */
export interface Profile {
  readonly edition: "ecss" | "ccsds";
  readonly clock: "virtual" | "real" | "none";
  readonly timerToleranceMs: number;
  readonly timerTolerancePercent?: number;
  readonly responseMs?: number;
  readonly parameters: Readonly<Record<string, Allowed>>;
  readonly limits: Readonly<Record<string, number>>;
  readonly without: readonly string[];
  readonly with: readonly string[];
  readonly byAdapter: readonly string[];
  readonly restartEachTest: boolean;
  readonly readings: Readonly<Record<string, string>>;
  readonly payloads?: readonly string[];
  readonly characteristics?: unknown;
}

/** The value nearest to `wanted` that the profile and its clock allow. */
export function valueFor<V extends Scalar>(profile: Profile, name: string, domain: Domain, wanted: V): V {
  const allowed = profile.parameters[name] ?? domain.legal;
  if (!domain.timer || (wanted === 0 && includes(allowed, 0))) return nearest(allowed, wanted);
  return timerFor(profile, allowed, Number(wanted)) as V;
}

/** The one value that the profile allows for a parameter, if it allows only one. */
export function pinned({ parameters }: Profile, name: string): Scalar | undefined {
  const allowed = parameters[name];
  if (!allowed) return undefined;
  if (isRange(allowed)) return allowed.min === allowed.max ? allowed.min : undefined;
  return allowed.every((value) => value === allowed[0]) ? allowed[0] : undefined;
}

export function largest({ parameters }: Profile, name: string, { legal }: Domain): number {
  return nearest(parameters[name] ?? legal, Number.MAX_SAFE_INTEGER);
}

export function isUsed(profile: Profile, { feature }: Domain): boolean {
  return feature?.split(" or ").some((one) => profile.with.includes(one)) ?? true;
}

export function valuesFor(
  profile: Profile,
  domains: Readonly<Record<string, Domain>>,
  wanted: Parameters,
): Parameters {
  return Object.fromEntries(
    Object.entries(domains)
      .filter(([, domain]) => !domain.unsent && isUsed(profile, domain))
      .map(([name, domain]) => [name, valueFor(profile, name, domain, wanted[name] ?? 0)]),
  );
}
