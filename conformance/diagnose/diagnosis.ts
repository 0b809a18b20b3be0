import type { Model } from "../generate/model.js";
import type { Path } from "../generate/path.js";
import type { Failure } from "../run/judge.js";
import type { Session } from "../run/session.js";
import { isBreakdown, Lab } from "./lab.js";
import { ownCells, type Pin, pin } from "./pin.js";
import { shorten } from "./shorten.js";

/** One faulty cell, with the shortest trace that shows it. */
export interface Fault {
  readonly cell: string;
  readonly failure: Failure;
  readonly pin: Pin;
  /** It did not happen again when its test was run alone. */
  readonly elusive: boolean;
  readonly log: string;
}

export function faultOf(failure: Failure, where: Pin, log: string, elusive = false): Fault {
  const cell = where.place?.id ?? `${failure.expected.state}/${failure.path.input.type}`;
  return { cell, failure, pin: where, elusive, log: "log" in failure.symptom ? failure.symptom.log : log };
}

const STEPS_TO_SHORTEN = 120_000;
const MOST_ROUNDS = 4;

/** Turns many failing tests into a few faults. */
export class Diagnosis {
  /** Cells at which a test failed for a fault that lies elsewhere. */
  readonly shadowed = new Set<string>();
  readonly lab: Lab;
  private readonly found = new Map<string, Fault>();
  private readonly explained = new Set<string>();
  private elusive: Fault | undefined;
  private readonly model: Model;
  private readonly session: Session;

  constructor(model: Model, session: Session) {
    this.model = model;
    this.session = session;
    this.lab = new Lab(model, session);
  }

  /** A failure that will not come again is still a failure, unless a real fault accounts for it. */
  get faults(): Fault[] {
    return this.found.size === 0 && this.elusive ? [this.elusive] : [...this.found.values()];
  }

  get cells(): ReadonlySet<string> {
    return new Set(this.found.keys());
  }

  /** Cheaply, whether a failure is one that has been seen before. */
  isKnown(failure: Failure): boolean {
    if (this.found.size === 0 && !this.elusive) return false;
    return this.strikesKnownCell(failure) || this.explained.has(this.keyOf(failure));
  }

  async examine(original: Failure): Promise<void> {
    if (this.isKnown(original)) return;
    const key = this.keyOf(original);
    // The session has already seen a breakdown twice, the second time in lock step.
    const again = isBreakdown(original) ? undefined : await this.lab.alone(original.path);
    if (again && !again.failure) {
      this.elusive ??= faultOf(
        original,
        { at: original.path, place: ownCells(this.model, original.expected)[0] },
        this.session.log(),
        true,
      );
      this.explained.add(key);
      return;
    }
    const failure = again?.failure ?? original;
    for (let round = 0; round < MOST_ROUNDS && !this.strikesKnownCell(failure); round++) {
      this.lab.grant(STEPS_TO_SHORTEN);
      if (await this.isAftermath(failure)) break;
      const hidden = this.hiddenOn(failure.path);
      const wanted = (other: Failure): boolean =>
        isBreakdown(other) === isBreakdown(failure) &&
        !this.strikesKnownCell(other) &&
        this.hiddenOn(other.path).every((fault) => hidden.includes(fault));
      const shortest = await shorten(this.lab, failure, wanted);
      const fault = faultOf(shortest, await pin(this.lab, shortest), this.session.log());
      if (this.found.has(fault.cell)) break;
      this.found.set(fault.cell, fault);
      // Shortening may have slid to another fault, leaving this failure to be explained.
      if (shortest === failure || isBreakdown(failure)) break;
    }
    if (!this.strikesKnownCell(failure))
      for (const { id } of ownCells(this.model, failure.expected)) this.shadowed.add(id);
    this.explained.add(key).add(this.keyOf(original));
  }

  private strikesKnownCell({ expected, path }: Failure): boolean {
    const cells = ownCells(this.model, expected);
    return cells.length
      ? cells.some(({ id }) => this.found.has(id))
      : this.found.has(`${expected.state}/${path.input.type}`);
  }

  /** The known faults on a trace that show only after their own step. */
  private hiddenOn(path: Path): Fault[] {
    const passed = new Set(path.steps().flatMap(({ step }) => step.cells.map(({ id }) => id)));
    return [...this.found.values()].filter(
      ({ cell, pin: where, failure }) => where.at !== failure.path && passed.has(cell),
    );
  }

  private keyOf({ path, expected, symptom }: Failure): string {
    const known = new Set<string>();
    for (let at: Path | undefined = path; at; at = at.parent)
      for (const { id } of at.step.cells) if (this.found.has(id)) known.add(id);
    const how = symptom.kind === "deviation" ? symptom.difference.kind : symptom.kind;
    return [expected.state, ownCells(this.model, expected)[0]?.id, how, ...[...known].sort()].join();
  }

  /** Whether a known fault earlier in the trace may be the cause: its own symptom must be shown absent. */
  private async isAftermath({ path }: Failure): Promise<boolean> {
    for (const { cell, pin: where, failure } of this.hiddenOn(path)) {
      const symptom = failure.path.moves().slice(where.at.length - 1);
      const cellsOf = (trace: Path): string =>
        ownCells(this.model, trace.step)
          .map(({ id }) => id)
          .join();
      const visits = path.steps().filter(({ step }) => step.cells.some(({ id }) => id === cell));
      const checks = visits.slice(-3).map((visit) => this.model.replay(visit, symptom));
      if (
        checks.some(
          (check, at) =>
            check.length !== (visits.slice(-3)[at]?.length ?? 0) + symptom.length ||
            cellsOf(check) !== cellsOf(failure.path),
        )
      )
        return true;
      if (await this.lab.first(checks, (judgement) => judgement.failure !== undefined)) return true;
    }
    return false;
  }
}
