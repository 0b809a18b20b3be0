import {
  type Effect,
  type Offer,
  OPENINGS,
  type Property,
  REQUESTS,
  type Spent,
} from "../suites/contract/pairing.js";

export interface Violation {
  readonly property: Property;
  readonly text: string;
}

/** What the applications at the two ends have seen, as far as it still matters. */
export interface Ledger {
  readonly spent: Spent;
  /** Requests without a final answer. */
  readonly open: readonly number[];
  /** Those of them whose data has not reached the receiver. */
  readonly unreceived: readonly number[];
  /** Accepted and still deliverable, in order. Those from before the last start of the service may be skipped. */
  readonly due: readonly number[];
  readonly skippable: readonly number[];
  /** Those that are due and confirmed already. */
  readonly owed: readonly number[];
}

export const BLANK: Ledger = { spent: {}, open: [], unreceived: [], due: [], skippable: [], owed: [] };

const without = (ids: readonly number[], id: number): number[] => ids.filter((other) => other !== id);

export function spend(ledger: Ledger, { spends, asks }: Pick<Offer, "spends" | "asks">): Ledger {
  const { spent, open, unreceived } = ledger;
  const more = spends ? { ...spent, [spends]: (spent[spends] ?? 0) + 1 } : spent;
  return {
    ...ledger,
    skippable: spends === OPENINGS ? ledger.due : ledger.skippable,
    spent: Object.fromEntries(Object.entries(more).sort()),
    open: asks === undefined ? open : [...open, asks],
    unreceived: asks !== undefined && spends === REQUESTS ? [...unreceived, asks] : unreceived,
  };
}

function deliver(ledger: Ledger, id: number): Ledger | Violation {
  const { due, skippable, unreceived } = ledger;
  const at = due.indexOf(id);
  if (at < 0)
    return {
      property: "prefix",
      text: `request ${id} is delivered twice, out of order, or without having been accepted`,
    };
  const skipped = due.slice(0, at).find((other) => !skippable.includes(other));
  if (skipped)
    return { property: "prefix", text: `request ${id} is delivered, but request ${skipped} was not` };
  return {
    ...ledger,
    due: due.slice(at + 1),
    skippable: skippable.slice(at + 1),
    owed: ledger.owed.filter((other) => due.indexOf(other) > at),
    unreceived: without(unreceived, id),
  };
}

export function enter(ledger: Ledger, effect: Effect): Ledger | Violation {
  if (effect.kind === "restart") return { ...ledger, skippable: ledger.due };
  if (!("id" in effect)) return ledger;
  const { kind, id } = effect;
  const { open, unreceived, due } = ledger;
  if (kind === "deliver") return deliver(ledger, id);
  if (kind === "receive") return { ...ledger, unreceived: without(unreceived, id) };
  if (!open.includes(id))
    return { property: "answered", text: `request ${id} is answered after its final answer` };
  if (kind === "accept")
    return due.includes(id)
      ? { property: "answered", text: `request ${id} is accepted twice` }
      : { ...ledger, due: [...due, id] };
  if (kind === "confirm" && unreceived.includes(id))
    return { property: "confirmed", text: `request ${id} is confirmed, but was never received` };
  const owed = kind === "confirm" && due.includes(id) ? [...ledger.owed, id].sort() : ledger.owed;
  return { ...ledger, owed, open: without(open, id), unreceived: without(unreceived, id) };
}
