import type { CornerEntry, Request } from "../adapter.js";
import { WRAP_32_BIT_MS } from "../clock-wraps.js";
import { endingIn, KIND, rounds } from "../corners.js";
import { data, reopen, opened as rxOpened, withFlow } from "./rx-faults.js";
import { ack, controlAck, openedWithMasn, send, opened as txOpened } from "./tx-faults.js";
import { DATA, FIRST, FLOW, HEARTBEAT, LAST, MIDDLE, OPEN_COMMAND, withOctetChanged } from "./wire.js";
import { open, reset, toRx, toTx, wait } from "./witness.js";

function withBitsSet({ packet }: Request, index: number, bits: number): Request {
  return { in: "packet", packet: withOctetChanged(String(packet), index, (value) => value | bits) };
}

export const spwrTxCornerEntries = {
  sduOffsetWraps: {
    kind: KIND.narrow,
    field: true,
    witness: () => [
      ...txOpened({ maxSduLength: 0x10001, maxDataLength: 0x8000 }),
      { in: "send", id: 1, data: `${"aa".repeat(0x10000)}bb` },
    ],
  },
  retryCountInFourBits: {
    kind: KIND.narrow,
    field: true,
    witness: () => [...txOpened({ maxRetries: 16 }), send(1), wait(1600), wait(100)],
  },
  secondaryHeaderFlagIgnored: {
    kind: KIND.unchecked,
    field: true,
    witness: () => [reset(), open, withBitsSet(controlAck, 2, 0x20)],
  },
  heartbeatFailureLeavesTimers: {
    kind: KIND.action,
    field: true,
    witness: () => [
      ...txOpened({ txHeartbeatMs: 1000 }),
      wait(1150),
      send(1),
      wait(50),
      open,
      controlAck,
      wait(50),
    ],
  },

  rejectedSduLeaks: {
    kind: KIND.leak,
    witness: () => [...txOpened({ maxSduLength: 1 }), ...rounds(100, (id) => [send(2, id)]), send(1, 101)],
  },
  heartbeatTimeSigned: {
    kind: KIND.narrow,
    witness: () => [...txOpened({ txHeartbeatMs: 0x8000 }), wait(0x8000)],
  },
  segmentCountInOneOctet: {
    kind: KIND.narrow,
    witness: () => [...txOpened({ maxSduLength: 257 }), send(257), ack(1)],
  },
  timerLostAtClockWrap: {
    kind: KIND.clock,
    witness: () => [...txOpened(), wait(WRAP_32_BIT_MS - 50), send(1), wait(100)],
  },
  ackWithoutMasnCrashes: {
    kind: KIND.smallLength,
    witness: () => [...openedWithMasn("04"), send(1), ack(1)],
  },
  masnOfDiscardedPacketRecorded: {
    kind: KIND.replaced,
    witness: () => [...openedWithMasn("01"), toTx(FLOW, 0, "0404"), send(2)],
  },
} satisfies Record<string, CornerEntry>;

export const spwrRxCornerEntries = {
  headlessSegmentCrashes: {
    kind: KIND.notJudged,
    field: true,
    witness: () => [...rxOpened(), toRx(DATA, 1, "aa", { flags: MIDDLE })],
  },
  secondaryHeaderFlagIgnored: {
    kind: KIND.unchecked,
    field: true,
    witness: () => [reset(), open, withBitsSet(toRx(OPEN_COMMAND, 0), 2, 0x20)],
  },
  heartbeatAckAlwaysZero: {
    kind: KIND.unchecked,
    field: true,
    witness: () => [...rxOpened({ txHeartbeatMs: 1000 }), toRx(HEARTBEAT, 5)],
  },
  duplicateReplacesHeldData: {
    kind: KIND.replaced,
    field: true,
    witness: () => [...rxOpened(), data(2), toRx(DATA, 2, "bb"), data(1)],
  },

  reopeningLeaksHeldData: {
    kind: KIND.leak,
    witness: () => [...rxOpened(), ...rounds(64, () => [data(2), ...reopen]), data(2)],
  },
  creditInOneOctet: {
    kind: KIND.narrow,
    witness: () => [...withFlow(), { in: "credit", packets: 256 }],
  },
  sduLengthSigned: {
    kind: KIND.narrow,
    witness: () => [
      ...rxOpened({ maxSduLength: 0x8000, maxDataLength: 0x4000 }),
      toRx(DATA, 1, "aa".repeat(0x4000), { flags: FIRST }),
      toRx(DATA, 2, "bb".repeat(0x4000), { flags: LAST }),
    ],
  },
  zeroCrcRefused: {
    kind: KIND.special,
    witness: () => [
      ...rxOpened({ maxDataLength: 2 }),
      { in: "packet", packet: endingIn("0000", (payload) => String(toRx(DATA, 1, payload).packet)) },
    ],
  },
  spareBitsUnchecked: {
    kind: KIND.unchecked,
    witness: () => [...rxOpened(), withBitsSet(data(1), 8, 0x10)],
  },
} satisfies Record<string, CornerEntry>;

export type SpwrCornerFault = keyof typeof spwrTxCornerEntries | keyof typeof spwrRxCornerEntries;
