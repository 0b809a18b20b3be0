import type { Action, ActionOn, Cell, Condition, ConditionOn, InputType, StepOn, Types } from "./table.js";

export const notApplicable: readonly never[] = [];

export interface Vocabulary<T extends Types> {
  condition<K extends InputType<T> = InputType<T>>(
    name: string,
    holds: (step: StepOn<T, NoInfer<K>>) => boolean,
  ): ConditionOn<T, NoInfer<K>>;
  not<I>(condition: Condition<T, I>, name: string): Condition<T, I>;
  action<K extends InputType<T> = InputType<T>>(
    name: string,
    run: (step: StepOn<T, NoInfer<K>>) => void,
  ): ActionOn<T, NoInfer<K>>;
  stay<I>(...actions: Action<T, I>[]): Cell<T, I>;
  to<I>(next: T["state"], ...actions: Action<T, I>[]): Cell<T, I>;
  either<I>(condition: Condition<T, I>, then: Cell<T, I>, otherwise: Cell<T, I>): Cell<T, I>;
  readonly ignore: Cell<T>;
}

/** The words in which the table of one machine is written. */
export function vocabulary<T extends Types>(): Vocabulary<T> {
  return {
    condition: (name, holds) => ({ name, holds }),
    not: (condition, name) => ({ name, holds: (step) => !condition.holds(step) }),
    action: (name, run) => ({ name, run }),
    stay: (...actions) => [{ actions }],
    to: (next, ...actions) => [{ actions, next }],
    either: (when, then, otherwise) => [...then.map((branch) => ({ ...branch, when })), ...otherwise],
    ignore: [{ actions: [] }],
  };
}
