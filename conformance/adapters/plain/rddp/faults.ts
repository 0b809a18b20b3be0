import { cellsOf, type FaultEntry, type Request } from "../adapter.js";
import { FIRST, WHOLE } from "../spacewire-r/wire.js";
import { close, open, upTo, wait } from "../spacewire-r/witness.js";
import { type Kind, message, type Protocol, pack } from "./wire.js";

const TX = 0x41;
const RX = 0x40;
const LINK = { protocolId: 238, channel: 1 };

function stepsOf(protocol: Protocol) {
  const reset = (changes: Request = {}): Request => ({
    in: "reset",
    ...LINK,
    txAddress: TX,
    rxAddress: RX,
    window: 4,
    maxDataLength: 1,
    transmitTimerMs: 100,
    maxRetries: 1,
    ...(protocol === "jrddp" ? { maxSduLength: 256, closeTimerMs: 500 } : {}),
    ...changes,
  });
  const packet = (kind: Kind, sequence: number, payload = "", flags = WHOLE): Request => {
    const ends = kind === "ack" ? { source: RX, destination: TX } : { source: TX, destination: RX };
    const route = { protocol, ...LINK, ...ends, prefix: "", reflectedCrc: false };
    return { in: "packet", packet: pack(route, message(kind, sequence, payload, flags)) };
  };
  return {
    reset,
    packet,
    ack: (sequence: number) => packet("ack", sequence),
    data: (sequence: number) => packet("data", sequence, "aa"),
    txOpened: (changes: Request = {}) => [reset(changes), open, packet("ack", 0)],
    rxOpened: (changes: Request = {}) => [reset(changes), open, packet("reset", 0)],
  };
}

export const g = stepsOf("grddp");
export const j = stepsOf("jrddp");
export const send = (id: number, octets = 1): Request => ({ in: "send", id, data: "aa".repeat(octets) });

export const rddpFaultEntries = {
  "grddp-tx": {
    windowOneTooWide: {
      kind: "Edge of a range",
      // Nothing is queued for an Ack to release until a request has overfilled the window.
      cells: ["OPEN/E2"],
      breaks: "7.5.2, 7.5.4, 7.5.5",
      witness: [...g.txOpened({ window: 1 }), send(1), send(2)],
    },
    numberZeroSkipped: {
      kind: "Wrap-around",
      cells: cellsOf("OPEN", "E2 E8"),
      breaks: "4.2.2, 7.5.2, 7.5.4",
      witness: [...g.txOpened({ window: 128 }), ...upTo(256, send), ...upTo(128, g.ack)],
    },
    ackLeavesTimer: {
      kind: "Left-over timer",
      cells: cellsOf("OPEN", "E8 E9"),
      breaks: "4.2.5, 7.5.8, 7.5.9",
      witness: [...g.txOpened(), send(1), g.ack(1), wait(100)],
    },
    resetRetriesLimited: {
      kind: "Wrong count",
      cells: ["ENABLED/E10"],
      breaks: "6.2, 7.2.2, 7.5.11.4",
      witness: [g.reset({ maxRetries: 0 }), open, wait(100)],
    },
  },
  "grddp-rx": {
    windowOneTooWide: {
      kind: "Edge of a range",
      cells: ["OPEN/E9"],
      breaks: "7.4.4, 7.4.5, 7.4.9",
      witness: [...g.rxOpened({ window: 1 }), g.data(2), g.data(1)],
    },
    heldDataSurvivesReset: {
      kind: "Left-over data",
      cells: ["OPEN/E4"],
      breaks: "7.4.16",
      witness: [...g.rxOpened(), g.data(2), g.packet("reset", 0), g.data(1)],
    },
    strayDataUnacknowledged: {
      kind: "Missing acknowledgement",
      cells: ["OPEN/E9"],
      breaks: "4.2.4, 7.4.7, 7.4.9",
      witness: [...g.rxOpened(), g.data(0)],
    },
    resetNumberUnchecked: {
      kind: "Field not checked",
      cells: cellsOf("ENABLED OPEN", "E2"),
      breaks: "7.4.8, 7.4.14",
      witness: [g.reset(), open, g.packet("reset", 1)],
    },
  },
  "jrddp-tx": {
    numberZeroSkipped: {
      kind: "Wrap-around",
      cells: cellsOf("OPEN", "E3 E9"),
      breaks: "3.2.2, 5.6.2, 5.6.4",
      witness: [...j.txOpened({ window: 128 }), send(1, 256), ...upTo(128, j.ack)],
    },
    confirmedByLastSegment: {
      kind: "Wrong acknowledgement counts",
      cells: ["OPEN/E10"],
      breaks: "3.2",
      witness: [...j.txOpened(), send(1, 2), j.ack(2)],
    },
    dataTimerSurvivesClose: {
      kind: "Left-over timer",
      cells: ["OPEN/E2"],
      breaks: "5.2",
      witness: [...j.txOpened(), send(1), close, wait(100)],
    },
    dataRetriedOnceLess: {
      kind: "Wrong count",
      cells: ["OPEN/E13"],
      breaks: "3.2.5, 5.6.8, 5.6.9",
      witness: [...j.txOpened(), send(1), wait(100)],
    },
  },
  "jrddp-rx": {
    windowOneTooWide: {
      kind: "Edge of a range",
      cells: ["OPEN/E10"],
      breaks: "5.5.1, 5.5.3, 5.5.7",
      witness: [...j.rxOpened(), j.data(5)],
    },
    windowWithoutWrap: {
      kind: "Wrap-around",
      cells: ["OPEN/E8"],
      breaks: "3.2.4, 5.5.1, 5.5.3, 5.5.5",
      witness: [...j.rxOpened({ window: 128 }), ...upTo(128, j.data), j.data(0)],
    },
    partialSduSurvivesReset: {
      kind: "Left-over data",
      // A first segment that dropped the partial SDU would hide the fault.
      cells: cellsOf("ENABLED OPEN", "E4"),
      alike: cellsOf("OPEN", "E5 E7"),
      breaks: "3.3, 5.5.15",
      witness: [...j.rxOpened(), j.packet("data", 1, "bb", FIRST), j.packet("reset", 0), j.data(1)],
    },
    repeatedCloseUnanswered: {
      kind: "Repeated control packet",
      cells: ["CLOSING/E5"],
      breaks: "5.2, 5.5.5, 5.5.14",
      witness: [j.reset(), open, j.packet("close", 0), j.packet("close", 0)],
    },
  },
} satisfies Record<string, Record<string, FaultEntry>>;

type Entries = typeof rddpFaultEntries;

export type RddpFault = { [Machine in keyof Entries]: keyof Entries[Machine] }[keyof Entries];
