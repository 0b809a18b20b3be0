import type { Place } from "../../../machines/table/layout.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Types, Wait } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";
import type { Abstraction } from "./abstraction.js";
import type { Families } from "./families.js";

export const LEVELS = ["smoke", "compact", "standard", "exhaustive"] as const;
export type Level = (typeof LEVELS)[number];

export interface Turn {
  /** The position in the test, from 1: it makes ids and payloads unique. */
  readonly serial: number;
  /** A random number in a walk, otherwise 0. */
  readonly pick: number;
  /** User data to carry in place of the class's own. */
  readonly data?: string;
}

/** Inputs that the machine treats alike, described relative to its state. */
export interface InputClass<T extends Types = Types> {
  readonly label: string;
  /** The groups of classes that scopes ask for. */
  readonly tags: readonly string[];
  /** How often a walk takes it; 1 if left out. */
  readonly weight?: number;
  /** It only shows whether a timer is running, so searches for a difference try it in every state. */
  readonly showsTimers?: boolean;
  /** A wait that is made longer if it would end near a deadline. */
  readonly stretches?: boolean;
  /** What it means if an implementation fails on this input. */
  readonly hint?: string;
  /** Nothing, in a state where the class is empty. */
  make(at: Snapshot<T>, turn: Turn): T["input"] | Wait | undefined;
}

export interface Repeat<T extends Types> {
  readonly repeat: Script<T>;
  readonly most: number;
  while?(at: Snapshot<T>): boolean;
}

/** A class with the number, or the data, that it is to take. */
export interface Given extends Partial<Omit<Turn, "serial">> {
  readonly label: string;
}

/** Labels of input classes. One that the state or the profile does not allow is passed over. */
export type Script<T extends Types = Types> = readonly (string | Given | Repeat<T>)[];

/** A bounded graph of the machine. */
export interface Scope<T extends Types = Types> {
  readonly name: string;
  /** Wishes: each value is moved to the nearest that the profile allows. */
  readonly parameters: readonly Parameters[];
  readonly prologue?: Script<T>;
  /** The tag of the classes by which the graph is explored; `a+b` is either. */
  readonly moves: string;
  /** The tag of the classes tested in each node; `moves` if left out. */
  readonly tests?: string;
  /** Replaces the suite's features. */
  features?(at: Snapshot<T>): number[];
  /** A state is a node if it is the first to show some this many features together, in its column. */
  readonly strength: number;
  readonly depth?: number;
  /** Gives each edge a test of its own, even one that leads back to its node. */
  readonly unchained?: boolean;
  /** Tests only the edges at which a cell meets a new value of some feature. */
  readonly sparse?: boolean;
  /** Replaces the suite's identifiers. */
  readonly identifiers?: readonly Script<T>[];
  /** Follows each edge with every input of this tag before the identifiers. */
  readonly lookAhead?: string;
}

export interface Exemption {
  readonly status: "notApplicable" | "unreachable" | "untested";
  readonly reason: string;
}

/** What tests are made from. */
export interface Generation<T extends Types = Types> {
  classes(profile: Profile): InputClass<T>[];
  /** Whether the machine's surroundings could give this input now. */
  admits?(at: Snapshot<T>, input: T["input"], profile: Profile): boolean;
  /** Small whole numbers that tell states apart, with counters taken relative to each other. A state with none is no node. */
  features(at: Snapshot<T>): number[];
  /** Scripts whose outputs tell the state that they start in from its neighbours. */
  readonly identifiers: readonly Script<T>[];
  /** A script that shows the whole state and changes nothing, where there is one. */
  readonly inspection?: Script<T>;
  /**
   * The graphs of a level. The first one holds the shortest traces, and its moves are the
   * machine's usual inputs.
   */
  scopes(level: Level, profile: Profile): Scope<T>[];
  /** Scripts that bring a walk to where it is worth walking, one taken at random. */
  readonly walkPrologues?: readonly Script<T>[];
  families(profile: Profile): Families<T>;
  readonly abstraction?: Abstraction<T>;
  /** Why an implementation's own choices may keep every test from this cell. */
  avoidable?(place: Place, profile: Profile): string | undefined;
  /** Why no test reaches this cell, where the suite knows. */
  exemption?(place: Place, profile: Profile, options: T["options"]): Exemption | undefined;
}
