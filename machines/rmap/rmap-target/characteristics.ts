import type { Operation } from "../packet.js";

/** How a target treats one command (tables 5-6, 5-8 and 5-10). */
export interface Traits {
  /** Octets in the widest word. An access is any number of those, or one of `narrowWords`. */
  readonly wordSize: number;
  /** Octets in each narrower word. */
  readonly narrowWords: readonly number[];
  /** Octets at one address. */
  readonly addressUnit: number;
  /** Whether an access must start on a word. */
  readonly aligned: boolean;
  /** The order of a word's octets on the wire. */
  readonly endian: "little" | "big";
  /** The most octets that one command may access. */
  readonly maxLength: number;
  /** The kinds of addressing supported. */
  readonly increment: readonly ("incrementing" | "single")[];
  /** Accepted besides the parameter `logicalAddress`. */
  readonly logicalAddresses: readonly number[];
  /** Accepted besides the parameter `key`. */
  readonly keys: readonly number[];
  /** Accepted besides `memoryBase` and `memorySize`. */
  readonly addressRanges: readonly { readonly base: number; readonly size: number }[];
  /** The Target Logical Address in a reply. */
  readonly replyLogicalAddress: "command" | "target" | "either";
  /** The error codes that it can send; any other becomes 1. */
  readonly statusCodes: readonly number[];
  /** Whether what read-modify-write stores is to be found by probe. */
  readonly rmwOperation: "masked" | "probed";
}

/** Traits as they are declared, where `wordSize` may list several. */
export type Declared = Partial<Omit<Traits, "wordSize" | "narrowWords">> & {
  readonly wordSize?: number | readonly number[];
};

/** A target's product characteristics (5.8): for all commands, and where it differs, for each. */
export type Characteristics = Declared & { readonly commands?: readonly Operation[] } & {
  readonly [O in Operation]?: Declared;
};

export const OPERATIONS: readonly Operation[] = ["write", "verifiedWrite", "read", "readModifyWrite"];

const USUAL: Traits = {
  wordSize: 1,
  narrowWords: [],
  addressUnit: 1,
  aligned: false,
  endian: "little",
  maxLength: 0xffffff,
  increment: ["incrementing", "single"],
  logicalAddresses: [],
  keys: [],
  addressRanges: [],
  replyLogicalAddress: "either",
  statusCodes: [1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12],
  rmwOperation: "masked",
};

function traitsFrom(declared: Declared): Traits {
  const sizes = [declared.wordSize ?? 1].flat();
  const wordSize = Math.max(...sizes);
  return { ...USUAL, ...declared, wordSize, narrowWords: sizes.filter((size) => size < wordSize) };
}

const known = new WeakMap<Characteristics, Map<Operation | undefined, Traits>>();

export function traitsOf(characteristics: Characteristics, operation: Operation | undefined): Traits {
  const all = known.get(characteristics) ?? new Map<Operation | undefined, Traits>();
  const traits =
    all.get(operation) ?? traitsFrom({ ...characteristics, ...(operation && characteristics[operation]) });
  known.set(characteristics, all.set(operation, traits));
  return traits;
}

export function supports({ commands = OPERATIONS }: Characteristics, operation: Operation): boolean {
  return commands.includes(operation);
}
