import type { Machine } from "../../../machines/table/machine.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Message, Types } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";
import type { Fields } from "./wire.js";

/** Something that crossed the link. */
export interface Sighting {
  readonly message: Message & Readonly<Record<string, unknown>>;
  readonly isInput: boolean;
}

/** A state, and the inputs that the log cannot show which are then given to it. */
export interface Guess<T extends Types> {
  readonly from: Snapshot<T>;
  readonly inputs?: readonly T["input"][];
}

export interface Bench<T extends Types> {
  readonly machine: Machine<T>;
  readonly profile: Profile;
}

/** How to follow a machine in a log that shows only its link, and perhaps not from the start. */
export interface Recording<T extends Types = Types> {
  /** The input and the output that octets stand for, each as its type and the name of its field. */
  readonly octets?: { readonly input: readonly [string, string]; readonly output: readonly [string, string] };
  /** The types of input and of output that cross the link. */
  readonly shown: readonly string[];
  /** More words for the two directions. */
  readonly directions?: { readonly input: readonly string[]; readonly output: readonly string[] };
  /** Decoded fields that depend on what the log cannot show. */
  readonly free?: readonly string[];
  readonly options?: Partial<T["options"]>;
  /** The states that could hold just before the last of these sightings; none, while too many could. */
  origins(bench: Bench<T>, history: readonly Sighting[]): Snapshot<T>[];
  /** The states that something unseen could lead to just before the last sighting, whatever went before. */
  restarts?(bench: Bench<T>, history: readonly Sighting[], at: Snapshot<T>): Snapshot<T>[];
  /** A restart may look like something else, so it is kept in mind even where another explanation fits. */
  readonly hasQuietRestarts?: boolean;
  /** Outputs that differ in this decoded field may overtake each other. */
  readonly laneField?: string;
  /** What else could happen unseen just before this sighting. */
  unseen?(bench: Bench<T>, at: Snapshot<T>, sighting: Sighting): Guess<T>[];
  /** States that differ only in what is unknown, and in which an input would be answered otherwise. */
  doubts?(bench: Bench<T>, at: Snapshot<T>, input: T["input"], answer: Fields): Snapshot<T>[];
  /** The state as far as it is worth keeping. */
  forget?(at: Snapshot<T>): Snapshot<T>;
  parametersOf(at: Snapshot<T>): Parameters;
  /** Equal for sightings that have the same effect, where few enough differ to be worth remembering. */
  keyOf?(sighting: Sighting): string;
}

export function withVars<T extends Types>(
  { state, vars, timers, now }: Snapshot<T>,
  changes: Partial<T["vars"]>,
  next: T["state"] = state,
): Snapshot<T> {
  return { state: next, vars: { ...vars, ...changes }, timers, now };
}
