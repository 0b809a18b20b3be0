import {
  type Allowed,
  atLeast,
  type Domain,
  includes,
  isRange,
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

/** On the real clock, a timer of this many tolerances leaves room to test either side of two expiries. */
const TOLERANCES = 6;
const LONGEST_REAL_TIMER = 5;
const LONGEST_USEFUL_TIMER = 3_600_000;

/** The value nearest to `wanted` that the profile and its clock allow. */
export function valueFor<V extends Scalar>(profile: Profile, name: string, domain: Domain, wanted: V): V {
  const allowed = profile.parameters[name] ?? domain.legal;
  if (!domain.timer || (wanted === 0 && includes(allowed, 0))) return nearest(allowed, wanted);
  // Without `wait` the implementation's own timers still run, and must not fire during a test.
  if (profile.clock === "none") return atLeast(allowed, LONGEST_USEFUL_TIMER) as V;
  const tolerance = profile.timerToleranceMs;
  // Timers keep their ratios, since the suites wish for them in units of a second.
  const seconds = Math.min(Math.max(Number(wanted) / 1000, 1), LONGEST_REAL_TIMER);
  if (profile.clock === "real")
    return atLeast(allowed, Math.ceil(seconds * TOLERANCES * Math.max(tolerance, 1))) as V;
  return atLeast(allowed, Math.max(1, 20 * tolerance, nearest(allowed, Number(wanted)))) as V;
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
