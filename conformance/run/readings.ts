import { Machine } from "../../machines/table/machine.js";
import type { Model } from "../model/model.js";

/** Runs a step under one reading instead of all, unless it turns out to depend on the choice. */
export class SharedReadings {
  private readonly spies: Map<Machine, Machine>;
  private isConsulted = false;

  constructor(model: Model, options: object = {}) {
    const open = Object.keys(model.readings).filter((name) => (model.readings[name]?.length ?? 0) > 1);
    this.spies = new Map(
      model.machines.map((machine) => {
        const spy = new Machine(machine.table, { ...machine.options, ...options });
        for (const name of open) {
          const value = (machine.options as Record<string, unknown>)[name];
          const get = (): unknown => {
            this.isConsulted = true;
            return value;
          };
          Object.defineProperty(spy.options, name, { get });
        }
        return [machine, spy];
      }),
    );
  }

  /** The results of `work` for these machines, each with the machines that it holds for. */
  run<V>(machines: readonly Machine[], work: (machine: Machine) => V): [readonly Machine[], V][] {
    const under = (machine: Machine): V => work(this.spies.get(machine) ?? machine);
    this.isConsulted = false;
    const first = under(machines[0] as Machine);
    return this.isConsulted && machines.length > 1
      ? machines.map((machine, at) => [[machine], at ? under(machine) : first])
      : [[machines, first]];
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
      joined.set(key, { ...known, machines: [...new Set([...known.machines, ...world.machines])] });
  }
  return [...joined.values()];
}
