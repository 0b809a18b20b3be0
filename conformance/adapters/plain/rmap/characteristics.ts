const COMMAND_NAMES = ["write", "verifiedWrite", "read", "readModifyWrite"] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

export interface Range {
  base: number;
  size: number;
}

/** What tables 5-6, 5-8 and 5-10 declare for one command. */
export interface Traits {
  supported: boolean;
  /** Every width that it has. A command is given the one that it uses as `wordSize`. */
  wordSizes: number[];
  wordSize: number;
  addressUnit: number;
  aligned: boolean;
  endian: "little" | "big";
  maxLength: number;
  increment: ("incrementing" | "single")[];
  logicalAddresses: number[];
  keys: number[];
  addressRanges: Range[];
  replyLogicalAddress: "command" | "target";
  statusCodes: number[] | undefined;
}

/** `unused` holds the top-level keys, for packets that are none of the four commands. */
export type Characteristics = Record<CommandName | "unused", Traits>;

export function integer(value: unknown, name: string, min: number, max: number): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) {
    throw new Error(`"${name}" must be an integer from ${min} to ${max}`);
  }
  return value;
}

function oneOf<T>(value: unknown, name: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice === undefined) throw new Error(`"${name}" must be one of: ${choices.join(", ")}`);
  return choice;
}

function list(value: unknown, name: string): unknown[] {
  if (!Array.isArray(value)) throw new Error(`"${name}" must be a list`);
  return value;
}

function record(value: unknown, name: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new Error(`"${name}" must be an object`);
  }
  return value as Record<string, unknown>;
}

function range(value: unknown): Range {
  const { base, size } = record(value, "addressRanges");
  return { base: integer(base, "base", 0, 2 ** 40 - 1), size: integer(size, "size", 0, 2 ** 40) };
}

function readTraits(keys: Record<string, unknown>, supported: boolean, variant: boolean): Traits {
  const octets = (name: string): number[] =>
    list(keys[name] ?? [], name).map((item) => integer(item, name, 0, 255));
  const modes = ["incrementing", "single"] as const;
  const replyAddress = keys.replyLogicalAddress ?? (variant ? "target" : "command");
  const wordSizes = [keys.wordSize ?? 1].flat().map((size) => oneOf(size, "wordSize", [1, 2, 4, 8]));
  return {
    supported,
    wordSizes,
    wordSize: Math.max(...wordSizes),
    addressUnit: integer(keys.addressUnit ?? 1, "addressUnit", 1, 1024),
    aligned: oneOf(keys.aligned ?? false, "aligned", [true, false]),
    endian: oneOf(keys.endian ?? "little", "endian", ["little", "big"] as const),
    maxLength: integer(keys.maxLength ?? 2 ** 24, "maxLength", 0, Number.MAX_SAFE_INTEGER),
    increment: list(keys.increment ?? modes, "increment").map((mode) => oneOf(mode, "increment", modes)),
    logicalAddresses: octets("logicalAddresses"),
    keys: octets("keys"),
    addressRanges: list(keys.addressRanges ?? [], "addressRanges").map(range),
    replyLogicalAddress: oneOf(replyAddress, "replyLogicalAddress", ["command", "target"] as const),
    statusCodes: keys.statusCodes === undefined ? undefined : octets("statusCodes"),
  };
}

export function readCharacteristics(value: unknown, variant: boolean): Characteristics {
  const top = record(value ?? {}, "characteristics");
  const commands = list(top.commands ?? COMMAND_NAMES, "commands").map((name) =>
    oneOf(name, "commands", COMMAND_NAMES),
  );
  const of = (name: CommandName): Traits =>
    readTraits({ ...top, ...record(top[name] ?? {}, name) }, commands.includes(name), variant);
  return {
    write: of("write"),
    verifiedWrite: of("verifiedWrite"),
    read: of("read"),
    readModifyWrite: of("readModifyWrite"),
    unused: readTraits(top, false, variant),
  };
}

/** Ranges that touch count as one. */
export function covers(ranges: Range[], start: number, count: number): boolean {
  for (let next = start; next < start + count; ) {
    const holder = ranges.find(({ base, size }) => base <= next && next < base + size);
    if (!holder) return false;
    next = holder.base + holder.size;
  }
  return true;
}
