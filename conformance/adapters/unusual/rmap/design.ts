// What the adapter needs to know of a target.
import type { Memory } from "./memory.js";
import type { Answer, Command } from "./packets.js";

export interface AddressRange {
  base: number;
  size: number;
}

export interface Target {
  logicalAddress: number;
  key: number;
  range: AddressRange;
  verifyBufferSize: number;
  memory: Memory;
  repliesSent: number;
}

export interface Design {
  profile: Record<string, unknown>;
  addressUnit: number;
  responseMs: number;
  maxPacketLength: number;
  /** Undefined if there is no reply. */
  execute: (target: Target, command: Command) => Answer | undefined;
}

export function contains(range: AddressRange, address: number, count: number): boolean {
  return address >= range.base && address + count <= range.base + range.size;
}
