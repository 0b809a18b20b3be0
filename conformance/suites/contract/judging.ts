import type { Place } from "../../../machines/table/layout.js";
import type { Snapshot, Step } from "../../../machines/table/step.js";
import type { Message, Types } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";

/** Which steps are judged, and what answers for one that goes wrong. */
export interface Judging<T extends Types = Types> {
  /** Why the result of this step is not judged. */
  unjudged?(before: Snapshot<T>, step: Step<T>): string | undefined;
  /**
   * Where the standard allows too many results to try each: the input, with the choice that these outputs show
   * noted on it for the table to follow. It is the same object if the choice is the table's own.
   */
  noteChoice?(input: T["input"], observed: readonly Message[], parameters: Parameters): T["input"];
  /** The names of the timers that always exist, so that one left running can be recognised. */
  readonly timers?: readonly string[];
  /** Events whose cells allow any output under this profile. To be taken for one of them explains no fault. */
  lenientEvents?(profile: Profile): readonly string[];
  /** The event that answers for an input which is none, by its type. */
  readonly nearestEvents?: Readonly<Record<string, string>>;
  /** Which of the cells that one input passes is answerable for this field, or this kind of difference. */
  blame?(cells: readonly Place[], field?: string): Place | undefined;
  /** Fields of an input that an output only repeats. A fault that depends on one lies in the cell that answers for it. */
  readonly echoed?: readonly string[];
}
