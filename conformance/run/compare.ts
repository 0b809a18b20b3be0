import { leewayOf } from "../../machines/table/leeway.js";
import type { Message } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import type { Parameters } from "../profile/parameters.js";
import type { Fields } from "../suites/contract/wire.js";
import type { Suite } from "../suites/suite.js";

/** One thing wrong with a reply. The numbers index the expected and the observed outputs. */
export interface Difference {
  readonly kind: "missing" | "unexpected" | "field" | "order" | "state";
  readonly expected?: number;
  readonly observed?: number;
  /** The first of `fields`. */
  readonly field?: string;
  readonly fields?: string[];
}

/** Whether the two are the same to the letter, the usual case, which needs no decoding. */
export function isVerbatim(
  { wire: { localField } }: Suite,
  expected: readonly Message[],
  observed: readonly unknown[],
): boolean {
  if (expected.length !== observed.length) return false;
  for (let at = 0; at < expected.length; at++) {
    const want = expected[at] as unknown as Record<string, unknown>;
    const got = observed[at] as Record<string, unknown> | null;
    if (!got || leewayOf(expected[at] as Message)?.once) return false;
    for (const key in want) if (want[key] !== got[key] && key !== localField) return false;
    for (const key in got) if (want[key] !== got[key]) return false;
  }
  return true;
}

function differingFields(want: Fields, got: Fields, free: readonly string[]): string[] {
  if (want.type !== got.type) return ["type"];
  return Object.keys({ ...want, ...got }).filter((key) => want[key] !== got[key] && !free.includes(key));
}

function agrees(want: Fields, got: Fields, free: readonly string[]): boolean {
  for (const key in want) if (want[key] !== got[key] && !free.includes(key)) return false;
  for (const key in got) if (want[key] !== got[key] && !free.includes(key)) return false;
  return true;
}

interface Slot {
  readonly forms: readonly Fields[];
  readonly free: readonly string[];
  readonly lane: string | undefined;
  readonly optional: boolean;
  readonly once: string | undefined;
  status: "open" | "filled" | "passed";
}

const isOwed = (slot: Slot): boolean => slot.status === "open" && !slot.optional;

/** Matches one reply's outputs against those of one step. */
export class Comparison {
  private readonly strays: readonly number[];
  /** The outputs taken so far that may be taken only once. */
  taken: readonly string[];
  private readonly slots: Slot[];
  private readonly observed: Fields[];

  constructor(
    model: Model,
    parameters: Parameters,
    expected: readonly Message[],
    observed: readonly Message[],
    taken: readonly string[] = [],
  ) {
    const { suite } = model;
    this.taken = taken;
    this.observed = observed.map((output) => suite.wire.fields(output, parameters));
    this.slots = expected.map((output): Slot => {
      const { or = [], free = [], optional = false, unordered, once } = leewayOf(output) ?? {};
      const key = once ? JSON.stringify(output) : undefined;
      return {
        forms: [output, ...or].map((form) => suite.wire.fields(form, parameters)),
        free: [...free, ...(model.freeFields[output.type] ?? [])],
        lane: unordered ? undefined : suite.wire.lane(output),
        optional,
        once: key,
        status: key && taken.includes(key) ? "passed" : "open",
      };
    });
    this.strays = observed.flatMap((output, at) => (this.place(at) || model.lacks(output) ? [] : [at]));
  }

  get matches(): boolean {
    return this.strays.length === 0 && !this.slots.some(isOwed);
  }

  private fits(slot: Slot, at: number): boolean {
    return slot.forms.some((form) => agrees(form, this.observed[at] as Fields, slot.free));
  }

  private place(at: number): boolean {
    const blocked = new Set<string>();
    let chosen: Slot | undefined;
    for (const slot of this.slots) {
      if (slot.status !== "open" || (slot.lane !== undefined && blocked.has(slot.lane))) continue;
      if ((!chosen || !slot.optional) && this.fits(slot, at)) chosen = slot;
      if (chosen && !chosen.optional) break;
      if (slot.lane !== undefined && !slot.optional) blocked.add(slot.lane);
    }
    if (!chosen) return false;
    for (const slot of this.slots) {
      if (slot === chosen) break;
      if (slot.status === "open" && slot.lane !== undefined && slot.lane === chosen.lane)
        slot.status = "passed";
    }
    chosen.status = "filled";
    if (chosen.once) this.taken = [...this.taken, chosen.once];
    return true;
  }

  /** All that is wrong: first with the expected outputs, in their order. */
  differences(): Difference[] {
    const strays = new Set(this.strays);
    const owed: number[] = [];
    let early: Difference | undefined;
    for (const [expected, slot] of this.slots.entries()) {
      if (!isOwed(slot)) continue;
      // A right output may be a stray only because the one before it in its lane is wrong.
      const observed = [...strays].find((at) => this.fits(slot, at));
      if (observed === undefined) owed.push(expected);
      else {
        strays.delete(observed);
        early ??= { kind: "order", expected, observed };
      }
    }
    const wrong = owed.map((expected): Difference => {
      const near = this.nearest(this.slots[expected] as Slot, strays);
      if (!near) return { kind: "missing", expected };
      strays.delete(near.observed);
      return { kind: "field", expected, field: near.fields[0], ...near };
    });
    for (const observed of strays) wrong.push({ kind: "unexpected", observed });
    return wrong.length === 0 && early ? [early] : wrong;
  }

  private nearest(slot: Slot, strays: Iterable<number>): { observed: number; fields: string[] } | undefined {
    let best: { observed: number; fields: string[] } | undefined;
    for (const observed of strays) {
      for (const form of slot.forms) {
        const fields = differingFields(form, this.observed[observed] as Fields, slot.free);
        if (fields[0] !== "type" && (!best || fields.length < best.fields.length))
          best = { observed, fields };
      }
    }
    return best;
  }
}
