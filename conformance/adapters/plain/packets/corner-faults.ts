import type { CornerEntry, Request } from "../adapter.js";
import { KIND, rounds } from "../corners.js";

const packet = (eep: boolean): Request => ({ in: "packet", packet: "400200000001c0000000aa", eep });
const unit = (data: string): Request[] => [{ in: "reset" }, { in: "unit", data }];

export const spwPacketTransferCornerEntries = {
  eepLeaksBuffer: {
    kind: KIND.leak,
    witness: () => [
      { in: "reset", logicalAddress: 0x40 },
      ...rounds(200, () => [packet(true)]),
      packet(false),
    ],
  },
} satisfies Record<string, CornerEntry>;

export const packetExtractorCornerEntries = {
  packetLengthSigned: {
    kind: KIND.narrow,
    witness: () => unit(`0001c0008000${"aa".repeat(0x8001)}`),
  },
  zeroHeaderTakenForFill: {
    kind: KIND.lookalike,
    witness: () => unit("000000000000aa"),
  },
} satisfies Record<string, CornerEntry>;
