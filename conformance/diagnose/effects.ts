import type { Place } from "../../machines/table/layout.js";
import type { Amend, Snapshot } from "../../machines/table/step.js";
import type { Action, Types } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import type { Occasion } from "./course.js";

/** What one action did in a step. */
export interface Effect {
  readonly place: Place | undefined;
  readonly action: Action<Types>;
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** The indices of its first output and of the one after its last. */
  readonly outputs: readonly [number, number];
}

function copyOf({ state, vars, timers, now }: Snapshot): Snapshot {
  return { state, vars: { ...vars }, timers, now };
}

/** Takes a step again, action by action. */
export function effectsAt({ machine }: Model, { from, path }: Occasion): Effect[] {
  const effects: Effect[] = [];
  const amend: Amend = (_, place, branch) => {
    const watched = (action: Action<Types>): Action<Types> => ({
      name: action.name,
      run: (step) => {
        const before = copyOf(step);
        const first = step.outputs.length;
        action.run(step);
        effects.push({ place, action, before, after: copyOf(step), outputs: [first, step.outputs.length] });
      },
    });
    return branch && { ...branch, actions: branch.actions.map(watched) };
  };
  if (path.parent) machine.step(from, path.input, undefined, amend);
  return effects;
}
