import type { Characteristics } from "./characteristics.js";
import type { Memory } from "./memory.js";

/** What one RMAP target is set up with. */
export interface RmapTargetParameters {
  /** Its Target Logical Address. */
  readonly logicalAddress: number;
  /** The Key that it expects. */
  readonly key: number;
  /** The first address of its memory, in 40 bits. */
  readonly memoryBase: number;
  /** How many addresses its memory has. */
  readonly memorySize: number;
  /** The most octets that it can verify before writing. */
  readonly verifyBufferSize: number;
}

/** What an RMAP target supports. */
export interface RmapTargetOptions {
  /** Its product characteristics (5.8). */
  readonly characteristics: Characteristics;
  /** Which end of a word lies at its lowest address. */
  readonly memoryOrder: "little" | "big";
  /** What read-modify-write stores, as an expression of old, data and mask. */
  readonly rmwOperation: string;
  /** It can verify any length. */
  readonly unlimitedVerifyBuffer: boolean;
}

/** A packet in hex from the Target Logical Address on, or an address that fails from now on. */
export type RmapTargetInput =
  | { readonly type: "packet"; readonly packet: string; readonly eep?: boolean }
  | { readonly type: "memoryFault"; readonly address: number };

/** A reply in hex, with its Reply SpaceWire Address. */
export type RmapTargetOutput = { readonly type: "packet"; readonly packet: string; readonly eep?: boolean };

export interface RmapTargetVariables extends RmapTargetParameters {
  memory: Memory;
  faults: readonly number[];
  /** The command in progress. */
  packet: string;
  eep: boolean;
  status: number;
  /** The standard lets the target stay silent. */
  replyIsOptional: boolean;
  /** What was read from memory. */
  data: string;
  /** After a memory fault, how much of `data` came before it. */
  goodOctets: number | undefined;
}

export interface RmapTarget {
  state: "HEADER" | "AUTHORISATION" | "DATA" | "MEMORY" | "REPLY";
  vars: RmapTargetVariables;
  input:
    | RmapTargetInput
    | { readonly type: "authorise" }
    | { readonly type: "data" }
    | { readonly type: "access" }
    | { readonly type: "reply" };
  output: RmapTargetOutput;
  parameters: RmapTargetParameters;
  options: RmapTargetOptions;
}

export const AT_REST = {
  packet: "",
  eep: false,
  status: 0,
  replyIsOptional: false,
  data: "",
  goodOctets: undefined,
} as const;

export function variables({
  logicalAddress,
  key,
  memoryBase,
  memorySize,
  verifyBufferSize,
}: RmapTargetParameters): RmapTargetVariables {
  return {
    logicalAddress,
    key,
    memoryBase,
    memorySize,
    verifyBufferSize,
    memory: [],
    faults: [],
    ...AT_REST,
  };
}
