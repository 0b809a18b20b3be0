import type { Step } from "./step.js";

/** An input or an output. */
export interface Message {
  readonly type: string;
}

/** Lets time pass; timers that fall due on the way expire. */
export interface Wait {
  /** Names the input. */
  readonly type: "wait";
  /** How long, in milliseconds. */
  readonly ms: number;
}

/** Raised by the clock when a timer expires. */
export interface Timeout {
  readonly type: "timeout";
  readonly timer: string;
}

/** The types that one table is written in. */
export interface Types {
  state: string;
  vars: object;
  input: Message;
  output: Message;
  /** Differ from one instance to the next. */
  parameters: object;
  /** Fixed for an implementation: edition, readings, optional features. */
  options: object;
}

export type InputOf<T extends Types, K> = string extends T["input"]["type"]
  ? T["input"]
  : Extract<T["input"], { type: K }>;

export type InputType<T extends Types> = T["input"]["type"];
export type StepOn<T extends Types, K = InputType<T>> = Step<T, InputOf<T, K>>;

export type ConditionOn<T extends Types, K> = Condition<T, InputOf<T, K>>;
export type ActionOn<T extends Types, K> = Action<T, InputOf<T, K>>;

export interface Condition<T extends Types, I = T["input"]> {
  readonly name: string;
  readonly holds: (step: Step<T, I>) => boolean;
}

export interface Action<T extends Types, I = T["input"]> {
  readonly name: string;
  readonly run: (step: Step<T, I>) => void;
}

export interface Branch<T extends Types, I = T["input"]> {
  readonly when?: Condition<T, I>;
  readonly actions: readonly Action<T, I>[];
  /** Left out when the state does not change. */
  readonly next?: T["state"];
}

/** The first branch whose condition holds is taken. A cell without branches is "Not applicable". */
export type Cell<T extends Types, I = T["input"]> = readonly Branch<T, I>[];

export interface RowHead<T extends Types, K = InputType<T>> {
  readonly on: K;
  readonly when: readonly Condition<T, InputOf<T, K>>[];
  readonly clause: string;
  /** For cells that a clause of their own governs. */
  readonly clauses?: { readonly [S in T["state"]]?: string };
}

export type Row<T extends Types> = {
  [K in InputType<T>]: RowHead<T, K> & { readonly [S in T["state"]]: Cell<T, InputOf<T, K>> };
}[InputType<T>];

export interface Table<T extends Types = Types> {
  readonly name: string;
  readonly title: string;
  /** Each column with its name in the standard. */
  readonly states: { readonly [S in T["state"]]: string };
  readonly initial: T["state"];
  /** What each type of input means, as the heading of its rows. */
  readonly inputs: { readonly [K in InputType<T>]?: string };
  readonly rows: Readonly<Record<string, Row<T>>>;
  readonly defaults: { readonly parameters: T["parameters"]; readonly options: T["options"] };
  variables(parameters: T["parameters"], options: T["options"]): T["vars"];
  /** What an input says about the machine's surroundings. No condition on that input may read it. */
  readonly surroundings?: { readonly [K in InputType<T>]?: Action<T, InputOf<T, K>> };
  /** True for an input that is no event of the table, and so selects no row. */
  isNoEvent?(step: StepOn<T>): boolean;
  /**
   * For a machine with several instances: turns state and variables to the one that the input is for.
   * The XState machine is a single instance, and does without.
   */
  focus?(step: StepOn<T>): void;
  /** The inputs that the surroundings may give unseen, at any moment of a wait. */
  unprompted?(step: StepOn<T>): readonly T["input"][];
  /** An input that follows every other, for a machine that reports continually. */
  readonly poll?: T["input"];
}
