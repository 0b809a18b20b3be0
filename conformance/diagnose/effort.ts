import type { Step } from "../../machines/table/step.js";
import type { Path } from "../model/path.js";

/** In characters. */
const SIZE_OF_A_STEP = 500;
const HUGE = 50_000;

/** Inputs that a patched table has answered with a huge output, as when a refused read is let through. */
const huge = new WeakSet<object>();

const kindOf = ({ move, input }: Path): object => move?.inputClass ?? input;

export function isHuge(path: Path): boolean {
  return huge.has(kindOf(path));
}

function sizeOf({ outputs }: Step): number {
  let size = 0;
  for (const output of outputs)
    for (const value of Object.values(output)) size += typeof value === "string" ? value.length : 0;
  return size;
}

/** Counts work in steps of a table, so that a search ends at the same point on any machine. */
export class Effort {
  private left: number;

  constructor(steps: number) {
    this.left = steps;
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  grant(steps: number): void {
    this.left = steps;
  }

  count(path: Path, step: Step): void {
    const size = sizeOf(step);
    this.left -= 1 + step.cells.length / 4 + size / SIZE_OF_A_STEP;
    if (size > HUGE) huge.add(kindOf(path));
  }
}
