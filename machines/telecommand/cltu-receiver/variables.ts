/** What one receiver is set up with. */
export interface CltuReceiverParameters {
  /** Whether a single error is corrected, or errors are only detected. */
  readonly correction: boolean;
  /** Whether the data is randomised. */
  readonly randomised: boolean;
  /** Wrong bits allowed in a Start Sequence. */
  readonly startErrors: number;
  /** The most codeblocks in a CLTU. */
  readonly maxCodeblocks: number;
}

/** The reading that a receiver follows. */
export interface CltuReceiverOptions {
  /** Whether `maxCodeblocks` has any effect. Only ECSS asks for a limit. */
  readonly codeblockLimit: "applied" | "none";
}

/** A change of the channel, or the next `length` bits, which are the first of `data`, in hex. */
export type CltuReceiverInput =
  | { readonly type: "activate" }
  | { readonly type: "deactivate" }
  | { readonly type: "bits"; readonly data: string; readonly length: number };

/** All that was decoded from one CLTU, in hex. */
export type CltuReceiverOutput = { readonly type: "deliver"; readonly data: string };

export interface CltuReceiverVariables extends CltuReceiverParameters {
  /** Bits that have come and are not yet used. */
  pending: string;
  /** The last sixteen bits used, and how many of them this search has seen. */
  recent: string;
  searched: number;
  data: string;
}

export interface CltuReceiver {
  state: "S1" | "S2" | "S3";
  vars: CltuReceiverVariables;
  input:
    | CltuReceiverInput
    | { readonly type: "start" }
    | { readonly type: "codeblock"; readonly bits: string };
  output: CltuReceiverOutput;
  parameters: CltuReceiverParameters;
  options: CltuReceiverOptions;
}

export function variables({
  correction,
  randomised,
  startErrors,
  maxCodeblocks,
}: CltuReceiverParameters): CltuReceiverVariables {
  return {
    correction,
    randomised,
    startErrors,
    maxCodeblocks,
    pending: "",
    recent: "",
    searched: 0,
    data: "",
  };
}
