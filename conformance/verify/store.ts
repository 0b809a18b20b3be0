import { getHeapStatistics } from "node:v8";
import { WIDTH } from "./system.js";

export class OutOfMemory extends Error {}

/** Hands out arrays while the whole process stays within a limit. */
export class Allowance {
  private readonly bytes: number;

  constructor(megabytes: number) {
    this.bytes = megabytes * 2 ** 20;
  }

  check(more = 0): void {
    const { used_heap_size: used, heap_size_limit: most } = getHeapStatistics();
    if (process.memoryUsage.rss() + more > this.bytes || used > 0.8 * most) throw new OutOfMemory();
  }

  take(length: number): Int32Array {
    this.check(4 * length);
    return new Int32Array(length);
  }
}

const BITS = 18;
const MASK = 2 ** BITS - 1;

/** A list of integers that grows without being copied. */
export class Integers {
  length = 0;
  private readonly blocks: Int32Array[] = [];
  private readonly allowance: Allowance;

  constructor(allowance: Allowance) {
    this.allowance = allowance;
  }

  push(value: number): void {
    if ((this.length & MASK) === 0) this.blocks.push(this.allowance.take(MASK + 1));
    (this.blocks[this.length >>> BITS] as Int32Array)[this.length++ & MASK] = value;
  }

  at(index: number): number {
    return (this.blocks[index >>> BITS] as Int32Array)[index & MASK] as number;
  }
}

/** The states met so far, numbered in that order. States are compared whole, so none is lost to a collision. */
export class States {
  size = 0;
  private readonly words: Integers;
  private readonly allowance: Allowance;
  /** Each slot holds a state's number plus one. */
  private slots: Int32Array = new Int32Array(1024);

  constructor(allowance: Allowance) {
    this.allowance = allowance;
    this.words = new Integers(allowance);
  }

  read(number: number, into: Int32Array = new Int32Array(WIDTH)): Int32Array {
    for (let at = 0; at < WIDTH; at++) into[at] = this.words.at(number * WIDTH + at);
    return into;
  }

  private slotOf(state: Int32Array): number {
    const { slots, words } = this;
    let hash = 0;
    for (let at = 0; at < WIDTH; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ (state[at] as number), 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 16)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const start = ((slots[slot] as number) - 1) * WIDTH;
      if (start < 0) return slot;
      let at = 0;
      while (at < WIDTH && words.at(start + at) === state[at]) at++;
      if (at === WIDTH) return slot;
    }
  }

  numberOf(state: Int32Array): number {
    const slot = this.slotOf(state);
    if (this.slots[slot]) return this.slots[slot] - 1;
    for (const word of state) this.words.push(word);
    this.slots[slot] = ++this.size;
    if (2 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const state = new Int32Array(WIDTH);
    this.slots = this.allowance.take(4 * this.slots.length);
    for (let number = 0; number < this.size; number++)
      this.slots[this.slotOf(this.read(number, state))] = number + 1;
  }
}
