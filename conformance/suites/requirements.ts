import type { Types } from "../../machines/table/table.js";
import type { Scalar } from "../profile/parameters.js";
import type { Profile } from "../profile/profile.js";
import type { Circumstance, Need, Requirement } from "./contract/requirements.js";

export function shall<T extends Types>(
  clause: string,
  subject: string,
  ...needs: readonly Need<T>[]
): Requirement<T> {
  return { clause, subject, needs };
}

/** A clause that prescribes behaviour without saying "shall", as a state table does. */
export function prescribed<T extends Types>(
  clause: string,
  subject: string,
  ...needs: readonly Need<T>[]
): Requirement<T> {
  return { clause, subject, needs, lacksShall: true };
}

/** No run shows that it is met, though a fault in one of `needs` shows that it is not. */
export function untestable<T extends Types>(
  clause: string,
  subject: string,
  reason: string,
  ...needs: readonly Need<T>[]
): Requirement<T> {
  return { clause, subject, needs, untestable: reason };
}

/** The same requirements, which these words of `without` or `byAdapter` take from the implementation. */
export function dutyOf<T extends Types>(
  words: string,
  ...requirements: readonly Requirement<T>[]
): Requirement<T>[] {
  return requirements.map((one) => ({ ...one, duties: [...(one.duties ?? []), ...words.split(" ")] }));
}

/** The same requirements, which do not bind an implementation for whose profile `reason` gives one. */
export function unlessProfile<T extends Types>(
  reason: (profile: Profile) => string | undefined,
  ...requirements: readonly Requirement<T>[]
): Requirement<T>[] {
  return requirements.map((one) => ({
    ...one,
    notApplicable: (profile) => reason(profile) ?? one.notApplicable?.(profile),
  }));
}

/** The same requirements, which bind only an implementation `with` this feature. */
export function onlyWith<T extends Types>(
  feature: string,
  ...requirements: readonly Requirement<T>[]
): Requirement<T>[] {
  const reason = (profile: Profile): string | undefined =>
    profile.with.includes(feature) ? undefined : `the profile does not list ${feature} under with`;
  return unlessProfile(reason, ...requirements);
}

/** Steps without which a requirement was not shown, though a fault in them may well be another's. */
export function asEvidence<T extends Types>(...needs: readonly Need<T>[]): Need<T>[] {
  return needs.map((need) => ({ ...need, isEvidence: true }));
}

export function parameterIs<T extends Types>(name: string, value: Scalar): Circumstance<T> {
  return { name: `${name} is ${value}`, holds: ({ parameters }) => parameters[name] === value };
}

export function allOf<T extends Types>(...circumstances: readonly Circumstance<T>[]): Circumstance<T> {
  return {
    name: circumstances.map(({ name }) => name).join(", and "),
    holds: (observed) => circumstances.every((one) => one.holds(observed)),
  };
}

/** The same requirements, with their clauses named as those of one of several texts. */
export function inText<T extends Types>(
  prefix: string,
  ...requirements: readonly Requirement<T>[]
): Requirement<T>[] {
  return requirements.map((one) => ({ ...one, clause: `${prefix} ${one.clause}` }));
}
