import { type Arithmetic, exact } from "./arithmetic.js";
import { advance, advanceLoosely, expire, horizonOf, inOrder, timeoutOf } from "./clock.js";
import { erase, type LaidRow, type Layout, layOut, type Place } from "./layout.js";
import { withLeeway } from "./leeway.js";
import { type Amend, type Amended, type Chooser, type Snapshot, Step, type Timer } from "./step.js";
import type { Branch, Message, Table, Types, Wait } from "./table.js";

/** An option of any machine, for an implementation that does not keep exact time. */
export interface Timing {
  /** `responseMs` passes after each input. */
  readonly inexactTime?: { readonly responseMs: number };
}

/** A table with its options: the pure step function that everything else is built on. */
export class Machine<T extends Types = Types> {
  readonly table: Table;
  readonly options: T["options"];
  readonly layout: Layout;
  /** A model check may count modulo less than the standard does. */
  math: Arithmetic = exact;
  /** Planning has no use for the rest of such a wait, which may hold thousands of expiries. */
  endsUnjudgedWaits = false;
  private readonly inexactTime: Timing["inexactTime"];

  constructor(table: Table<T>, options: Partial<T["options"]> = {}, layout?: Layout) {
    this.table = erase(table);
    this.options = { ...table.defaults.options, ...options };
    this.layout = layout ?? layOut(this.table);
    this.inexactTime = (options as Timing).inexactTime;
  }

  start(parameters: Partial<T["parameters"]> = {}): Step<T> {
    const { table, options } = this;
    const vars = table.variables({ ...table.defaults.parameters, ...parameters }, options);
    const step = new Step<Types>(
      { state: table.initial, vars, timers: [], now: 0 },
      { type: "reset" },
      options,
    );
    if (table.poll) this.process(step, table.poll);
    return step as unknown as Step<T>;
  }

  step(from: Snapshot<T>, input: T["input"] | Wait, chooser?: Chooser, amend?: Amend): Step<T> {
    const step = new Step(from as Snapshot, input as Message, this.options);
    step.chooser = chooser;
    step.amend = amend;
    step.math = this.math;
    if (this.inexactTime) step.span = 0;
    if (input.type !== "wait") this.take(step, input);
    const ms = input.type === "wait" ? (input as Wait).ms : this.inexactTime?.responseMs;
    if (ms) this.wait(step, ms);
    if (this.table.poll) this.process(step, this.table.poll);
    step.input = input;
    return step as unknown as Step<T>;
  }

  /** Every result that the standard allows, the specification's own first. */
  *outcomes(from: Snapshot<T>, input: T["input"] | Wait, amend?: Amend): Generator<Step<T>> {
    const scripts: number[][] = [[]];
    for (const script of scripts) {
      const taken: number[] = [];
      const chooser: Chooser = (count) => {
        const scripted = script[taken.length];
        if (scripted === undefined)
          for (let other = 1; other < count; other++) scripts.push([...taken, other]);
        taken.push(scripted ?? 0);
        return scripted ?? 0;
      };
      yield this.step(from, input, chooser, amend);
    }
  }

  /** All rows whose conditions hold. A sound table has one, or none for an input that is no event. */
  rowsFor(step: Step): LaidRow[] {
    return (this.layout.rowsOn.get(step.input.type) ?? []).filter((row) => holds(row, step));
  }

  private select(step: Step): Place | undefined {
    const rows = this.layout.rowsOn.get(step.input.type);
    if (rows) for (const row of rows) if (holds(row, step)) return row.places[step.state];
    return undefined;
  }

  private process(step: Step, input: Message): void {
    const limit = step.cells.length + MOST_CELLS;
    this.handle(step, input);
    for (let raised = step.agenda[0]; raised; raised = step.agenda[0]) {
      step.agenda = step.agenda.slice(1);
      this.handle(step, raised);
      if (step.cells.length > limit) throw new Error(`${this.table.name} does not come to rest`);
    }
  }

  private handle(step: Step, input: Message): void {
    step.input = input;
    this.table.focus?.(step);
    const place = this.select(step);
    const own = place && branchOf(place, step);
    const branch: Amended | undefined = step.amend ? step.amend(step, place, own) : own;
    this.table.surroundings?.[input.type]?.run(step);
    const entered = branch?.place ?? place;
    if (entered) step.enter(entered);
    if (!branch) {
      if (place) step.leaveUnjudged(`${place.id} is not applicable`);
      return;
    }
    for (const action of branch.actions) action.run(step);
    if (branch.next) step.state = branch.next;
  }

  /** What a late implementation does unprompted may come before it has looked at the input. */
  private take(step: Step, input: Message): void {
    if (this.inexactTime && this.table.unprompted) {
      step.until = step.now;
      this.takeUnprompted(step);
    }
    this.process(step, input);
  }

  private wait(step: Step, ms: number): void {
    step.until = step.now + ms;
    for (let isOver = false; !isOver; ) {
      this.takeUnprompted(step);
      const isLoose = step.timers.some(({ slack }) => slack !== undefined);
      isOver = !(isLoose ? this.expireLoosely(step) : this.expireNext(step));
      if (step.unjudged && this.endsUnjudgedWaits) return;
    }
  }

  private takeUnprompted(step: Step): void {
    const inputs = this.table.unprompted?.(step);
    const input = inputs?.[step.choose(inputs.length + 1) - 1];
    if (!input) return;
    step.slack = horizonOf(step) - step.now;
    this.process(step, input);
  }

  /** Says whether any timer expired. */
  private expireNext(step: Step): boolean {
    const { timers, ending } = this.order(step, advance(step));
    const first = step.outputs.length;
    step.slack = 0;
    for (const timer of timers) {
      if (timer === ending) {
        for (let at = first; at < step.outputs.length; at++)
          step.outputs[at] = withLeeway(step.outputs[at] as Message, { optional: true });
      }
      if (step.timers.includes(timer)) this.expire(step, timer);
    }
    return timers.length > 0;
  }

  private expireLoosely(step: Step): boolean {
    const timer = advanceLoosely(step);
    if (timer) this.expire(step, timer);
    return timer !== undefined;
  }

  private expire(step: Step, timer: Timer): void {
    const { timers } = step;
    const passed = step.cells.length;
    this.process(step, expire(step, timer));
    if (!this.inexactTime) return;
    const stopped = timers.filter((other) => other !== timer && !step.timers.includes(other));
    step.expiries = [...step.expiries, { timer, place: step.cells[passed], stopped }];
  }

  /** The order in which timers that are due together expire. */
  order(step: Step, due: Timer[]): ReturnType<typeof inOrder> {
    if (due.length < 2) return { timers: due };
    return inOrder(step, due, (timer) => {
      step.input = timeoutOf(timer);
      return this.select(step);
    });
  }
}

/** For one input or expiry. A full window of 255 frames passes about as many. */
const MOST_CELLS = 2000;

function holds(row: LaidRow, step: Step): boolean {
  for (const condition of row.when) if (!condition.holds(step)) return false;
  return true;
}

export function branchOf(place: Place, step: Step): Branch<Types> | undefined {
  for (const branch of place.branches) if (!branch.when || branch.when.holds(step)) return branch;
  return undefined;
}
