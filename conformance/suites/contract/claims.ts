import type { ZodType } from "zod";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Domain, Parameters } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";
import type { ProfileText } from "../../profile/resolve.js";
import type { Script } from "./generation.js";
import type { Requirement } from "./requirements.js";

export interface Probe<T extends Types = Types> {
  readonly parameters?: Parameters;
  readonly script: Script<T>;
}

/** An input of a probe, and the outputs that it was answered with. */
export interface Exchanged<T extends Types = Types> {
  readonly input: T["input"];
  readonly outputs: readonly T["output"][];
}

/** How to work out a reading that has too many values to try each. */
export interface Inference<T extends Types = Types> {
  /** The inputs of each probe, from this start. */
  probes(start: Snapshot<T>, profile: Profile): T["input"][][];
  valueIn(probes: readonly Exchanged<T>[][]): string;
  meaningOf(value: string): string;
}

/** A choice that the standard leaves open. Its name is that of the machine's option. */
export interface Reading<T extends Types = Types> {
  /** The default first. */
  readonly values: readonly string[];
  /** For each value, what an implementation that follows it does, in a sentence. */
  readonly meanings: Readonly<Record<string, string>>;
  /** The clauses that leave the point open, for each edition if they differ. */
  readonly clause: string | Readonly<Record<Profile["edition"], string>>;
  /** The value to assume when the probes cannot tell, if it leaves unjudged all that the others decide. */
  readonly cautious?: string;
  /** A value that allows all that the others do. It is taken only if the probes refute them. */
  readonly lenient?: string;
  readonly probes: readonly Probe<T>[];
  readonly inference?: Inference<T>;
  applies?(profile: Profile): boolean;
}

/** What an implementation may claim in its profile, and what a report may then claim for it. */
export interface Claims<T extends Types = Types> {
  standard(profile: Profile): string;
  /** The conformance statements that a passing implementation may make. */
  statements?(profile: Profile): string[];
  /** Every requirement that binds the role, in the order of the standard. */
  requirements(profile: Profile): readonly Requirement<T>[];
  readonly parameters: Readonly<Record<string, Domain>>;
  /** Enforces the rules that tie parameters together. */
  settle?(parameters: Parameters, profile: Profile): Parameters;
  readonly readings: Readonly<Record<string, Reading<T>>>;
  /** Optional features that a profile may list under `with`. */
  readonly optional: readonly string[];
  /** Words for `without`, beyond the names of states, events, cells, inputs and outputs. */
  readonly omissible: readonly string[];
  /** Words of `without` that name something the standard makes optional. */
  dispensable?(profile: Profile): readonly string[];
  /** For some features, the inputs and outputs that they take away, as words of `without`. These cost no verdict. */
  readonly implied?: Readonly<Record<string, readonly string[]>>;
  /** Why the profile contradicts itself, if it does. */
  conflict?(profile: Profile): string | undefined;
  /** What people forget to put in their profile. It is tried on the traces of a run that fails. */
  readonly alternatives?: readonly ProfileText[];
  readonly characteristics?: ZodType;
  options(profile: Profile): Partial<T["options"]>;
}
