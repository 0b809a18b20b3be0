import type { PlainOptions } from "./adapter.js";

/** For each reading, its values with the default first. */
type Choices = Record<string, readonly string[]>;

export interface Settings<C extends Choices, F extends string> {
  readings: { [Name in keyof C]: C[Name][number] };
  faults: ReadonlySet<F>;
  edition: "ecss" | "ccsds";
  with: ReadonlySet<string>;
  without: ReadonlySet<string>;
  state: boolean;
  variant: boolean;
}

export function readSettings<C extends Choices, F extends string>(
  options: PlainOptions,
  choices: C,
  knownFaults: Record<F, unknown>,
): Settings<C, F> {
  const readings = Object.fromEntries(Object.entries(choices).map(([name, values]) => [name, values[0]]));
  for (const [name, value] of Object.entries(options.readings ?? {})) {
    const values = Object.hasOwn(choices, name) ? choices[name] : undefined;
    if (!values) throw new Error(`unknown reading "${name}"; known: ${Object.keys(choices).join(", ")}`);
    if (!values.includes(value)) throw new Error(`reading "${name}" must be one of: ${values.join(", ")}`);
    readings[name] = value;
  }
  for (const name of options.faults ?? []) {
    if (!Object.hasOwn(knownFaults, name)) {
      throw new Error(`unknown fault "${name}"; known: ${Object.keys(knownFaults).join(", ")}`);
    }
  }
  const edition = options.profile?.edition ?? "ecss";
  if (edition !== "ecss" && edition !== "ccsds") throw new Error('edition must be "ecss" or "ccsds"');
  return {
    readings: readings as Settings<C, F>["readings"],
    faults: new Set(options.faults as F[] | undefined),
    edition,
    with: nameSet(options, "with"),
    without: nameSet(options, "without"),
    state: options.state ?? false,
    variant: options.variant ?? false,
  };
}

function nameSet(options: PlainOptions, key: string): Set<string> {
  const names = options.profile?.[key] ?? [];
  if (!Array.isArray(names)) throw new Error(`profile key "${key}" must be a list`);
  return new Set(names.map(String));
}
