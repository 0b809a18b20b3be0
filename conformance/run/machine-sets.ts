import type { Machine } from "../../machines/table/machine.js";

export type Machines = readonly Machine[];
type Options = Readonly<Record<string, unknown>>;

// A model can have thousands of machines, one for each combination of readings, but few sets of them ever occur.
// So each set is made once, and what is worked out for it is kept.
const serials = new WeakMap<Machine, number>();
const known = new WeakMap<Machine, Map<string, Machines>>();
const names = new WeakMap<Machines, number>();
const unions = new WeakMap<Machines, WeakMap<Machines, Machines>>();
const parts = new WeakMap<Machines, Map<string, readonly [Machines, Machines]>>();
let count = 0;

function kept<K extends object, V>(map: WeakMap<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}

const serialOf = (machine: Machine): number => kept(serials, machine, () => count++);

function shared(machines: Machines): Machines {
  const [first] = machines;
  if (!first) return machines;
  const sets = kept(known, first, () => new Map<string, Machines>());
  const key = machines.map(serialOf).sort().join();
  if (!sets.has(key)) sets.set(key, machines);
  return sets.get(key) as Machines;
}

/** The same number for sets of the same machines that begin with the same one. */
export function nameOf(machines: Machines): number {
  return kept(names, machines, () => kept(names, shared(machines), () => count++));
}

export function union(some: Machines, others: Machines): Machines {
  if (some === others) return some;
  const withSome = kept(unions, some, () => new WeakMap<Machines, Machines>());
  return kept(withSome, others, () => shared([...new Set([...some, ...others])]));
}

/** The machines that agree with the first in these readings, and the others. */
export function split(machines: Machines, readings: readonly string[]): readonly [Machines, Machines] {
  const splits = kept(parts, machines, () => new Map<string, readonly [Machines, Machines]>());
  const key = readings.join();
  const earlier = splits.get(key);
  if (earlier) return earlier;
  const first = machines[0]?.options as Options;
  const agrees = ({ options }: Machine): boolean =>
    readings.every((name) => (options as Options)[name] === first[name]);
  const others = machines.filter((machine) => !agrees(machine));
  const result = [others.length > 0 ? shared(machines.filter(agrees)) : machines, shared(others)] as const;
  splits.set(key, result);
  return result;
}
