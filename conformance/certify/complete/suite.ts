import { Problem } from "../../base/problem.js";
import type { Placed } from "../../generate/graph-tests.js";
import { COMPLETE } from "../../generate/plan.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import type { Report } from "../../report/format.js";
import type { Abstraction } from "../../suites/contract/abstraction.js";
import { suites } from "../../suites/registry.js";
import type { Suite } from "../../suites/suite.js";
import { Abstracted } from "./abstract.js";
import { hsiTests } from "./hsi.js";
import { separable } from "./identifiers.js";
import type { FiniteMachine } from "./machine.js";

const MOST_TESTS = 5_000_000;

export function abstractionOf({ generation, table }: Suite): Abstraction {
  if (generation.abstraction) return generation.abstraction;
  const others = suites.filter((suite) => suite.generation.abstraction).map((suite) => suite.table.name);
  throw new Problem(
    `--extra-states needs a finite abstraction, and ${table.name} has none; those that do are ${others.join(", ")}`,
  );
}

/** The tests that are complete for a machine's abstraction, up to so many extra states. */
export class CompleteSuite {
  readonly machine: FiniteMachine;
  readonly abstracted: Abstracted;
  private readonly extraStates: number;
  private readonly count: number;

  constructor(model: Model, extraStates: number) {
    this.abstracted = new Abstracted(model, abstractionOf(model.suite));
    this.machine = separable(this.abstracted.machine());
    this.extraStates = extraStates;
    let count = 0;
    for (const _ of hsiTests(this.machine, extraStates, undefined, () => undefined))
      if (++count > MOST_TESTS)
        throw new Problem(
          `--extra-states ${extraStates} would take more than ${MOST_TESTS.toLocaleString("en")} tests; try a smaller number`,
        );
    this.count = count;
  }

  *tests(): Generator<Placed> {
    let done = 0;
    for (const path of hsiTests(this.machine, this.extraStates, this.abstracted.root, (...step) =>
      this.next(...step),
    ))
      yield { path, origin: COMPLETE, progress: done++ / this.count };
  }

  /** What the report says of it, when so many of its tests agreed. */
  summary(agreed: number): NonNullable<Report["complete"]> {
    const { machine, abstracted, extraStates } = this;
    return {
      extraStates,
      states: machine.length,
      transitions: machine.flat().filter(Boolean).length,
      classes: abstracted.names.filter((_, input) => machine.some((row) => row[input])),
      parameters: { ...abstracted.root.parameters },
      tests: this.count,
      agreed,
    };
  }

  /** The theorem is about the abstraction, so each step of the table must be the one that the abstraction takes. */
  private next(path: Path, input: number, from: number): Path {
    const edge = this.abstracted.extend(path, input);
    if (edge && this.abstracted.resultOf(edge.step).tokens.join() === this.machine[from]?.[input]?.whole)
      return edge;
    throw new Problem(
      `--extra-states cannot be used with this profile: the answer to "${this.abstracted.names[input]}" depends on more than the abstraction holds, such as the exact time`,
    );
  }
}
