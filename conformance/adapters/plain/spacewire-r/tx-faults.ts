import { catalogue, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { CONTROL_ACK, DATA_ACK, FLOW, HEARTBEAT_ACK, octet } from "./wire.js";
import { close, invented, open, reset, seen, toTx, upTo, wait } from "./witness.js";

const controlAck = toTx(CONTROL_ACK, 0);
const ack = (sequence: number, masn = ""): Request => toTx(DATA_ACK, sequence, masn);
const send = (segments: number, id = 1): Request => ({ in: "send", id, data: "aa".repeat(segments) });
const opened = (changes: Request = {}): Request[] => [reset(changes), open, controlAck];
const openedWithMasn = (masn: string, changes: Request = {}): Request[] => [
  reset({ flowControl: true, ...changes }),
  open,
  toTx(CONTROL_ACK, 0, masn),
];
const reopen = [close, controlAck, open, controlAck];

export const spwrTxFaultEntries = {
  repeatedAckCounted: seen("Wrong acknowledgement counts", ...opened(), send(2), ack(2), ack(2)),
  heartbeatAckTakenForDataAck: seen(
    "Wrong acknowledgement counts",
    ...opened({ txHeartbeatMs: 1000 }),
    send(1),
    toTx(HEARTBEAT_ACK, 1),
  ),
  heartbeatRetriedForever: seen("Retries never end", ...opened({ txHeartbeatMs: 1000 }), wait(1200)),
  openTimerLeftRunning: {
    kind: "Left-over timer",
    field: true,
    cells: ["ENABLED/E7"],
    witness: [...opened(), wait(100)],
  },
  closeInClosedSpoilsOpen: {
    kind: "Damage that shows later",
    field: true,
    cells: ["CLOSED/E2"],
    witness: [reset(), close, open],
  },

  dataAckZeroIgnored: invented("Wrap-around", ...opened(), send(256), ...upTo(256, (number) => ack(number))),
  masnComparedWithoutWrap: invented(
    "Wrap-around",
    ...openedWithMasn("80", { window: 128 }),
    send(129),
    ...upTo(127, (number) => ack(number, "80")),
    ack(128, octet(256)),
  ),
  windowCappedAt127: invented("Edge of a range", ...opened({ window: 128 }), send(128)),
  longestSduRejected: invented("Edge of a range", ...opened({ maxSduLength: 1 }), send(1)),
  fullLastSegmentUnmarked: invented("Edge of a range", ...opened(), send(2)),
  windowAdvancesByOne: invented("Queue occupancy", ...opened({ window: 2 }), send(4), ack(2), ack(1)),
  masnNeverLowered: invented(
    "Parameter changed in flight",
    ...openedWithMasn("02"),
    send(1),
    ack(1, "01"),
    send(1, 2),
  ),
  queueSurvivesReopening: invented("Left-over data", ...opened({ window: 1 }), send(2), ...reopen),
  numberingSurvivesReopening: invented("Left-over data", ...opened(), send(1), ack(1), ...reopen, send(1, 2)),
  closeWishSurvivesReopening: invented(
    "Flag never cleared",
    reset(),
    open,
    close,
    wait(200),
    open,
    controlAck,
  ),
  dataTimerSurvivesClose: invented("Left-over timer", ...opened(), send(1), close, wait(100)),
  idleTimerSurvivesClose: invented("Left-over timer", ...opened({ txHeartbeatMs: 50 }), close, wait(50)),
  flowAckLeavesIdleTimer: invented(
    "Timer not restarted",
    ...openedWithMasn("01", { txHeartbeatMs: 1000 }),
    wait(1),
    toTx(FLOW, 0, "02"),
    wait(999),
  ),
  closeRetriedOnceMore: invented("Wrong count", ...opened(), close, wait(200)),
  channelHighOctetUnchecked: invented(
    "Field not checked",
    reset(),
    open,
    toTx(CONTROL_ACK, 0, "", { channel: 0x101 }),
  ),
} satisfies Record<string, FaultEntry>;

export type SpwrTxFault = keyof typeof spwrTxFaultEntries;

export const spwrTxFaults: Fault[] = catalogue(spwrTxFaultEntries);
