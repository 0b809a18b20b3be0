import {
  type Allowed,
  atLeast,
  type Domain,
  includes,
  nearest,
  type Parameters,
  type Scalar,
} from "./parameters.js";

/** What an implementation claims and how it can be tested, with every default filled in. */
export interface Profile {
  readonly edition: "ecss" | "ccsds";
  readonly clock: "virtual" | "real" | "none";
  readonly timerToleranceMs: number;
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

const LONGEST_USEFUL_TIMER = 3_600_000;

/** The value nearest to `wanted` that the profile and its clock allow. */
export function valueFor<V extends Scalar>(profile: Profile, name: string, domain: Domain, wanted: V): V {
  const allowed = profile.parameters[name] ?? domain.legal;
  if (!domain.timer || (wanted === 0 && includes(allowed, 0))) return nearest(allowed, wanted);
  // Without `wait` the implementation's own timers still run, and must not fire during a test.
  if (profile.clock === "none") return atLeast(allowed, LONGEST_USEFUL_TIMER) as V;
  const shortest = 20 * profile.timerToleranceMs;
  return (
    Number(wanted) < shortest
      ? atLeast(allowed, shortest)
      : atLeast(allowed, Math.max(1, nearest(allowed, Number(wanted))))
  ) as V;
}

export function valuesFor(
  profile: Profile,
  domains: Readonly<Record<string, Domain>>,
  wanted: Parameters,
): Parameters {
  return Object.fromEntries(
    Object.entries(domains)
      .filter(([, domain]) => !domain.unsent && (!domain.feature || profile.with.includes(domain.feature)))
      .map(([name, domain]) => [name, valueFor(profile, name, domain, wanted[name] ?? 0)]),
  );
}
