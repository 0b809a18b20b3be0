import type { Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import type { Parameters, Scalar } from "../profile/parameters.js";
import type { InputClass } from "../suites/contract/generation.js";

export type Request = { readonly in: string } & Readonly<Record<string, Scalar>>;

/** A step as a recipe, so that it can be taken again after a different beginning. */
export interface Move {
  readonly inputClass: InputClass;
  readonly pick: number;
  readonly data?: string;
  /** It is taken even where its result is not judged. */
  readonly forSurvival?: boolean;
}

/** Whether the last step of a trace is to be left out. */
export type Avoid = (path: Path) => boolean;

export function requestOf({ type, ...fields }: Message): Request {
  return { in: type, ...fields };
}

function lineOf(input: Message): string {
  const json = JSON.stringify(input);
  // Renaming the first key in the text is several times faster than copying the object.
  return json.startsWith('{"type":') ? `{"in":${json.slice(8)}\n` : `${JSON.stringify(requestOf(input))}\n`;
}

const sharedLines = new WeakMap<Message, string>();

/** A suite freezes an input that it hands out again and again, so that its line is made once. */
function sharedLineOf(input: Message): string {
  let line = sharedLines.get(input);
  if (line === undefined) {
    // The round trip flattens the string, which makes each later copy of it cheaper.
    line = JSON.parse(JSON.stringify(lineOf(input))) as string;
    sharedLines.set(input, line);
  }
  return line;
}

export function inputOf({ in: type, ...fields }: Request): Message {
  return { type, ...fields };
}

/** A trace from `reset`, named by its last step. Traces share their beginnings. */
export class Path {
  readonly parent: Path | undefined;
  readonly move: Move | undefined;
  readonly input: Message;
  readonly step: Step;
  readonly parameters: Parameters;
  /** The number of requests, `reset` included. */
  readonly length: number;
  /** A reply already judged right for this step: many tests repeat it. */
  goodReply: string | undefined = undefined;
  /** What the evidence for requirements has worked out about this step. */
  stepClass: object | undefined = undefined;
  /** Why the standard allows any answer here, in a step that must still cause no crash, hang or wrong delivery. */
  survival: string | undefined = undefined;
  private sent: string | undefined = undefined;

  constructor(
    parent: Path | undefined,
    move: Move | undefined,
    input: Message,
    step: Step,
    parameters: Parameters,
  ) {
    this.parent = parent;
    this.move = move;
    this.input = input;
    this.step = step;
    this.parameters = parameters;
    this.length = parent ? parent.length + 1 : 1;
  }

  get line(): string {
    this.sent ??= (Object.isFrozen(this.input) ? sharedLineOf : lineOf)(this.input);
    return this.sent;
  }

  /** The last step once more, for one that changed nothing. */
  repeated(): Path {
    const next = new Path(this, this.move, this.input, this.step, this.parameters);
    next.sent = this.line;
    return next;
  }

  /** Every beginning of this trace, from `reset` to itself. */
  steps(): Path[] {
    const steps = new Array<Path>(this.length);
    for (let at: Path | undefined = this; at; at = at.parent) steps[at.length - 1] = at;
    return steps;
  }

  moves(): Move[] {
    return this.steps().flatMap(({ move }) => move ?? []);
  }

  /** The requests as they are sent. */
  text(): string {
    const lines = new Array<string>(this.length);
    for (let at: Path | undefined = this; at; at = at.parent) lines[at.length - 1] = at.line;
    return lines.join("");
  }

  requests(): Request[] {
    return this.steps().map(({ input }) => requestOf(input));
  }

  passes(cells: ReadonlySet<string>): boolean {
    return this.step.cells.some(({ id }) => cells.has(id));
  }
}

/** The move that gives this very input, in whatever state. */
export function literal(input: Message): Move {
  const make: InputClass["make"] = (_, { serial }) => ("id" in input ? { ...input, id: serial } : input);
  return { inputClass: { label: input.type, tags: [], make }, pick: 0 };
}
