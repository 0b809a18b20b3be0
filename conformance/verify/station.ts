import { timeoutOf } from "../../machines/table/clock.js";
import type { Snapshot } from "../../machines/table/step.js";
import type { Effect, End, Offer, Parcel, Situation, Spent } from "../suites/contract/pairing.js";
import { Catalogue } from "./catalogue.js";

/** One result of giving an end an input. */
export interface Reaction {
  readonly to: number;
  readonly effects: readonly Effect[];
  /** The same for equal lists of those effects that concern requests. */
  readonly account: number;
  readonly parcels: readonly number[];
  readonly cells: readonly string[];
  readonly state: string;
  readonly notApplicable?: string;
  readonly breakdown?: string;
  readonly situations: readonly Situation[];
  /** The search has met it. */
  isTaken: boolean;
}

export interface Cause {
  readonly offer: Offer;
  /** The same for offers that spend and ask the same. */
  readonly cost: number;
  readonly isTimer: boolean;
  readonly reactions: readonly Reaction[];
}

interface Local {
  readonly at: Snapshot;
  readonly byParcel: (readonly Reaction[])[];
  readonly bySpent: (readonly Cause[])[];
}

/** One end's states, numbered. The table runs once for each state and input, however often the search meets them. */
export class Station {
  readonly end: End;
  private readonly locals = new Catalogue<Local>();
  private readonly parcels: Catalogue<Parcel>;
  private readonly shapes: Catalogue<undefined>;

  constructor(end: End, parcels: Catalogue<Parcel>, shapes: Catalogue<undefined>) {
    this.end = end;
    this.parcels = parcels;
    this.shapes = shapes;
    this.numberOf(end.start);
  }

  /** Timers keep their names alone: any may fire at any time. */
  private numberOf(snapshot: Snapshot): number {
    const { state, vars, timers } = this.end.forget?.(snapshot) ?? snapshot;
    const names = timers.map(({ name }) => name).sort();
    return this.locals.numberOf(JSON.stringify([state, vars, names]), () => ({
      at: { state, vars, timers: names.map((name) => ({ name, due: 0, generation: 0 })), now: 0 },
      byParcel: [],
      bySpent: [],
    }));
  }

  private shapeOf(value: unknown): number {
    return this.shapes.numberOf(JSON.stringify(value), () => undefined);
  }

  private react(at: Snapshot, { input, label }: Parcel): Reaction[] {
    const { machine, situations = [] } = this.end;
    return [...machine.outcomes(at, input)].map((step) => {
      const effects = this.end.effects(at, step);
      const cells = step.cells.filter(
        ({ row }) => row.on === input.type || row.on !== machine.table.poll?.type,
      );
      return {
        to: this.numberOf(this.end.remember?.(step) ?? step),
        effects,
        account: this.shapeOf(effects.filter((effect) => "id" in effect || effect.kind === "restart")),
        parcels: effects.flatMap((effect) =>
          effect.kind === "send"
            ? this.parcels.numberOf(JSON.stringify(effect.parcel), () => effect.parcel)
            : [],
        ),
        cells: [...new Set(cells.map(({ id }) => id))],
        state: step.state,
        notApplicable: step.unjudged?.endsWith("not applicable") ? step.unjudged : undefined,
        breakdown: effects.flatMap((effect) => (effect.kind === "breakdown" ? effect.text : []))[0],
        situations: situations.filter(({ arises }) => arises(at, step, label)),
        isTaken: false,
      };
    });
  }

  onParcel(state: number, parcel: number): readonly Reaction[] {
    const { at, byParcel } = this.locals.at(state);
    byParcel[parcel] ??= this.react(at, this.parcels.at(parcel));
    return byParcel[parcel];
  }

  /** All that can happen at this end without a packet. */
  causes(state: number, spentNumber: number, spent: Spent): readonly Cause[] {
    const { at, bySpent } = this.locals.at(state);
    const cause = (offer: Offer, from: Snapshot, isTimer: boolean): Cause => ({
      offer,
      cost: this.shapeOf([offer.spends, offer.asks]),
      isTimer,
      reactions: this.react(from, offer),
    });
    bySpent[spentNumber] ??= [
      ...this.end.offers(at, spent).map((offer) => cause(offer, at, false)),
      ...at.timers.map((timer) =>
        cause(
          { input: timeoutOf(timer), label: `timer expires: ${timer.name}`, helps: true },
          { ...at, timers: at.timers.filter((other) => other !== timer) },
          true,
        ),
      ),
    ];
    return bySpent[spentNumber];
  }
}
