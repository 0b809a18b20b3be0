import { Machine } from "../../machines/table/machine.js";
import type { Model } from "../model/model.js";
import { split, union } from "./machine-sets.js";

type Options = Readonly<Record<string, unknown>>;

/** Runs a step once for all the machines that agree in the readings which it consults. */
export class SharedReadings {
  private readonly spies = new Map<Machine, Machine>();
  private readonly open: readonly string[];
  private readonly options: object;
  private readonly consulted = new Set<string>();

  constructor({ readings }: Model, options: object = {}) {
    this.open = Object.keys(readings).filter(
      (name) => (readings[name]?.length ?? 0) > 1 && !(name in options),
    );
    this.options = options;
  }

  private spyOn(machine: Machine): Machine {
    const known = this.spies.get(machine);
    if (known) return known;
    const spy = new Machine(machine.table, { ...machine.options, ...this.options }, machine.layout);
    for (const name of this.open) {
      const value = (machine.options as Options)[name];
      const get = (): unknown => {
        this.consulted.add(name);
        return value;
      };
      Object.defineProperty(spy.options, name, { get });
    }
    this.spies.set(machine, spy);
    return spy;
  }

  /** The results of `work` for these machines, each with the machines that it holds for. */
  run<V>(machines: readonly Machine[], work: (machine: Machine) => V): [readonly Machine[], V][] {
    const first = machines[0] as Machine;
    if (this.consulted.size > 0) this.consulted.clear();
    const result = work(this.spyOn(first));
    if (this.consulted.size === 0 || machines.length === 1) return [[machines, result]];
    const [alike, others] = split(machines, [...this.consulted]);
    return [[alike, result], ...(others.length > 0 ? this.run(others, work) : [])];
  }
}

/** Joins worlds that differ only in their readings. */
export function merged<W extends { readonly machines: readonly Machine[] }>(
  worlds: readonly W[],
  keyOf: (world: W) => string | number,
): readonly W[] {
  if (worlds.length < 2) return worlds;
  const joined = new Map<string | number, W>();
  for (const world of worlds) {
    const key = keyOf(world);
    const known = joined.get(key);
    if (!known) joined.set(key, world);
    else if (known.machines !== world.machines)
      joined.set(key, { ...known, machines: union(known.machines, world.machines) });
  }
  return [...joined.values()];
}
