import { leewayOf } from "../../machines/table/leeway.js";
import type { Message } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import type { Parameters } from "../profile/parameters.js";
import type { Fields } from "../suites/contract/wire.js";
import type { Suite } from "../suites/suite.js";

/** The first thing wrong with a reply. The numbers index the expected and the observed outputs. */
export interface Difference {
  readonly kind: "missing" | "unexpected" | "field" | "order" | "state";
  readonly expected?: number;
  readonly observed?: number;
  readonly field?: string;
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

  /** The first thing wrong, if anything is. */
  difference(): Difference | undefined {
    const { strays } = this;
    const misplaced = this.slots.flatMap((slot, at) => (isOwed(slot) ? [at] : []));
    if (
      misplaced.length > 0 &&
      misplaced.every((at) => strays.some((stray) => this.fits(this.slots[at] as Slot, stray)))
    ) {
      return { kind: "order", expected: misplaced[0], observed: strays[0] };
    }
    const expected = this.slots.findIndex(isOwed);
    const slot = this.slots[expected];
    if (!slot) return strays.length > 0 ? { kind: "unexpected", observed: strays[0] } : undefined;
    // A stray that only waits for its turn behind this slot is not what stands in its place.
    const rivals = strays.filter((at) => !this.slots.some((other) => isOwed(other) && this.fits(other, at)));
    const near = rivals
      .map((at) => {
        const [fields = []] = slot.forms
          .map((form) => differingFields(form, this.observed[at] as Fields, slot.free))
          .sort((a, b) => a.length - b.length);
        return { observed: at, fields };
      })
      .filter(({ fields }) => fields[0] !== "type")
      .sort((a, b) => a.fields.length - b.fields.length)[0];
    if (near) return { kind: "field", expected, observed: near.observed, field: near.fields[0] };
    const isExpectedType = (at: number): boolean =>
      this.slots.some(({ forms }) => forms[0]?.type === this.observed[at]?.type);
    return { kind: "missing", expected, observed: rivals.find((at) => !isExpectedType(at)) };
  }
}
