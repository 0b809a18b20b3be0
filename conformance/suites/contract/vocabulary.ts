import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Scalar } from "../../profile/parameters.js";
import type { Fields } from "./wire.js";

/** Something that can be said of an input and the state that it meets. `input` is decoded, `raw` is not. */
export interface Observable<T extends Types, V = Scalar> {
  /** As it reads in a finding, after "only when". */
  readonly name: string;
  of(at: Snapshot<T>, input: Fields, raw: T["input"]): V | undefined;
}

/**
 * The standard's words, in which diagnosis states a fault. The fields of inputs, the parameters and the
 * table's own names are always used, and need not be listed.
 */
export interface Vocabulary<T extends Types = Types> {
  /** Each way in which an input can be invalid. A check that is left out is a fault of its own. */
  readonly checks?: readonly Observable<T, boolean>[];
  /** For a machine with several instances: another one has been used. All that goes wrong only then is one fault. */
  readonly interference?: Observable<T, boolean>;
  /** Rare situations that code treats apart, such as a wrap. */
  readonly corners?: readonly Observable<T, boolean>[];
  /** Other things that a trigger may depend on. */
  readonly quantities?: readonly Observable<T>[];
  /** The names of variables. Diagnosis guesses at no others. */
  readonly variables?: { readonly [Name in keyof T["vars"]]?: string };
  /** The variables that count round, each with its modulus. */
  readonly counters?: { readonly [Name in keyof T["vars"]]?: number };
  /** The parameters and variables that conditions compare a number with. */
  readonly bounds?: readonly string[];
  /** True of an input that the table could not answer in useful time if it took a wrong row. */
  isTooLarge?(at: Snapshot<T>, input: Fields): boolean;
}
