import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { CONTROL_ACK, DATA_ACK, FLOW, HEARTBEAT_ACK, octet } from "./wire.js";
import { close, open, reset, toTx, upTo, wait } from "./witness.js";

export const controlAck = toTx(CONTROL_ACK, 0);
export const ack = (sequence: number, masn = ""): Request => toTx(DATA_ACK, sequence, masn);
export const send = (segments: number, id = 1): Request => ({ in: "send", id, data: "aa".repeat(segments) });
export const opened = (changes: Request = {}): Request[] => [reset(changes), open, controlAck];
export const openedWithMasn = (masn: string, changes: Request = {}): Request[] => [
  reset({ flowControl: true, ...changes }),
  open,
  toTx(CONTROL_ACK, 0, masn),
];
const reopen = [close, controlAck, open, controlAck];

const sendingData = cellsOf("OPEN", "E3 E10 E11 E13");
const leavingOpen = cellsOf("OPEN", "E2 E18 E22");
const leavingClosing = cellsOf("CLOSING", "E7 E20");

export const spwrTxFaultEntries = {
  repeatedAckCounted: {
    kind: "Wrong acknowledgement counts",
    breaks: "4.4.4.5",
    field: true,
    cells: ["OPEN/E12"],
    witness: [...opened(), send(2), ack(2), ack(2)],
  },
  heartbeatAckTakenForDataAck: {
    kind: "Wrong acknowledgement counts",
    breaks: "4.2.3.4.5, 4.4.4.2, 4.4.4.3, 4.4.4.5",
    field: true,
    // Where no Heartbeat is used, its Ack has an unexpected Header.
    cells: cellsOf("OPEN", "E6 E16"),
    witness: [...opened({ txHeartbeatMs: 1000 }), send(1), toTx(HEARTBEAT_ACK, 1)],
  },
  heartbeatRetriedForever: {
    kind: "Retries never end",
    breaks: "4.4.3.4, 4.4.4.5",
    field: true,
    cells: ["OPEN/E22"],
    witness: [...opened({ txHeartbeatMs: 1000 }), wait(1200)],
  },
  openTimerLeftRunning: {
    kind: "Left-over timer",
    breaks: "4.4.4.5",
    field: true,
    cells: ["ENABLED/E7"],
    witness: [...opened(), wait(100)],
  },
  closeInClosedSpoilsOpen: {
    kind: "Damage that shows later",
    breaks: "4.4.3.2",
    field: true,
    cells: ["CLOSED/E2"],
    witness: [reset(), close, open],
  },

  dataAckZeroIgnored: {
    kind: "Wrap-around",
    breaks: "4.4.4.3, 4.4.4.4, 4.4.4.5, 4.4.4.6",
    cells: cellsOf("OPEN", "E10 E11"),
    witness: [...opened(), send(256), ...upTo(256, (number) => ack(number))],
  },
  masnComparedWithoutWrap: {
    kind: "Wrap-around",
    breaks: "4.4.4.6",
    cells: sendingData,
    witness: [
      ...openedWithMasn("80", { window: 128 }),
      send(129),
      ...upTo(127, (number) => ack(number, "80")),
      ack(128, octet(256)),
    ],
  },
  windowCappedAt127: {
    kind: "Edge of a range",
    breaks: "4.4.4.3, 4.4.4.4, 4.4.4.6",
    cells: sendingData,
    witness: [...opened({ window: 128 }), send(128)],
  },
  longestSduRejected: {
    kind: "Edge of a range",
    breaks: "4.4.2",
    cells: ["OPEN/E3"],
    witness: [...opened({ maxSduLength: 1 }), send(1)],
  },
  fullLastSegmentUnmarked: {
    kind: "Edge of a range",
    breaks: "4.2.3.4.4, 4.4.2",
    cells: ["OPEN/E3"],
    witness: [...opened(), send(2)],
  },
  windowAdvancesByOne: {
    kind: "Queue occupancy",
    breaks: "4.4.4.3, 4.4.4.4, 4.4.4.6",
    cells: ["OPEN/E10"],
    witness: [...opened({ window: 2 }), send(4), ack(2), ack(1)],
  },
  masnNeverLowered: {
    kind: "Parameter changed in flight",
    breaks: "4.4.4.6",
    cells: cellsOf("OPEN", "E10 E11"),
    witness: [...openedWithMasn("02"), send(1), ack(1, "01"), send(1, 2)],
  },
  queueSurvivesReopening: {
    kind: "Left-over data",
    breaks: "4.4.2",
    cells: leavingOpen,
    alike: [...leavingClosing, "CLOSED/E1", "ENABLED/E7"],
    witness: [...opened({ window: 1 }), send(2), ...reopen],
  },
  numberingSurvivesReopening: {
    kind: "Left-over data",
    breaks: "4.2.3.7, 4.4.4.3, 4.4.4.4",
    cells: ["ENABLED/E7"],
    alike: [...leavingOpen, ...leavingClosing, "CLOSED/E1"],
    witness: [...opened(), send(1), ack(1), ...reopen, send(1, 2)],
  },
  closeWishSurvivesReopening: {
    kind: "Flag never cleared",
    breaks: "4.4.3.3",
    // The table forgets the directive on closing, where the sound code waits for the next opening.
    cells: ["ENABLED/E20"],
    alike: ["CLOSED/E1"],
    witness: [reset(), open, close, wait(200), open, controlAck],
  },
  dataTimerSurvivesClose: {
    kind: "Left-over timer",
    breaks: "4.4.3.2, 4.4.3.5, 4.4.4.4",
    cells: leavingOpen,
    witness: [...opened(), send(1), close, wait(100)],
  },
  idleTimerSurvivesClose: {
    kind: "Left-over timer",
    breaks: "4.4.3.2, 4.4.3.5, 4.4.4.4",
    cells: leavingOpen,
    witness: [...opened({ txHeartbeatMs: 50 }), close, wait(50)],
  },
  flowAckLeavesIdleTimer: {
    kind: "Timer not restarted",
    breaks: "4.4.4.7",
    cells: ["OPEN/E13"],
    witness: [...openedWithMasn("01", { txHeartbeatMs: 1000 }), wait(1), toTx(FLOW, 0, "02"), wait(999)],
  },
  closeRetriedOnceMore: {
    kind: "Wrong count",
    breaks: "4.4.3.5, 4.4.4.5",
    cells: ["CLOSING/E20"],
    witness: [...opened(), close, wait(200)],
  },
  channelHighOctetUnchecked: {
    kind: "Field not checked",
    breaks: "4.4.4.2, 4.4.4.6, 4.4.4.7",
    cells: cellsOf("ENABLED OPEN CLOSING", "E6"),
    witness: [reset(), open, toTx(CONTROL_ACK, 0, "", { channel: 0x101 })],
  },
} satisfies Record<string, FaultEntry>;

export type SpwrTxFault = keyof typeof spwrTxFaultEntries;

export const spwrTxFaults: Fault[] = catalogue(spwrTxFaultEntries);
