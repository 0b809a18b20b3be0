import type { Step } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type BoundNeed, cellsIn, isAmong, requirementsOf } from "../model/requirements.js";
import type { Circumstance, Observed } from "../suites/contract/requirements.js";

/** Steps that pass the same cells and meet the same needs, with how many of them agreed. */
export interface StepClass {
  readonly cells: readonly string[];
  readonly needs: ReadonlySet<BoundNeed>;
  /** The indices of the requirements that have one of those needs. */
  readonly rows: readonly number[];
  steps: number;
  /** The number of the latest test that had one. */
  lastTest: number;
  /** The shortest trace with one, in which every step agreed. */
  shortest: Path | undefined;
}

interface Route {
  readonly cells: readonly string[];
  /** The needs that a step through these cells can meet, each with the index of its requirement. */
  readonly needs: readonly (readonly [BoundNeed, number])[];
  /** Those of them that ask for more than a cell, and that no step had met when this was last looked at. */
  open: readonly BoundNeed[];
  readonly circumstances: readonly Circumstance[];
  readonly classes: Map<string, StepClass>;
}

/** Sorts steps into classes, so that a step costs a few circumstances and not a look at every requirement. */
export class StepClasses {
  readonly all: StepClass[] = [];
  private readonly model: Model;
  private readonly needs: Route["needs"];
  private readonly met = new Set<BoundNeed>();
  private readonly routes = new Map<string | number, Route>();

  constructor(model: Model) {
    this.model = model;
    this.needs = requirementsOf(model).flatMap(({ needs }, row) => needs.map((need) => [need, row] as const));
  }

  classOf(observed: Observed): StepClass {
    const route = this.routeOf(observed.step);
    const { circumstances, classes } = route;
    let key = "";
    for (let at = 0; at < circumstances.length; at++)
      if (circumstances[at]?.holds(observed)) key += String.fromCharCode(at);
    const known = classes.get(key);
    if (known) return known;
    const holding = circumstances.filter((_, at) => key.includes(String.fromCharCode(at)));
    const made = this.make(route, new Set(holding.map(({ name }) => name)));
    classes.set(key, made);
    this.all.push(made);
    return made;
  }

  /** Whether a step is the first to meet some need. That is much cheaper to find out than its class. */
  meetsOpenNeed(observed: Observed): boolean {
    const route = this.routeOf(observed.step);
    for (const need of route.open) {
      if (this.met.has(need)) route.open = route.open.filter((other) => other !== need);
      else if (need.circumstances.every((one) => one.holds(observed))) return true;
    }
    return false;
  }

  private make(route: Route, holding: ReadonlySet<string>): StepClass {
    const met = route.needs.filter(([need]) => need.circumstances.every(({ name }) => holding.has(name)));
    const needs = new Set(met.map(([need]) => need));
    for (const need of needs) this.met.add(need);
    const rows = [...new Set(met.map(([, row]) => row))];
    return { cells: route.cells, needs, rows, steps: 0, lastTest: 0, shortest: undefined };
  }

  private routeOf(step: Step): Route {
    const key = keyOf(step);
    const known = this.routes.get(key);
    if (known) return known;
    const cells = cellsIn(this.model, step);
    const needs = this.needs.filter(([need]) => isAmong(need, cells));
    const byName = new Map<string, Circumstance>();
    for (const [need] of needs) for (const one of need.circumstances) byName.set(one.name, one);
    const open = needs.map(([need]) => need).filter(({ circumstances }) => circumstances.length > 0);
    const route = { cells, needs, open, circumstances: [...byName.values()], classes: new Map() };
    this.routes.set(key, route);
    return route;
  }
}

/** More than the cells of any table. */
const BASE = 1024;
/** The indices of so many cells fit in one number. */
const MOST_DIGITS = 5;

function keyOf({ cells, state, input }: Step): string | number {
  if (cells.length === 0) return `${state} ${input.type}`;
  if (cells.length > MOST_DIGITS)
    return [...new Set(cells)]
      .map(({ index }) => index)
      .sort()
      .join();
  let key = 0;
  for (const { index } of cells) key = key * BASE + index + 1;
  return key;
}
