import type { Machine } from "../../../machines/table/machine.js";
import type { Snapshot, Step } from "../../../machines/table/step.js";
import type { Message, Types } from "../../../machines/table/table.js";
import type { Suite } from "../suite.js";

/** A packet on its way: the input that it will be, and what to call it. */
export interface Parcel {
  readonly input: Message;
  readonly label: string;
}

/** What a step means for the service that the two ends give together. */
export type Effect =
  | { readonly kind: "send"; readonly parcel: Parcel }
  | { readonly kind: "accept" | "confirm" | "fail"; readonly id: number }
  | { readonly kind: "restart" }
  | { readonly kind: "receive" | "deliver"; readonly id: number }
  | { readonly kind: "breakdown" | "note"; readonly text: string };

/** How often each bounded thing has been done. */
export type Spent = Readonly<Record<string, number>>;

/** What is spent by each start of the service. Delivery may skip only what was accepted before one, or before a `restart`. */
export const OPENINGS = "openings";
/** What is spent by each request to transfer data. The requests are numbered from 1. */
export const REQUESTS = "requests";

/** An input from the application or the surroundings. */
export interface Offer<T extends Types = Types> {
  readonly input: T["input"];
  readonly label: string;
  readonly spends?: string;
  /** The id under which it must be answered. */
  readonly asks?: number;
  /** Progress may rely on it. */
  readonly helps?: boolean;
}

/** Something that is no violation, but worth knowing to be possible or not. */
export interface Situation<T extends Types = Types> {
  readonly name: string;
  /** It counts only while a request is confirmed and not yet delivered. */
  readonly needsConfirm?: boolean;
  arises(before: Snapshot<T>, step: Step<T>, label: string): boolean;
}

export interface End<T extends Types = Types> {
  readonly machine: Machine<T>;
  readonly start: Snapshot<T>;
  offers(at: Snapshot<T>, spent: Spent): Offer<T>[];
  effects(before: Snapshot<T>, step: Step<T>): Effect[];
  /** The state after a step, with what the offers need to know of its past. */
  remember?(step: Step<T>): Snapshot<T>;
  /** The state without what can make no difference. */
  forget?(at: Snapshot<T>): Snapshot<T>;
  readonly situations?: readonly Situation<T>[];
}

export interface Bound {
  readonly usual: number;
  readonly min: number;
  readonly max: number;
  readonly meaning: string;
}

export type Readings = Readonly<Record<string, string>>;

export type Property =
  "prefix" | "confirmed" | "answered" | "applicable" | "breakdown" | "delivery" | "progress";

/** Something that the search takes for granted about the applications and the layers around the two ends. */
export interface Assumption {
  readonly text: string;
  /** The properties that rest on it; all if left out. */
  readonly properties?: readonly Property[];
}

/** A sender and a receiver that are checked together. */
export interface Pairing<B extends string = string> {
  readonly name: string;
  readonly title: string;
  /** The sender's suite, then the receiver's. */
  readonly suites: readonly [Suite, Suite];
  readonly bounds: Readonly<Record<B, Bound>>;
  /** What never happens with a conforming peer, if the protocol has a sign of breakdown. */
  readonly breakdown?: string;
  assumptions(bounds: Readonly<Record<B, number>>): Assumption[];
  ends(bounds: Readonly<Record<B, number>>, readings: Readings): readonly [End, End];
}

/** Forgets an end's own types, for the engine. */
export function defineEnd<T extends Types>(end: End<T>): End {
  return end as unknown as End;
}

export function bound(usual: number, min: number, max: number, meaning: string): Bound {
  return { usual, min, max, meaning };
}
