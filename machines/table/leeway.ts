import type { Message } from "./table.js";

/** How far an implementation may depart from an output and still conform. */
export interface Leeway {
  /** It may be left out. */
  readonly optional?: boolean;
  /** The specification itself leaves it out. */
  readonly omitted?: boolean;
  /** It is offered at several moments, and may be taken at only one of them. */
  readonly once?: boolean;
  /** Its place among the other outputs does not count. */
  readonly unordered?: boolean;
  /** Decoded fields that are not judged. */
  readonly free?: readonly string[];
  /** A name for just this occasion of the output, by which an implementation can say that it lacks it. */
  readonly word?: string;
  /** Outputs that may stand in its place. */
  readonly or?: readonly Message[];
}

// A symbol keeps the leeway out of the JSON that an output becomes.
const LEEWAY = Symbol("leeway");

export function leewayOf(output: Message): Leeway | undefined {
  return (output as { [LEEWAY]?: Leeway })[LEEWAY];
}

export function withLeeway<O extends Message>(output: O, leeway: Leeway): O {
  return { ...output, [LEEWAY]: { ...leewayOf(output), ...leeway } };
}

/** The outputs that the specification itself sends. */
export function sent<O extends Message>(outputs: readonly O[]): O[] {
  return outputs.filter((output) => !leewayOf(output)?.omitted);
}
