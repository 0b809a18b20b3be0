import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";

/** A finite machine that stands for the table, on which a complete suite can be built. */
export interface Abstraction<T extends Types = Types> {
  /** Wishes that keep it small. */
  readonly parameters: Parameters;
  /** Each class of input by its name in the report, with the labels of which the first that applies is sent. */
  readonly classes: Readonly<Record<string, readonly string[]>>;
  /** Keeps queues short. */
  admits?(at: Snapshot<T>, name: string): boolean;
  /** All that future answers depend on, with numbers taken relative to each other and data left out. */
  state(at: Snapshot<T>): unknown[];
  /** The decoded fields of outputs that hold no sequence number, id or data. */
  readonly fields: readonly string[];
}
