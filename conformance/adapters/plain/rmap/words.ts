import type { Traits } from "./characteristics.js";
import type { Command } from "./command.js";

/** The same swap serves both directions. */
export function reordered(data: Buffer, { endian, wordSize }: Traits, memoryOrder: Traits["endian"]): Buffer {
  if (endian === memoryOrder || wordSize === 1) return data;
  const copy = Buffer.from(data);
  if (wordSize === 2) return copy.swap16();
  return wordSize === 4 ? copy.swap32() : copy.swap64();
}

/** The octets of memory that are moved, which leaves out a mask. */
export function sizeOf({ kind, length }: Command): number {
  return kind === "readModifyWrite" ? length >> 1 : length;
}

/** A command of just one narrow word is an access of that width. */
export function inItsWidth(command: Command): Command {
  const { traits } = command;
  const size = sizeOf(command);
  return traits.wordSizes.includes(size) ? { ...command, traits: { ...traits, wordSize: size } } : command;
}
