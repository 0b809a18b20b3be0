import type { Test } from "./plan.js";

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** Which of a plan's tests to run. */
export interface Selection {
  readonly cells?: ReadonlySet<string>;
  readonly shard?: Shard;
}

export const OUT_OF_TIME = "the budget ran out";
export const ENDED_EARLY = "the run ended early";
export const OTHER_SHARDS = "its tests fell to other shards";

export function isSelected({ cells, shard }: Selection, test: Test, position: number): boolean {
  if (shard && position % shard.count !== shard.index - 1) return false;
  return !cells || (test.focus ? [test.focus] : test.path.steps()).some((path) => path.passes(cells));
}

export function* selected(selection: Selection, tests: Iterable<Test>): Generator<Test> {
  let position = 0;
  for (const test of tests) if (isSelected(selection, test, position++)) yield test;
}
