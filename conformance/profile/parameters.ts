export type Scalar = string | number | boolean;
export type Parameters = Readonly<Record<string, Scalar>>;

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly step?: number;
}

/** The values that a profile allows for a parameter. */
export type Allowed = Range | readonly Scalar[];

/** The legal values of a parameter. */
export interface Domain {
  readonly legal: Allowed;
  /** The largest value worth testing unless the profile asks for more. */
  readonly usual?: number;
  /** It is a duration in milliseconds; 0, where legal, turns the timer off. */
  readonly timer?: boolean;
  /** It is any string of at most this many octets; `legal` lists those worth testing. */
  readonly octets?: number;
  /** It only narrows the inputs, and is not sent. */
  readonly unsent?: boolean;
  /** It is sent only to a profile `with` this feature, or with either of two, as in "a or b". */
  readonly feature?: string;
}

export const LARGEST = 2 ** 31 - 1;

export function range(min: number, max: number, more: Omit<Domain, "legal"> = {}): Domain {
  return { legal: { min, max }, ...more };
}

export function isRange(allowed: Allowed): allowed is Range {
  return "min" in allowed;
}

export function nearest<V extends Scalar>(allowed: Allowed, wanted: V): V {
  if (isRange(allowed)) {
    const { min, max, step = 1 } = allowed;
    const steps = Math.min(
      Math.floor((max - min) / step),
      Math.max(0, Math.round((Number(wanted) - min) / step)),
    );
    return (min + steps * step) as V;
  }
  if (allowed.includes(wanted)) return wanted;
  const distance = (value: Scalar): number =>
    typeof value === "string" ? 0 : Math.abs(Number(value) - Number(wanted));
  return allowed.reduce((best, value) => (distance(value) < distance(best) ? value : best)) as V;
}

export function includes(allowed: Allowed, value: Scalar): boolean {
  return nearest(allowed, value) === value;
}

/** The smallest allowed value that is not below `wanted`, or else the largest. */
export function atLeast(allowed: Allowed, wanted: number): number {
  if (isRange(allowed)) {
    const value = nearest(allowed, wanted);
    return value < wanted ? nearest(allowed, value + (allowed.step ?? 1)) : value;
  }
  const values = allowed.map(Number).sort((a, b) => a - b);
  return values.find((value) => value >= wanted) ?? values.at(-1) ?? wanted;
}

export function describeAllowed(allowed: Allowed): string {
  if (!isRange(allowed)) return allowed.join(", ");
  return `${allowed.min} to ${allowed.max}${allowed.step && allowed.step > 1 ? ` in steps of ${allowed.step}` : ""}`;
}
