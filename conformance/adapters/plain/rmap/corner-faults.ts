import type { CornerEntry } from "../adapter.js";
import { KIND, rounds } from "../corners.js";
import { read, reset, send, verified, write } from "./faults.js";

const HEADER_DIGITS = 2 * 16;

/** None of the commands below has a CRC of 00. */
function withZeroCrc(octets: string): string {
  return `${octets.slice(0, -2)}00`;
}

export const rmapCornerEntries = {
  dataCrcErrorLeaksBuffer: {
    kind: KIND.leak,
    witness: () => [reset(), ...rounds(12, () => [send(withZeroCrc(verified("aa")))]), send(verified("aa"))],
  },
  discardCountOverflows: {
    kind: KIND.leak,
    witness: () => [reset(), ...rounds(256, () => [send(withZeroCrc(read(1)))])],
  },
  zeroHeaderCrcUnchecked: {
    kind: KIND.special,
    witness: () => [reset(), send(withZeroCrc(read(1)))],
  },
  verifyBufferSizeInSixteenBits: {
    kind: KIND.narrow,
    witness: () => [{ ...reset(), verifyBufferSize: 0x10000 }, send(verified("aa"))],
  },
  dataAfterBadHeaderTakenForCommand: {
    kind: KIND.lookalike,
    witness: () => [reset(), send(withZeroCrc(write(read(1)).slice(0, HEADER_DIGITS)) + read(1))],
  },
  endAddressWraps: {
    kind: KIND.edge,
    witness: () => [reset(2 ** 40 - 16), send(read(1, { address: 2 ** 40 - 1 }))],
  },
} satisfies Record<string, CornerEntry>;

export type RmapCornerFault = keyof typeof rmapCornerEntries;
