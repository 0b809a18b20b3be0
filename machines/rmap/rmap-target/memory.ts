import { lengthOf, slice } from "../../octets/hex.js";

/** What has been written, in order of place and without overlap. The rest is zero. */
export type Memory = readonly { readonly at: number; readonly data: string }[];

/** The octets that a command reaches. */
export interface Access {
  readonly at: number;
  readonly length: number;
  readonly increments: boolean;
  readonly wordSize: number;
  /** A word's octets lie in memory in the opposite order to that on the wire. */
  readonly isReversed: boolean;
}

export function extentOf({ length, increments, wordSize }: Access): number {
  return increments ? length : Math.min(length, wordSize);
}

function peek(memory: Memory, at: number, length: number): string {
  let octets = "";
  for (const { at: start, data } of memory) {
    const [from, to] = [Math.max(at, start), Math.min(at + length, start + lengthOf(data))];
    if (from < to)
      octets += "00".repeat(from - at - lengthOf(octets)) + slice(data, from - start, to - start);
  }
  return octets.padEnd(2 * length, "0");
}

function poke(memory: Memory, at: number, data: string): Memory {
  if (peek(memory, at, lengthOf(data)) === data) return memory;
  const end = at + lengthOf(data);
  const touching = memory.filter((run) => run.at <= end && run.at + lengthOf(run.data) >= at);
  const from = Math.min(at, touching[0]?.at ?? at);
  const last = touching.at(-1);
  const to = Math.max(end, last ? last.at + lengthOf(last.data) : end);
  const merged = { at: from, data: peek(touching, from, at - from) + data + peek(touching, end, to - end) };
  return [...memory.filter((run) => !touching.includes(run)), merged].sort((a, b) => a.at - b.at);
}

/** The swap is its own inverse. */
function swapped({ isReversed, wordSize }: Access, data: string): string {
  if (!isReversed || wordSize === 1) return data;
  return data.replace(
    new RegExp(`.{${2 * wordSize}}`, "g"),
    (word) => word.match(/../g)?.reverse().join("") ?? word,
  );
}

/** The data of a read, as it goes on the wire. */
export function load(memory: Memory, access: Access): string {
  const once = swapped(access, peek(memory, access.at, extentOf(access)));
  return access.increments || once === "" ? once : once.repeat(access.length / lengthOf(once));
}

/** Writes `data`, which may be only a leading part of what the command declared. */
export function store(memory: Memory, access: Access, data: string): Memory {
  const { wordSize, increments, at } = access;
  const whole = lengthOf(data) - (lengthOf(data) % wordSize);
  const start = increments ? 0 : Math.max(0, whole - wordSize);
  const stored = poke(memory, at, swapped(access, slice(data, start, whole)));
  if (whole === lengthOf(data)) return stored;
  const word = { ...access, at: increments ? at + whole : at, length: wordSize };
  return store(stored, word, slice(data, whole) + slice(load(stored, word), lengthOf(data) - whole));
}
