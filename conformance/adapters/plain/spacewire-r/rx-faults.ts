import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { CLOSE_COMMAND, DATA, FIRST, FLOW, HEARTBEAT, OPEN_COMMAND } from "./wire.js";
import { open, reset, toRx, upTo, wait } from "./witness.js";

const openCommand = toRx(OPEN_COMMAND, 0);
const closeCommand = toRx(CLOSE_COMMAND, 0);
export const data = (sequence: number): Request => toRx(DATA, sequence, "aa");
const credit: Request = { in: "credit", packets: 1 };
export const opened = (changes: Request = {}): Request[] => [reset(changes), open, openCommand];
export const withFlow = (changes: Request = {}): Request[] => opened({ flowControl: true, ...changes });
/** After Data, a second Open closes the channel at once (4.5.2.4). */
export const reopen = [openCommand, open, openCommand];

const NOT_CLOSED = "ENABLED OPEN CLOSING";
/** Any of these could clear what the last opening left, as well as the Open Command can. */
const betweenOpenings = [
  ...cellsOf("OPEN", "E6 E7 E8 E9 E14 E23 E25"),
  ...cellsOf("CLOSING", "E7 E9 E27"),
  "CLOSED/E1",
];

export const spwrRxFaultEntries = {
  versionUnchecked: {
    kind: "Field not checked",
    breaks: "4.5.3.2, 4.5.3.4, 4.5.3.6",
    field: true,
    cells: cellsOf(NOT_CLOSED, "E4"),
    witness: [reset(), open, toRx(OPEN_COMMAND, 0, "", { version: 2 })],
  },
  openNumberUnchecked: {
    kind: "Field not checked",
    breaks: "4.5.3.4(2)d",
    field: true,
    cells: cellsOf(NOT_CLOSED, "E7"),
    witness: [reset(), open, toRx(OPEN_COMMAND, 5)],
  },
  repeatedOpenCrashes: {
    kind: "Repeated control packet",
    breaks: "4.5.2.4, 4.5.3.4(2)b",
    field: true,
    cells: ["OPEN/E5"],
    witness: [...opened(), openCommand],
  },
  repeatedCloseUnanswered: {
    kind: "Repeated control packet",
    breaks: "4.5.2.5, 4.5.3.4(2)b",
    field: true,
    cells: ["CLOSING/E8"],
    witness: [...opened(), closeCommand, closeCommand],
  },
  closeTimerLate: {
    kind: "Wrong duration",
    breaks: "4.5.2.5",
    field: true,
    cells: ["OPEN/E8"],
    alike: ["CLOSING/E27"],
    witness: [...opened(), closeCommand, wait(500)],
  },
  heartbeatCrashes: {
    kind: "Missing response",
    breaks: "4.2.1.3, 4.5.3.6",
    field: true,
    cells: ["OPEN/E16"],
    witness: [...opened({ txHeartbeatMs: 1000 }), toRx(HEARTBEAT, 0)],
  },

  numberZeroSkipped: {
    kind: "Wrap-around",
    breaks: "4.5.3.3, 4.5.3.4(1)a, 4.5.3.4(1)d, 4.5.3.5, 4.5.3.5a, 4.5.3.5d, 4.5.4",
    cells: ["OPEN/E10"],
    witness: [...opened(), ...upTo(256, data)],
  },
  duplicateRangeWithoutWrap: {
    kind: "Wrap-around",
    breaks: "4.5.3.4(1)c, 4.5.3.5c",
    cells: ["OPEN/E13"],
    witness: [...opened(), data(255)],
  },
  duplicateRangeCappedAt127: {
    kind: "Edge of a range",
    breaks: "4.5.3.4(1)c, 4.5.3.5c",
    cells: ["OPEN/E13"],
    witness: [...opened({ window: 128 }), data(129)],
  },
  dataPastMasnAccepted: {
    kind: "Edge of a range",
    breaks: "4.5.3.5d",
    cells: ["OPEN/E15"],
    witness: [...withFlow(), data(1)],
  },
  masnPastWindow: {
    kind: "Edge of a range",
    breaks: "4.5.3.5",
    // The Ack of a Close or of a repeated Open may carry any MASN.
    cells: ["ENABLED/E5", ...cellsOf("OPEN", "E10 E11 E12 E13 E19 E21")],
    witness: [...withFlow({ credit: 5 })],
  },
  heldDataSurvivesReopening: {
    kind: "Left-over data",
    breaks: "4.5.3.3, 4.5.3.4(1)a, 4.5.3.5a, 4.5.4",
    cells: ["ENABLED/E5"],
    alike: betweenOpenings,
    witness: [...opened(), data(2), ...reopen, data(1)],
  },
  partialSduSurvivesReopening: {
    kind: "Left-over data",
    breaks: "4.5.4",
    cells: ["ENABLED/E5"],
    alike: betweenOpenings,
    witness: [...opened(), toRx(DATA, 1, "bb", { flags: FIRST }), ...reopen, data(1)],
  },
  creditSurvivesReopening: {
    kind: "Left-over data",
    breaks: "4.5.3.5",
    // E14 does not arise with flow control.
    cells: ["ENABLED/E5"],
    alike: betweenOpenings.filter((cell) => cell !== "OPEN/E14"),
    witness: [...withFlow(), credit, wait(200), open, openCommand],
  },
  dataSeenSurvivesReopening: {
    kind: "Flag never cleared",
    breaks: "4.5.2.4, 4.5.3.4(2)b",
    cells: ["ENABLED/E5"],
    alike: betweenOpenings,
    witness: [...opened(), data(1), ...reopen, openCommand],
  },
  flowTimerSurvivesClose: {
    kind: "Left-over timer",
    breaks: "4.5.2.5",
    cells: ["OPEN/E8"],
    witness: [...withFlow(), credit, closeCommand, wait(100)],
  },
  repeatedCloseRestartsTimer: {
    kind: "Repeated control packet",
    breaks: "4.5.2.5, 4.5.3.4(2)b",
    cells: ["CLOSING/E8"],
    witness: [...opened(), closeCommand, wait(1), closeCommand, wait(499)],
  },
  flowRetryLeavesIdleTimer: {
    kind: "Timer not restarted",
    breaks: "4.5.3.6",
    cells: ["OPEN/E22"],
    witness: [...withFlow({ rxHeartbeatMs: 150 }), credit, wait(150)],
  },
  flowRetriedOnceLess: {
    kind: "Wrong count",
    breaks: "4.5.3.7",
    cells: ["OPEN/E22"],
    witness: [...withFlow(), credit, wait(100)],
  },
  flowAckNumberUnchecked: {
    kind: "Wrong acknowledgement counts",
    breaks: "4.5.3.5, 4.5.3.7",
    cells: ["OPEN/E20"],
    witness: [...withFlow(), credit, toRx(FLOW, 1), wait(100)],
  },
  sourceUnchecked: {
    kind: "Field not checked",
    breaks: "4.5.3.2, 4.5.3.4, 4.5.3.6",
    cells: cellsOf(NOT_CLOSED, "E4"),
    witness: [reset(), open, toRx(OPEN_COMMAND, 0, "", { source: 0x42 })],
  },
} satisfies Record<string, FaultEntry>;

export type SpwrRxFault = keyof typeof spwrRxFaultEntries;

export const spwrRxFaults: Fault[] = catalogue(spwrRxFaultEntries);
