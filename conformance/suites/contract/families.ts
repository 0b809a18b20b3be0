import type { Snapshot } from "../../../machines/table/step.js";
import type { Types, Wait } from "../../../machines/table/table.js";
import type { Random } from "../../base/random.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Level, Script } from "./generation.js";

/** A quantity that code may keep in too few bits. It is tried on both sides of each power of two that bounds a type. */
export interface Width<T extends Types = Types> {
  /** The parameter that takes the value, if it is one. */
  readonly parameter?: string;
  readonly most?: number;
  /** Further values. */
  readonly also?: readonly number[];
  /** Wishes for the other parameters. */
  beside?(value: number): Parameters;
  /** From `reset`, makes the value matter. */
  script(value: number, level: Level): Script<T>;
}

/** The parameters that an input can change. Each change is tried after each prologue, and before each sequel. */
export interface Changes<T extends Types = Types> {
  readonly prologues: readonly Start<T>[];
  readonly changes: Script<T>;
  readonly sequels: readonly Script<T>[];
}

/** A way from `reset` to some state. */
export interface Start<T extends Types = Types> {
  readonly parameters?: Parameters;
  readonly script: Script<T>;
}

/** A class of input that takes the data of its turn, with what must come before it and what then shows that data. */
export interface Carrier<T extends Types = Types> {
  readonly before?: Script<T>;
  readonly label: string;
  readonly after?: Script<T>;
}

export interface UserData<T extends Types = Types> {
  /** Wishes that leave room for a few hundred octets. */
  readonly parameters?: Parameters;
  readonly carriers: readonly Carrier<T>[];
  /** Data that careless code would take for protocol. The good inputs of the link format are added to it. */
  lookalikes?(at: Snapshot<T>): string[];
}

/** In bits from the start. */
export interface BitField {
  readonly at: number;
  readonly bits: number;
}

/** In octets from the start. */
export interface CheckValue {
  readonly at: number;
  readonly size: number;
  /** Where as many octets stand that it covers, and that may have any value. */
  readonly free?: number;
}

/** The layout of what arrives over the link, from which good inputs are altered. */
export interface LinkFormat<T extends Types = Types> {
  /** The field of the input that holds the octets. */
  readonly field: string;
  /** Good inputs, each in a state where it has an effect. */
  readonly samples: readonly (Start<T> & { readonly label: string })[];
  header(octets: string): BitField[];
  /** Flags and types, of which every combination is tried. */
  readonly control?: BitField;
  lengths?(octets: string): BitField[];
  checks?(octets: string): CheckValue[];
  /** The octets with their check values made right. */
  seal?(octets: string): string;
  /** The same input in other sizes and shapes, whose length fields agree with them. */
  reshaped?(octets: string, at: Snapshot<T>): string[];
}

/** The output that hands data to the user. */
export interface Delivery<T extends Types = Types> {
  readonly type: string;
  readonly field: string;
  /** The data in an input. Anything delivered must be made of whole ones of these. */
  partsOf(input: T["input"], at: Snapshot<T>): string[];
}

/** What the families of tests are derived from, beyond the table and the parameters. */
export interface Families<T extends Types = Types> {
  /** Wishes that between them give every input an effect. */
  readonly parameters: readonly Parameters[];
  /** From `reset` or any other state, leads to where the machine does its work, with nothing in flight. */
  readonly recover: Script<T>;
  /** From there, does that work once. */
  readonly work: Script<T>;
  /** A numeric parameter that is not named here is tried with `recover` and `work`. */
  readonly widths?: readonly Width<T>[];
  readonly changes?: Changes<T>;
  readonly data?: UserData<T>;
  /** The types of input that come over the link, and so can come in any state. */
  readonly arrivals: readonly string[];
  readonly format?: LinkFormat<T>;
  readonly delivery?: Delivery<T>;
  /** An input made of random field values. It must use no input class. */
  raw(at: Snapshot<T>, random: Random, serial: number): T["input"] | Wait | undefined;
  /** Whether the profile and the adapter protocol allow an input that no class has made. */
  maySend?(input: T["input"], at: Snapshot<T>): boolean;
}
