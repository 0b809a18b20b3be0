import type { CornerEntry } from "../adapter.js";
import { WRAP_31_BIT_MS, WRAP_32_BIT_US } from "../clock-wraps.js";
import { KIND, rounds } from "../corners.js";
import { close, open, wait } from "../spacewire-r/witness.js";
import { g, j, send } from "./faults.js";

export const rddpCornerEntries = {
  "grddp-tx": {
    resetLeaksBuffer: {
      kind: KIND.leak,
      witness: () => [
        ...g.txOpened({ maxRetries: 0 }),
        ...rounds(32, (id) => [send(id), wait(100), g.ack(0)]),
        send(33),
      ],
    },
    microsecondClockWraps: {
      kind: KIND.clock,
      witness: () => [...g.txOpened(), wait(Math.floor(WRAP_32_BIT_US) - 50), send(1), wait(99)],
    },
  },
  "grddp-rx": {
    longPayloadCrashes: {
      kind: KIND.notJudged,
      witness: () => [...g.rxOpened(), g.packet("data", 1, "aabb")],
    },
    strayDataReplacesHeldData: {
      kind: KIND.replaced,
      witness: () => [...g.rxOpened(), g.data(2), g.packet("data", 254, "bb"), g.data(1)],
    },
  },
  "jrddp-tx": {
    openingCountOverflows: {
      kind: KIND.leak,
      witness: () => [j.reset(), ...rounds(127, () => [open, j.ack(0), close, j.ack(0)]), open],
    },
    allOnesCrcUnchecked: {
      kind: KIND.special,
      witness: () => [
        j.reset(),
        open,
        { in: "packet", packet: `${String(j.ack(0).packet).slice(0, -4)}ffff` },
      ],
    },
  },
  "jrddp-rx": {
    emptyDataCrashes: {
      kind: KIND.edge,
      field: true,
      witness: () => [...j.rxOpened(), j.packet("data", 1)],
    },

    closeTimerLostAtClockWrap: {
      kind: KIND.clock,
      witness: () => [...j.rxOpened(), wait(WRAP_31_BIT_MS - 250), j.packet("close", 0), wait(500)],
    },
  },
} satisfies Record<string, Record<string, CornerEntry>>;

type Entries = typeof rddpCornerEntries;

export type RddpCornerFault = { [Machine in keyof Entries]: keyof Entries[Machine] }[keyof Entries];
