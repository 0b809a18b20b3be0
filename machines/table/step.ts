import { type Arithmetic, exact } from "./arithmetic.js";
import type { Place } from "./layout.js";
import { type Leeway, withLeeway } from "./leeway.js";
import type { Branch, Types } from "./table.js";

export interface Timer {
  readonly name: string;
  readonly due: number;
  /** How many expiries led up to its start: each may have been early or late on a real clock. */
  readonly generation: number;
  /** Where time is inexact: its length, with those of the timers whose expiries led up to it. */
  readonly span?: number;
  /** How much after `due` it may expire, because it was started at a moment that is not known. */
  readonly slack?: number;
}

/** What a timer did when it expired. */
export interface Expiry {
  readonly timer: Timer;
  readonly place: Place | undefined;
  /** The other timers that it cancelled or restarted. */
  readonly stopped: readonly Timer[];
}

export interface Snapshot<T extends Types = Types> {
  readonly state: T["state"];
  readonly vars: Readonly<T["vars"]>;
  /** In the order in which they were started. */
  readonly timers: readonly Timer[];
  readonly now: number;
}

/** Decides each point at which the standard allows one of `count` things. */
export type Chooser = (count: number) => number;

/** A branch, with the cell that it is from if that is not the one that the table selects. */
export type Amended = Branch<Types> & { readonly place?: Place };

/** Gives the branch to take in place of the table's own. An input that is no event has no place. */
export type Amend = (
  step: Step,
  place: Place | undefined,
  branch: Amended | undefined,
) => Amended | undefined;

const NONE: never[] = [];

/** Most steps have one cell and an output or two; pushing would reserve room for seventeen. */
function append<V>(list: V[], item: V): V[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0] as V, item];
  list.push(item);
  return list;
}

/**
 * One input being processed, and afterwards its result. Actions assign to `vars`, which is a
 * shallow copy, and so must replace rather than change what it refers to.
 */
export class Step<T extends Types = Types, I = T["input"]> implements Snapshot<T> {
  state: T["state"];
  vars: T["vars"];
  timers: readonly Timer[];
  now: number;
  input: I;
  readonly options: T["options"];
  math: Arithmetic = exact;
  outputs: T["output"][] = NONE;
  cells: Place[] = NONE;
  /** For each of `cells`, how many outputs came before it. */
  marks: number[] = NONE;
  /** Inputs raised and not yet processed. */
  agenda: readonly T["input"][] = NONE;
  /** The end of the wait in progress. */
  until: number;
  generation = 0;
  /** What a timer that starts now inherits. Only inexact time has spans. */
  span: number | undefined = undefined;
  slack = 0;
  /** Kept only where time is inexact. */
  expiries: readonly Expiry[] = NONE;
  /** Why the standard does not say what happens in this step. */
  unjudged: string | undefined = undefined;
  /** Whether the standard allows other results too. */
  forked = false;
  chooser: Chooser | undefined = undefined;
  amend: Amend | undefined = undefined;

  constructor(from: Snapshot<T>, input: I, options: T["options"]) {
    this.state = from.state;
    this.vars = { ...from.vars };
    this.timers = from.timers;
    this.now = from.now;
    this.until = from.now;
    this.input = input;
    this.options = options;
  }

  emit(output: T["output"], leeway?: Leeway): void {
    this.outputs = append(this.outputs, leeway ? withLeeway(output, leeway) : output);
  }

  enter(place: Place): void {
    this.cells = append(this.cells, place);
    this.marks = append(this.marks, this.outputs.length);
  }

  /** Queues an input, to be processed when the present cell is complete. */
  raise(input: T["input"]): void {
    this.agenda = [...this.agenda, input];
  }

  startTimer(name: string, ms: number): void {
    const others = this.timers.filter((timer) => timer.name !== name);
    let timer: Timer = { name, due: this.now + ms, generation: this.generation };
    if (this.span !== undefined) timer = { ...timer, span: this.span + ms };
    if (this.slack > 0) timer = { ...timer, slack: this.slack };
    others.push(timer);
    this.timers = others;
  }

  cancelTimer(name: string): void {
    if (this.isRunning(name)) this.timers = this.timers.filter((timer) => timer.name !== name);
  }

  isRunning(name: string): boolean {
    return this.timers.some((timer) => timer.name === name);
  }

  /** One of `count` allowed behaviours. The specification itself takes number 0. */
  choose(count: number): number {
    if (count < 2) return 0;
    this.forked = true;
    return this.chooser ? this.chooser(count) : 0;
  }

  leaveUnjudged(reason: string): void {
    this.unjudged ??= reason;
  }
}
