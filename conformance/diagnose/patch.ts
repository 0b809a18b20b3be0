import type { Place } from "../../machines/table/layout.js";
import { leewayOf, withLeeway } from "../../machines/table/leeway.js";
import type { Amended, Snapshot, Step } from "../../machines/table/step.js";
import type { Action, Types } from "../../machines/table/table.js";
import type { Effect } from "./effects.js";

export type AnyBranch = Amended;
export type Variables = Record<string, unknown>;

/** A change to a cell of the table, after which the machine's behaviour is known again. */
export interface Patch {
  readonly kind: "patch";
  /** Equal for the same change. */
  readonly key: string;
  /** It takes the input for another than it is. */
  readonly misreads?: boolean;
  /** The conditions of the row that it takes the input for. */
  readonly conditions?: readonly string[];
  /** It leaves open which row. */
  readonly hasChoice?: boolean;
  /** It changes an action or a condition, and so concerns just the cells that share it. */
  readonly isShared?: boolean;
  /** Nothing that several rows share could bring it about. */
  readonly isOfOneRow?: boolean;
  /** With a condition it would explain almost anything. */
  readonly isUnconditional?: boolean;
  /** The action that `text` speaks of. */
  readonly action?: string;
  /** A timer runs on that should not. */
  readonly leavesTimer?: boolean;
  /** How unlikely it is. */
  readonly cost: number;
  /** What the cell, or the action that owns the change, does wrong. */
  readonly text: string;
  /** False for a cell that it cannot change. */
  concerns?(place: Place | undefined): boolean;
  /** Whether this is the action that goes wrong. */
  isOwner?(effect: Effect): boolean;
  amend(step: Step, place: Place | undefined, branch: AnyBranch | undefined): AnyBranch | undefined;
}

/** A variable that no table has: the type of input that the implementation has stopped taking. */
export const DEAF_TO = "deaf to";

export const IGNORE: AnyBranch = { actions: [] };

/** The branch, and then one more action. */
export function followedBy(branch: AnyBranch | undefined, run: Action<Types>["run"]): AnyBranch {
  return { ...branch, actions: [...(branch?.actions ?? []), { name: "", run }] };
}

/** The patch, but with any value in these fields of the cell's outputs. Code that takes a wrong input seldom answers it by the book. */
export function loosened(patch: Patch, fields: readonly string[]): Patch {
  const loosen = (step: Step): void => {
    step.outputs = step.outputs.map((output) =>
      withLeeway(output, { free: [...(leewayOf(output)?.free ?? []), ...fields] }),
    );
  };
  return {
    ...patch,
    key: `${patch.key} but ${fields}`,
    cost: patch.cost + 0.8,
    amend: (step, place, branch) => followedBy(patch.amend(step, place, branch), loosen),
  };
}

/** The branch, with each action followed by one that is told the state before it. */
export function undoing(branch: AnyBranch, undo: (step: Step, before: Snapshot) => void): AnyBranch {
  const actions = branch.actions.map(
    ({ name, run }): Action<Types> => ({
      name,
      run: (step) => {
        const before = { state: step.state, vars: { ...step.vars }, timers: step.timers, now: step.now };
        run(step);
        undo(step, before);
      },
    }),
  );
  return { ...branch, actions };
}
