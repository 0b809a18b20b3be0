import type { Place } from "../../machines/table/layout.js";
import { shortestTraces } from "../generate/smoke.js";
import { ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Failure, Judgement } from "../run/judge.js";
import type { Session } from "../run/session.js";
import { isBreakdown, Lab } from "./lab.js";
import { blamedFor, type Pin, pin, shorterWitnesses } from "./pin.js";
import { shorten } from "./shorten.js";

/** One faulty cell, with the shortest trace that shows it. */
export interface Fault {
  readonly cell: string;
  readonly failure: Failure;
  readonly pin: Pin;
  /** It did not happen again when its test was run alone. */
  readonly elusive: boolean;
  readonly log: string;
  /** The parameters without whose values the trace passes. */
  readonly sensitive?: readonly string[];
}

function cellName({ expected, path }: Failure, place: Place | undefined): string {
  return place?.id ?? `${expected.state}/${path.input.type}`;
}

export function faultOf(failure: Failure, where: Pin, log: string, elusive = false): Fault {
  const cell = cellName(failure, where.place);
  return { cell, failure, pin: where, elusive, log: "log" in failure.symptom ? failure.symptom.log : log };
}

const STEPS_TO_SHORTEN = 120_000;
const MOST_SECOND_TRIES = 200;
const REPEATS = 2;
const MOST_ROUNDS = 4;

/** Turns many failing tests into a few faults. */
export class Diagnosis {
  readonly lab: Lab;
  private readonly found = new Map<string, Fault>();
  private readonly explained = new Set<string>();
  private readonly detours = new Map<string, Map<string, Path>>();
  private secondTries = 0;
  private elusive: Fault | undefined;
  private readonly rounds: number;
  private readonly model: Model;
  private readonly session: Session;

  constructor(model: Model, session: Session, firstOnly = false) {
    this.rounds = firstOnly ? 1 : MOST_ROUNDS;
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

  noteElusive(failure: Failure): void {
    this.elusive ??= faultOf(
      failure,
      { at: failure.path, place: blamedFor(this.model, failure) },
      this.session.log(),
      true,
    );
  }

  /** Gives the judgement of a second try, if the failure did not come again. */
  async examine(original: Failure): Promise<Judgement | undefined> {
    if (this.isKnown(original)) return undefined;
    const key = this.keyOf(original);
    // The session has already seen a breakdown twice, the second time in lock step.
    let again = isBreakdown(original) ? undefined : await this.lab.alone(original.path);
    const isTimed = this.model.profile.clock === "real" && !isBreakdown(original);
    // On the real clock a failure counts only if it comes again and again at the same step.
    for (let repeat = 0; isTimed && again?.failure && repeat < REPEATS; repeat++)
      again = await this.lab.alone(again.failure.path);
    if (isTimed && !again?.failure) return again;
    if (again && !again.failure) {
      this.noteElusive(original);
      if (++this.secondTries > MOST_SECOND_TRIES) this.explained.add(key);
      return again;
    }
    const failure = again?.failure ?? original;
    for (let round = 0; round < this.rounds && !this.strikesKnownCell(failure); round++) {
      this.lab.grant(STEPS_TO_SHORTEN);
      if (await this.isAftermath(failure)) break;
      const hidden = this.hiddenOn(failure.path);
      const wanted = (other: Failure): boolean =>
        isBreakdown(other) === isBreakdown(failure) &&
        !this.strikesKnownCell(other) &&
        this.hiddenOn(other.path).every((fault) => hidden.includes(fault));
      const shortest = await shorten(this.lab, failure, wanted);
      if (this.needsKnownFault(shortest)) break;
      const where = await pin(this.lab, shortest);
      const fault = faultOf(shortest, where, this.session.log());
      if (this.found.has(fault.cell)) break;
      this.found.set(fault.cell, await this.simplify(await this.tighten(fault)));
      const twin = where.twin && faultOf(shortest, { ...where.twin, twin: where }, fault.log);
      if (twin && !this.found.has(twin.cell)) this.found.set(twin.cell, twin);
      // Shortening may have slid to another fault, leaving this failure to be explained.
      if (shortest === failure) break;
    }
    this.explained.add(key).add(this.keyOf(original));
    return undefined;
  }

  /** Once the slip is known, the tables say how to show it soonest. */
  private async tighten(fault: Fault): Promise<Fault> {
    if (!fault.pin.slip || fault.pin.twin) return fault;
    const traces = shorterWitnesses(this.lab, fault.pin, fault.failure.path.length);
    const { failure } = (await this.lab.first(traces, (judgement) => judgement.failure !== undefined)) ?? {};
    const other = failure && faultOf(failure, await pin(this.lab, failure), fault.log);
    return other?.cell === fault.cell ? other : fault;
  }

  /** Gives each parameter its usual value, unless the failure then goes away. */
  private async simplify(start: Fault): Promise<Fault> {
    const { model, lab } = this;
    const route = (path: Path): string =>
      path
        .steps()
        .flatMap(({ step }) => step.cells.map(({ id }) => id))
        .join();
    const usual = model.root().parameters;
    const sensitive: string[] = [];
    let fault = start;
    for (const [name, value] of isBreakdown(start.failure) || start.pin.twin ? [] : Object.entries(usual)) {
      const { path } = fault.failure;
      const other = model.replay(model.root({ ...path.parameters, [name]: value }), path.moves());
      if (other.parameters[name] === path.parameters[name] || route(other) !== route(path)) continue;
      const judgement = await lab.alone(other);
      const at = other.steps()[fault.pin.at.length - 1];
      if (judgement && !judgement.failure) sensitive.push(name);
      else if (at && judgement?.failure?.path === other)
        fault = { ...fault, failure: judgement.failure, pin: { ...fault.pin, at } };
    }
    return { ...fault, sensitive };
  }

  /** A known fault that shortening could not remove, though the last cell can be reached without it, is the cause. */
  private needsKnownFault(failure: Failure): boolean {
    const { path } = failure;
    const last = blamedFor(this.model, failure);
    return this.hiddenOn(path).some(({ cell }) => {
      const avoid = new Set([cell]);
      const around = this.detours.get(cell) ?? shortestTraces(this.model, avoid);
      this.detours.set(cell, around);
      return (
        !last ||
        !(
          around
            .get(last.id)
            ?.steps()
            .some((step) => step.passes(avoid)) ?? true
        )
      );
    });
  }

  private strikesKnownCell(failure: Failure): boolean {
    return this.found.has(cellName(failure, blamedFor(this.model, failure)));
  }

  /** The known faults on a trace that show only after their own step. */
  private hiddenOn(path: Path): Fault[] {
    const passed = new Set(path.steps().flatMap(({ step }) => step.cells.map(({ id }) => id)));
    return [...this.found.values()].filter(
      ({ cell, pin: where, failure }) => where.at !== failure.path && passed.has(cell),
    );
  }

  /** Failures with the same key are taken to have the same cause. */
  keyOf(failure: Failure): string {
    const { path, expected, symptom } = failure;
    const known = new Set<string>();
    for (let at: Path | undefined = path; at; at = at.parent)
      for (const { id } of at.step.cells) if (this.found.has(id)) known.add(id);
    const how = symptom.kind === "deviation" ? symptom.difference.kind : symptom.kind;
    return [expected.state, blamedFor(this.model, failure)?.id, how, ...[...known].sort()].join();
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
