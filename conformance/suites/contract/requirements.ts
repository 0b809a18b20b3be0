import type { Snapshot, Step } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";
import type { Fields } from "./wire.js";

/** One step of a test. */
export interface Observed<T extends Types = Types> {
  readonly from: Snapshot<T>;
  readonly step: Step<T>;
  readonly parameters: Parameters;
  readonly raw: T["input"];
  /** Decoding is slow, so a circumstance should try the other members first. */
  readonly input: Fields;
  /** Those that the implementation must give, decoded. */
  readonly outputs: readonly Fields[];
  /** The adapter's reply as it came, if the step was run. */
  readonly reply?: string;
}

export interface Circumstance<T extends Types = Types> {
  /** As it reads after "no step was judged in which". Equal names must mean the same. */
  readonly name: string;
  holds(observed: Observed<T>): boolean;
}

/**
 * Some steps that test a requirement, and what in them it governs. All that is given must be true of a step.
 * With `cells` or `action` alone, each of those cells must pass. Otherwise one such step must have agreed, and
 * none been lost to a fault. Lists have spaces between their words.
 */
export interface Need<T extends Types = Types> {
  /** Events, states or cells; all if left out. A fault in one breaks the requirement, unless a key below says more. */
  readonly cells?: string;
  readonly when?: Circumstance<T>;
  /** A check, corner or quantity of the vocabulary that is true of the step. A fault with that trigger breaks the requirement. */
  readonly trigger?: string;
  /** An action, without its qualifier, that the cell has. A fault in that action breaks the requirement. */
  readonly action?: string;
  /**
   * The type of an output that the step must give. Where no patch explains it, a wrong value in one of `fields`
   * breaks the requirement; without `fields`, so does a missing or an unexpected output.
   */
  readonly output?: string;
  readonly fields?: string;
  /** Fields of the input, parameters or quantities. A fault whose trigger tests one breaks the requirement, beside any other. */
  readonly dependsOn?: readonly string[];
  /**
   * Only a fault that shows so breaks the requirement. It is held against each difference of the wrong reply, as
   * "missing TYPE NAMES", "unexpected TYPE NAMES", "field TYPE FIELD", "order TYPE" or "state", with "later "
   * before it if the fault lies in an earlier step; and against the words of a patch. A crash misses every output.
   */
  readonly shows?: RegExp;
  /** A fault that also shows so does not break the requirement, as when one wrong field brings others with it. */
  readonly unless?: RegExp;
  /** The requirement is not shown without these steps, but no fault breaks it through them. */
  readonly isEvidence?: boolean;
}

/** One row of the compliance matrix. */
export interface Requirement<T extends Types = Types> {
  readonly clause: string;
  /** In a few words of our own. */
  readonly subject: string;
  readonly needs: readonly Need<T>[];
  readonly lacksShall?: boolean;
  /** Why no test from outside can show it. It is then never compliant, and its needs only say which faults break it. */
  readonly untestable?: string;
  /** The words by which `without` or `byAdapter` takes it from the implementation. */
  readonly duties?: readonly string[];
  /** Why it does not bind an implementation with this profile, if it does not. */
  notApplicable?(profile: Profile): string | undefined;
}
