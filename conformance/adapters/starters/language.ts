import type { Field, Message, Shape } from "./shape.js";

export type Files = Readonly<Record<string, string>>;

export interface Language {
  /** The file that the user fills in. */
  readonly yours: string;
  /** Files of `fixed/`, copied as they are. */
  readonly loop: readonly string[];
  readonly clock: readonly string[];
  generate(shape: Shape): Files;
  build?(shape: Shape): string;
  readonly run: string;
}

type Part = string | false | undefined | readonly Part[];

function flatten(part: Part): string[] {
  if (typeof part === "string") return [part];
  return part ? part.flatMap(flatten) : [];
}

export const lines = (...parts: Part[]): string => `${flatten(parts).join("\n")}\n`;

export const snake = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/\W/g, "_")
    .toLowerCase();

export const camel = (name: string): string =>
  name.replace(/[\W_]+(.)/g, (_, next: string) => next.toUpperCase());

/** Names fields in a language's style, clear of the words that it or the starter uses. */
export function namer(style: (name: string) => string, reserved: string): (field: Field) => string {
  const taken = new Set(reserved.split(/\s+/));
  return ({ name }) => (taken.has(style(name)) ? `${style(name)}_` : style(name));
}

export const octetsOf = (hex: unknown): number[] => [...Buffer.from(String(hex), "hex")];

export const notes = ({ fields }: Message, name: (field: Field) => string): string[] =>
  fields.filter(({ note }) => note).map((field) => `${name(field)}: ${field.note}`);

export const GENERATED = "You need not edit this file.";
export const heading = ({ machine }: Shape): string =>
  `The ${machine} adapter. Fill in each place marked YOUR CODE.`;
export const RESET = "YOUR CODE: drop the old instance, and make a fresh one with these parameters.";
export const handOver = ({ name }: Message): string =>
  `YOUR CODE: give "${name}" to your implementation, and emit all that it does.`;
export const REPORT = "YOUR CODE: replace this placeholder with what your implementation reports.";
export const whenReported = ({ always, reportsOnReset }: Shape): string =>
  `Called after ${reportsOnReset ? "reset and after " : ""}each input, whose reply must have a "${always?.name}".`;
