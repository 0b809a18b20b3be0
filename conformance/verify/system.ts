import type { End, Offer, Parcel } from "../suites/contract/pairing.js";
import { Catalogue } from "./catalogue.js";
import { BLANK, enter, type Ledger, spend, type Violation } from "./ledger.js";
import { EMPTY, Queues } from "./queues.js";
import { type Cause, type Reaction, Station } from "./station.js";

export interface Links {
  /** Packets that each direction holds. */
  readonly inFlight: number;
  readonly duplicate?: boolean;
  readonly reorder?: boolean;
  /** Packets lost in all; any number if left out. */
  readonly losses?: number;
  /** Timers wait until both links are empty. */
  readonly patient?: boolean;
}

/** A state is this many numbers: the two ends, the link into each, and the ledger. */
export const WIDTH = 5;
const [LINK, LEDGER] = [2, 4];
const LOSS = { spends: "losses" };

/** One edge. The object is reused for the next. */
export interface Move {
  readonly to: Int32Array;
  /** The end that acts, or that a lost packet was for: 0 is the sender. */
  side: number;
  kind: "cause" | "arrival" | "copy" | "loss";
  offer: Offer | undefined;
  parcel: number;
  reaction: Reaction | undefined;
  /** A violation after which the path means nothing. */
  violation: Violation | undefined;
  /** Progress may rely on it. */
  helps: boolean;
}

interface Account {
  readonly ledger: Ledger;
  readonly spentNumber: number;
  readonly next: (number | Violation)[];
}

/** Two ends, the links between them, and the ledger. All that is zero is the initial state. */
export class System {
  readonly parcels = new Catalogue<Parcel>();
  readonly queues: Queues;
  readonly stations: readonly Station[];
  readonly links: Links;
  private readonly accounts = new Catalogue<Account>();
  private readonly spendings = new Catalogue<undefined>();
  private readonly lossCost: number;
  private readonly move: Move = {
    to: new Int32Array(WIDTH),
    side: 0,
    kind: "cause",
    offer: undefined,
    parcel: 0,
    reaction: undefined,
    violation: undefined,
    helps: false,
  };

  constructor(ends: readonly End[], links: Links) {
    const shapes = new Catalogue<undefined>();
    this.links = links;
    this.queues = new Queues(links.inFlight, !links.reorder);
    this.stations = ends.map((end) => new Station(end, this.parcels, shapes));
    this.lossCost = shapes.numberOf("loss", () => undefined);
    this.numberOf(BLANK);
  }

  private numberOf(ledger: Ledger): number {
    return this.accounts.numberOf(JSON.stringify(ledger), () => ({
      ledger,
      spentNumber: this.spendings.numberOf(JSON.stringify(ledger.spent), () => undefined),
      next: [],
    }));
  }

  ledgerOf(state: Int32Array): Ledger {
    return this.accounts.at(state[LEDGER] as number).ledger;
  }

  linkInto(state: Int32Array, side: number): readonly number[] {
    return this.queues.contents(state[LINK + side] as number);
  }

  private charged(account: number, cost: number, offer: Pick<Offer, "spends" | "asks">): number {
    const { ledger, next } = this.accounts.at(account);
    next[cost] ??= this.numberOf(spend(ledger, offer));
    return next[cost] as number;
  }

  private entered(account: number, { account: shape, effects }: Reaction): number | Violation {
    const { ledger, next } = this.accounts.at(account);
    if (next[shape] === undefined) {
      const result = effects.reduce<Ledger | Violation>(
        (sum, effect) => ("property" in sum ? sum : enter(sum, effect)),
        ledger,
      );
      next[shape] = "property" in result ? result : this.numberOf(result);
    }
    return next[shape];
  }

  private react(
    state: Int32Array,
    reactions: readonly Reaction[],
    link: number,
    account: number,
    visit: (move: Move) => void,
  ): void {
    const { move } = this;
    const { to, side } = move;
    for (const reaction of reactions) {
      let out = state[LINK + 1 - side] as number;
      for (const parcel of reaction.parcels) out = this.queues.add(out, parcel);
      const result = reaction.notApplicable
        ? ({ property: "applicable", text: reaction.notApplicable } as const)
        : this.entered(account, reaction);
      to[side] = reaction.to;
      to[1 - side] = state[1 - side] as number;
      to[LINK + side] = link;
      to[LINK + 1 - side] = out;
      to[LEDGER] = typeof result === "number" ? result : account;
      move.reaction = reaction;
      move.violation = typeof result === "number" ? undefined : result;
      visit(move);
    }
  }

  private cause(state: Int32Array, { offer, cost, reactions }: Cause, visit: (move: Move) => void): void {
    const { move } = this;
    move.kind = "cause";
    move.offer = offer;
    move.helps = offer.helps === true;
    this.react(
      state,
      reactions,
      state[LINK + move.side] as number,
      this.charged(state[LEDGER] as number, cost, offer),
      visit,
    );
  }

  /** What can become of the packet at this place in the link. */
  private carry(state: Int32Array, place: number, parcel: number, visit: (move: Move) => void): void {
    const { move, links } = this;
    const { side, to } = move;
    const [link, account] = [state[LINK + side] as number, state[LEDGER] as number];
    const rest = this.queues.remove(link, place);
    move.parcel = parcel;
    if (place === 0 || links.reorder) {
      const reactions = (this.stations[side] as Station).onParcel(state[side] as number, parcel);
      move.kind = "arrival";
      move.helps = true;
      this.react(state, reactions, rest, account, visit);
      move.kind = "copy";
      move.helps = false;
      if (links.duplicate) this.react(state, reactions, link, account, visit);
    }
    if (links.losses !== undefined && (this.ledgerOf(state).spent.losses ?? 0) >= links.losses) return;
    to.set(state);
    to[LINK + side] = rest;
    if (links.losses !== undefined) to[LEDGER] = this.charged(account, this.lossCost, LOSS);
    move.kind = "loss";
    move.helps = false;
    move.reaction = undefined;
    move.violation = undefined;
    visit(move);
  }

  /** Visits every edge out of a state, always in the same order. */
  moves(state: Int32Array, visit: (move: Move) => void): void {
    const { ledger, spentNumber } = this.accounts.at(state[LEDGER] as number);
    const mayExpire = !this.links.patient || (state[LINK] === EMPTY && state[LINK + 1] === EMPTY);
    for (let side = 0; side < 2; side++) {
      this.move.side = side;
      const parcels = this.linkInto(state, side);
      for (let place = 0; place < parcels.length; place++)
        this.carry(state, place, parcels[place] as number, visit);
      for (const cause of (this.stations[side] as Station).causes(
        state[side] as number,
        spentNumber,
        ledger.spent,
      ))
        if (mayExpire || !cause.isTimer) this.cause(state, cause, visit);
    }
  }
}
