import { numberField, type PlainOptions, type Request } from "./adapter.js";

export function integerField(request: Request, key: string, min: number, max = Infinity): number {
  const value = numberField(request, key);
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new Error(`"${key}" must be an integer from ${min} to ${max}`);
  }
  return value;
}

function member(object: unknown, key: string): unknown {
  return typeof object === "object" && object !== null ? (object as Request)[key] : undefined;
}

function numberMember(object: unknown, key: string, fallback: number): number {
  const value = member(object, key);
  return typeof value === "number" ? value : fallback;
}

export function limitOf(options: PlainOptions, name: string): number {
  return numberMember(options.profile?.limits, name, Infinity);
}

export function checkParameter(options: PlainOptions, name: string, value: unknown): void {
  const allowed = member(options.profile?.parameters, name);
  if (allowed === undefined) return;
  const min = numberMember(allowed, "min", 0);
  const legal = Array.isArray(allowed)
    ? allowed.includes(value)
    : typeof value === "number" &&
      value >= min &&
      value <= numberMember(allowed, "max", Infinity) &&
      (member(allowed, "min") === undefined || (value - min) % numberMember(allowed, "step", 1) === 0);
  if (!legal) throw new Error(`the profile does not allow ${name} = ${value}`);
}
