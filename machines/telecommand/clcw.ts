import { hexOf, numberAt } from "../octets/hex.js";

/** A Communications Link Control Word (6.3). Every field is a number, flags too. */
export interface Clcw {
  readonly controlWordType: number;
  readonly version: number;
  readonly status: number;
  readonly cop: number;
  readonly vcid: number;
  readonly spare14: number;
  readonly noRf: number;
  readonly noBitLock: number;
  readonly lockout: number;
  readonly wait: number;
  readonly retransmit: number;
  readonly farmB: number;
  readonly spare23: number;
  readonly nr: number;
}

/** Fields left out take the values of a valid CLCW with nothing to report. */
export function encodeClcw(clcw: Partial<Clcw>): string {
  const high =
    ((clcw.controlWordType ?? 0) << 15) |
    ((clcw.version ?? 0) << 13) |
    ((clcw.status ?? 0) << 10) |
    ((clcw.cop ?? 1) << 8) |
    ((clcw.vcid ?? 0) << 2) |
    (clcw.spare14 ?? 0);
  const flags =
    ((clcw.noRf ?? 0) << 7) |
    ((clcw.noBitLock ?? 0) << 6) |
    ((clcw.lockout ?? 0) << 5) |
    ((clcw.wait ?? 0) << 4) |
    ((clcw.retransmit ?? 0) << 3) |
    ((clcw.farmB ?? 0) << 1) |
    (clcw.spare23 ?? 0);
  return hexOf(high, 2) + hexOf(flags) + hexOf(clcw.nr ?? 0);
}

export function decodeClcw(hex: string): Clcw {
  const word = numberAt(hex, 0, 4);
  const bits = (first: number, count: number): number => (word >>> (32 - first - count)) & ((1 << count) - 1);
  return {
    controlWordType: bits(0, 1),
    version: bits(1, 2),
    status: bits(3, 3),
    cop: bits(6, 2),
    vcid: bits(8, 6),
    spare14: bits(14, 2),
    noRf: bits(16, 1),
    noBitLock: bits(17, 1),
    lockout: bits(18, 1),
    wait: bits(19, 1),
    retransmit: bits(20, 1),
    farmB: bits(21, 2),
    spare23: bits(23, 1),
    nr: bits(24, 8),
  };
}
