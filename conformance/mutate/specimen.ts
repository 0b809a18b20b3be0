import { sent } from "../../machines/table/leeway.js";
import { Machine } from "../../machines/table/machine.js";
import type { Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { gapBetween, type Likeness } from "../generate/separate.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { judgeFully } from "../run/judge.js";
import { oracleOf } from "../run/oracle.js";
import type { Mutant } from "./mutants.js";

/** A mutant as an implementation under test. It never shows its state. */
export class Specimen {
  readonly mutant: Mutant;
  private readonly model: Model;
  /** How many steps it has taken. */
  effort = 0;
  /** A bit for each situation in which it was seen to do just what the table does. */
  private inert = new Uint8Array(0);
  private built: Machine | undefined;

  constructor(model: Model, mutant: Mutant) {
    this.model = model;
    this.mutant = mutant;
  }

  get machine(): Machine {
    this.built ??= new Machine(this.model.suite.table, this.model.machine.options, this.mutant.layout());
    return this.built;
  }

  /** Thousands of tables would fill the memory. */
  release(): void {
    this.built = undefined;
    this.inert = new Uint8Array(0);
  }

  /** Nothing if the mutant crashes. */
  step(from: Snapshot | undefined, { input, parameters }: Path): Step | undefined {
    this.effort += 1;
    try {
      return from ? this.machine.step(from, input) : this.machine.start(parameters);
    } catch {
      return undefined;
    }
  }

  /** How these outputs stand: as planned, on another course that the standard allows, or wrong. */
  judge(path: Path, outputs: readonly Message[]): Likeness {
    if (oracleOf(this.model).allows(path.parameters, path.step.outputs, outputs)) return "same";
    const steps = path.steps();
    if (!steps.some(({ step }) => step.forked)) return "differs";
    let at: Step | undefined;
    const replies = steps.map((step) => {
      at = this.step(at, step);
      return JSON.stringify({ out: sent(at?.outputs ?? []) });
    });
    return judgeFully(this.model, { steps, replies, offset: 0 }).failed ? "differs" : "parts";
  }

  /** The step at which a test fails it, if it does. `from` is the first step that passes one of its cells. */
  failure(steps: readonly Path[], from = 0, situations: readonly number[] = []): Path | undefined {
    const { places } = this.mutant;
    let own: Snapshot | undefined;
    for (let at = from; at < steps.length; at++) {
      const path = steps[at] as Path;
      if (path.survival) break;
      // While its state is the specification's, it can differ only in its own cells.
      const situation = own ? undefined : situations[at];
      if (this.isInert(situation)) continue;
      if (!own && !path.step.cells.some((place) => places.includes(place))) continue;
      const step = this.step(own ?? path.parent?.step, path);
      const likeness = step ? this.judge(path, sent(step.outputs)) : "differs";
      if (!step || likeness !== "same") return likeness === "differs" ? path : undefined;
      own = gapBetween(path.step, step) ? step : undefined;
      if (!own && situation !== undefined) this.noteInert(situation);
    }
    return undefined;
  }

  private isInert(situation: number | undefined): boolean {
    return situation !== undefined && ((this.inert[situation >> 3] ?? 0) & (1 << (situation & 7))) !== 0;
  }

  private noteInert(situation: number): void {
    const at = situation >> 3;
    if (at >= this.inert.length) {
      const larger = new Uint8Array(2 * at + 1);
      larger.set(this.inert);
      this.inert = larger;
    }
    this.inert[at] = (this.inert[at] ?? 0) | (1 << (situation & 7));
  }
}
