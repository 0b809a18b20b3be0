import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { InputClass, Level } from "../suites/contract/generation.js";
import { aimedSteps } from "./edges.js";
import { COMPLETE, SMOKE, type Test } from "./plan.js";

export const sleepOf = ({ step }: Path): number => step.now;

/**
 * On the real clock the standard level's waits would take hours. It keeps one test with waits for
 * each cell, beyond the smoke level's, and runs the others without theirs. With a response time even
 * those would sleep, so only the first for each class of input is kept.
 */
export function* paced(model: Model, level: Level, tests: Iterable<Test>): Generator<Test> {
  const timed = new Set<string>();
  const sent = new Set<InputClass | undefined>();
  const hasNewClass = ({ aim }: Test): boolean => {
    const { size } = sent;
    for (const { move } of aim ? aimedSteps(aim) : []) sent.add(move?.inputClass);
    return sent.size > size;
  };
  for (const test of tests) {
    const isFirst = hasNewClass(test);
    const cell = test.focus?.step.cells[0]?.id;
    if (level === "exhaustive" || [SMOKE, COMPLETE].includes(test.origin) || sleepOf(test.path) === 0)
      yield test;
    else if (cell && !timed.has(cell)) {
      timed.add(cell);
      yield test;
    } else if (isFirst || !model.profile.responseMs) {
      const [root, ...steps] = test.path.steps();
      const moves = steps.flatMap(({ move, input }) => (move && input.type !== "wait" ? move : []));
      yield { ...test, focus: undefined, aim: undefined, path: model.replay(root as Path, moves) };
    }
  }
}
