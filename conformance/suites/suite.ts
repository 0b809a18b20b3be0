import type { ZodObject, ZodType } from "zod";
import type { Place } from "../../machines/table/layout.js";
import type { Snapshot, Step } from "../../machines/table/step.js";
import type { Message, Table, Types, Wait } from "../../machines/table/table.js";
import type { Domain, Parameters, Scalar } from "../profile/parameters.js";
import type { Profile } from "../profile/profile.js";
import type { Recording } from "./recording.js";

export type Level = "smoke" | "standard" | "exhaustive";

/** A message decoded for comparison and display. */
export type Fields = { readonly type: string } & Readonly<Record<string, Scalar | undefined>>;

/** An output as a vector states it: the fields that must be there, and for hex fields the bits that count. */
export interface Form {
  readonly fields: Readonly<Record<string, Scalar>>;
  readonly masks?: Readonly<Record<string, string>>;
}

export interface Turn {
  /** The position in the test, from 1: it makes ids and payloads unique. */
  readonly serial: number;
  /** A random number in a walk, otherwise 0. */
  readonly pick: number;
}

/** Inputs that the machine treats alike, described relative to its state. */
export interface InputClass<T extends Types = Types> {
  readonly label: string;
  /** The groups of classes that scopes ask for. */
  readonly tags: readonly string[];
  /** How often a walk takes it; 1 if left out. */
  readonly weight?: number;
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

/** Labels of input classes. One that the state or the profile does not allow is passed over. */
export type Script<T extends Types = Types> = readonly (string | Repeat<T>)[];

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

export interface Probe<T extends Types = Types> {
  readonly parameters?: Parameters;
  readonly script: Script<T>;
}

/** A choice that the standard leaves open. Its name is that of the machine's option. */
export interface Reading<T extends Types = Types> {
  /** The default first. */
  readonly values: readonly string[];
  /** The value to assume when the probes cannot tell, if it leaves unjudged all that the others decide. */
  readonly cautious?: string;
  readonly probes: readonly Probe<T>[];
  applies?(profile: Profile): boolean;
}

/** A requirement that no single cell stands for: every test of these events checks it, or of all if none are named. */
export interface Check {
  readonly clause: string;
  readonly subject: string;
  readonly events?: readonly string[];
}

/** How the standard's requirements on this role are covered, beyond the clauses that cells cite. */
export interface Requirements {
  readonly checks: readonly Check[];
  /** Clauses that cannot be tested from outside, under the reason. */
  readonly untestable: Readonly<Record<string, readonly string[]>>;
}

export interface Excuse {
  readonly status: "notApplicable" | "unreachable" | "untested";
  readonly reason: string;
}

/** All that the engine needs to know about a protocol beyond its table. */
export interface Suite<T extends Types = Types> {
  readonly table: Table<T>;
  standard(profile: Profile): string;
  /** The conformance statements that a passing implementation may make. */
  statements?(profile: Profile): string[];

  readonly requirements: Requirements;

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
  readonly characteristics?: ZodType;
  options(profile: Profile): Partial<T["options"]>;

  /** The fields of each input and output on the wire. */
  readonly requests: Readonly<Record<string, ZodObject>>;
  readonly outputs: Readonly<Record<string, ZodType>>;
  fields(message: Message, parameters: Parameters, isInput?: boolean): Fields;
  /** An output that answers every input, and `reset` too if the table polls. */
  readonly always?: string;
  /** A field that the machine adds to outputs for its own users, and that adapters do not give. */
  readonly remark?: string;
  /** Decoded fields of each output type that are never judged. */
  freeFields?(profile: Profile): Readonly<Record<string, readonly string[]>>;
  /** The forms of an output for a reader that decodes nothing, where its fields alone do not do. */
  forms?(fields: Form["fields"], free: readonly string[], parameters: Parameters): Form[];
  /** Order counts among the outputs of one lane. */
  lane(output: T["output"]): string | undefined;
  /** The words of `without` that cover this input or output, beyond its type. */
  traits?(message: Message): string[];

  /** The names of the timers that always exist, so that one left running can be recognised. */
  readonly timers?: readonly string[];
  classes(profile: Profile): InputClass<T>[];
  /** Whether the machine's surroundings could give this input now. */
  admits?(at: Snapshot<T>, input: T["input"], profile: Profile): boolean;
  /** Why the result of this step is not judged. */
  unjudged?(before: Snapshot<T>, step: Step<T>): string | undefined;
  /** Why outputs that differ from the step's may still be right, though the test cannot follow them. */
  tolerates?(step: Step<T>, observed: readonly Message[]): string | undefined;
  /** Those reasons for not judging that make a run inconclusive. */
  readonly inconclusive?: readonly string[];
  /** Small whole numbers that tell states apart, with counters taken relative to each other. A state with none is no node. */
  features(at: Snapshot<T>): number[];
  /** Scripts whose outputs tell the state that they start in from its neighbours. */
  readonly identifiers: readonly Script<T>[];
  /** A script that shows the whole state and changes nothing, where there is one. */
  readonly inspection?: Script<T>;
  /** The graphs of a level. The first one holds the shortest traces. */
  scopes(level: Level, profile: Profile): Scope<T>[];
  /** Scripts that bring a walk to where it is worth walking, one taken at random. */
  readonly walkPrologues?: readonly Script<T>[];
  /** The event that answers for an input which is none, by its type. */
  readonly nearestEvents?: Readonly<Record<string, string>>;
  /** Which of the cells that one input passes is answerable for this field, or this kind of difference. */
  blame?(cells: readonly Place[], field?: string): Place | undefined;
  readonly recording?: Recording<T>;
  /** Why no test reaches this cell, where the suite knows. */
  excuse?(place: Place, profile: Profile, options: T["options"]): Excuse | undefined;
}

/** Forgets a suite's own types, for the engine. */
export function defineSuite<T extends Types>(suite: Suite<T>): Suite {
  return suite as unknown as Suite;
}
