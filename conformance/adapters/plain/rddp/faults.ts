import type { Request } from "../adapter.js";
import { FIRST, WHOLE } from "../spacewire-r/wire.js";
import { close, invented, open, upTo, wait } from "../spacewire-r/witness.js";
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

const g = stepsOf("grddp");
const j = stepsOf("jrddp");
const send = (id: number, octets = 1): Request => ({ in: "send", id, data: "aa".repeat(octets) });

export const rddpFaultEntries = {
  "grddp-tx": {
    windowOneTooWide: invented("Edge of a range", ...g.txOpened({ window: 1 }), send(1), send(2)),
    numberZeroSkipped: invented(
      "Wrap-around",
      ...g.txOpened({ window: 128 }),
      ...upTo(256, send),
      ...upTo(128, g.ack),
    ),
    ackLeavesTimer: invented("Left-over timer", ...g.txOpened(), send(1), g.ack(1), wait(100)),
    resetRetriesLimited: invented("Wrong count", g.reset({ maxRetries: 0 }), open, wait(100)),
  },
  "grddp-rx": {
    windowOneTooWide: invented("Edge of a range", ...g.rxOpened({ window: 1 }), g.data(2), g.data(1)),
    heldDataSurvivesReset: invented(
      "Left-over data",
      ...g.rxOpened(),
      g.data(2),
      g.packet("reset", 0),
      g.data(1),
    ),
    strayDataUnacknowledged: invented("Missing acknowledgement", ...g.rxOpened(), g.data(0)),
    resetNumberUnchecked: invented("Field not checked", g.reset(), open, g.packet("reset", 1)),
  },
  "jrddp-tx": {
    numberZeroSkipped: invented(
      "Wrap-around",
      ...j.txOpened({ window: 128 }),
      send(1, 256),
      ...upTo(128, j.ack),
    ),
    confirmedByLastSegment: invented("Wrong acknowledgement counts", ...j.txOpened(), send(1, 2), j.ack(2)),
    dataTimerSurvivesClose: invented("Left-over timer", ...j.txOpened(), send(1), close, wait(100)),
    dataRetriedOnceLess: invented("Wrong count", ...j.txOpened(), send(1), wait(100)),
  },
  "jrddp-rx": {
    windowOneTooWide: invented("Edge of a range", ...j.rxOpened(), j.data(5)),
    windowWithoutWrap: invented(
      "Wrap-around",
      ...j.rxOpened({ window: 128 }),
      ...upTo(128, j.data),
      j.data(0),
    ),
    partialSduSurvivesReset: invented(
      "Left-over data",
      ...j.rxOpened(),
      j.packet("data", 1, "bb", FIRST),
      j.packet("reset", 0),
      j.data(1),
    ),
    repeatedCloseRestartsTimer: invented(
      "Repeated control packet",
      j.reset(),
      open,
      j.packet("close", 0),
      wait(1),
      j.packet("close", 0),
      wait(499),
    ),
  },
};

type Entries = typeof rddpFaultEntries;

export type RddpFault = { [Machine in keyof Entries]: keyof Entries[Machine] }[keyof Entries];
