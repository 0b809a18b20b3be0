import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Mutant } from "./mutants.js";
import { Situations } from "./situations.js";
import { Specimen } from "./specimen.js";

/** Runs tests against mutants. A mutant leaves only when a test kills it. */
export class Race {
  readonly alive: Set<Specimen>;
  /** For each mutant that was killed, the trace up to its wrong answer. */
  readonly killers = new Map<Mutant, Path>();
  steps = 0;
  private readonly situations = new Situations();
  private readonly byCell: readonly Set<Specimen>[];

  constructor(model: Model, mutants: readonly Mutant[]) {
    this.alive = new Set(mutants.map((mutant) => new Specimen(model, mutant)));
    this.byCell = model.machine.layout.places.map(() => new Set<Specimen>());
    for (const specimen of this.alive)
      for (const { index } of specimen.mutant.places) this.byCell[index]?.add(specimen);
  }

  get survivors(): Mutant[] {
    return [...this.alive].map(({ mutant }) => mutant);
  }

  isOpenIn(cell: number): boolean {
    return (this.byCell[cell]?.size ?? 0) > 0;
  }

  /** The living mutants that a test would kill, each with the step at which it fails. */
  *victimsOf(test: Path): Generator<[Specimen, Path]> {
    const steps = test.steps();
    const situations = steps.map((path) => this.situations.numberOf(path));
    const tried = new Set<Specimen>();
    const passed = new Set<number>();
    for (const [at, { step }] of steps.entries()) {
      for (const { index } of step.cells) {
        if (passed.has(index)) continue;
        passed.add(index);
        for (const specimen of this.byCell[index] ?? []) {
          const failure = tried.has(specimen) ? undefined : specimen.failure(steps, at, situations);
          tried.add(specimen);
          if (failure) yield [specimen, failure];
        }
      }
    }
  }

  run(test: Path): void {
    this.steps += test.length;
    for (const [specimen, failure] of this.victimsOf(test)) {
      this.killers.set(specimen.mutant, failure);
      this.remove(specimen);
    }
  }

  remove(specimen: Specimen): void {
    this.alive.delete(specimen);
    specimen.release();
    for (const { index } of specimen.mutant.places) this.byCell[index]?.delete(specimen);
  }
}
