import type { Place } from "../../../machines/table/layout.js";
import type { Snapshot, Step } from "../../../machines/table/step.js";
import type { Message, Types } from "../../../machines/table/table.js";

/** Which steps are judged, and what answers for one that goes wrong. */
export interface Judging<T extends Types = Types> {
  /** Why the result of this step is not judged. */
  unjudged?(before: Snapshot<T>, step: Step<T>): string | undefined;
  /** Why outputs that differ from the step's may still be right, though the test cannot follow them. */
  tolerates?(step: Step<T>, observed: readonly Message[]): string | undefined;
  /** Those reasons for not judging that make a run inconclusive. */
  readonly inconclusive?: readonly string[];
  /** The names of the timers that always exist, so that one left running can be recognised. */
  readonly timers?: readonly string[];
  /** The event that answers for an input which is none, by its type. */
  readonly nearestEvents?: Readonly<Record<string, string>>;
  /** Which of the cells that one input passes is answerable for this field, or this kind of difference. */
  blame?(cells: readonly Place[], field?: string): Place | undefined;
  /** Fields of an input that an output only repeats. A fault that depends on one lies in the cell that answers for it. */
  readonly echoed?: readonly string[];
}
