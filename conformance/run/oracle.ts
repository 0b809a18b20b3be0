import type { Machine } from "../../machines/table/machine.js";
import type { Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import type { Parameters } from "../profile/parameters.js";
import { Comparison, type Difference } from "./compare.js";
import type { Reply } from "./reply.js";

/** One way in which a conforming implementation could have come this far. */
export interface World {
  readonly machine: Machine;
  readonly step: Step;
  readonly taken: readonly string[];
}

export type Observation =
  | { readonly result: "fits"; readonly worlds: readonly World[] }
  | { readonly result: "differs"; readonly step: Step; readonly difference: Difference };

const MOST_WORLDS = 5000;

export function worldKey(model: Model, { machine, step, taken }: World): string {
  return JSON.stringify([model.machines.indexOf(machine), step.state, step.vars, step.timers, taken]);
}

/** Keeps the worlds that explain a reply. Where none does, it tells how the nearest differs. */
export function narrow(
  model: Model,
  parameters: Parameters,
  worlds: readonly World[],
  reply: Reply,
): Observation {
  const kept = new Map<string, World>();
  let nearest: Extract<Observation, { result: "differs" }> | undefined;
  for (const { machine, step, taken } of worlds) {
    const comparison = new Comparison(model, parameters, step.outputs, reply.out, taken);
    if (!comparison.matches || (reply.state ?? step.state) !== step.state) {
      nearest ??= { result: "differs", step, difference: comparison.difference() ?? { kind: "state" } };
    } else {
      const world = { machine, step, taken: comparison.taken };
      const key = worlds.length === 1 ? "" : worldKey(model, world);
      if (!kept.has(key)) kept.set(key, world);
    }
  }
  return kept.size > 0 || !nearest ? { result: "fits", worlds: [...kept.values()] } : nearest;
}

export function startingWorlds(model: Model, parameters: Parameters): World[] {
  const { step } = model.rootAt(parameters);
  return model.machines.map((machine) => ({ machine, step, taken: [] }));
}

/** Every result that the standard allows for an input, or why it allows anything. */
export function successors(model: Model, worlds: readonly World[], input: Message): World[] | string {
  const next: World[] = [];
  for (const { machine, step: before, taken } of worlds) {
    const refusal = model.refusal(before, input);
    if (refusal) return refusal;
    for (const step of machine.outcomes(before, input)) {
      model.review(before, step);
      if (step.unjudged) return step.unjudged;
      if (next.push({ machine, step, taken }) > MOST_WORLDS)
        return "the standard allows too many results to compare";
    }
  }
  return next;
}
