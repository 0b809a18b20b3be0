import { catalogue, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { CLOSE_COMMAND, DATA, FIRST, FLOW, HEARTBEAT, OPEN_COMMAND } from "./wire.js";
import { invented, open, reset, seen, toRx, upTo, wait } from "./witness.js";

const openCommand = toRx(OPEN_COMMAND, 0);
const closeCommand = toRx(CLOSE_COMMAND, 0);
const data = (sequence: number): Request => toRx(DATA, sequence, "aa");
const credit: Request = { in: "credit", packets: 1 };
const opened = (changes: Request = {}): Request[] => [reset(changes), open, openCommand];
const withFlow = (changes: Request = {}): Request[] => opened({ flowControl: true, ...changes });
/** After Data, a second Open closes the channel at once (4.5.2.4). */
const reopen = [openCommand, open, openCommand];

export const spwrRxFaultEntries = {
  versionUnchecked: seen("Field not checked", reset(), open, toRx(OPEN_COMMAND, 0, "", { version: 2 })),
  openNumberUnchecked: seen("Field not checked", reset(), open, toRx(OPEN_COMMAND, 5)),
  repeatedOpenCrashes: seen("Repeated control packet", ...opened(), openCommand),
  repeatedCloseUnanswered: seen("Repeated control packet", ...opened(), closeCommand, closeCommand),
  closeTimerLate: {
    kind: "Wrong duration",
    field: true,
    cells: ["OPEN/E8"],
    alike: ["CLOSING/E27"],
    witness: [...opened(), closeCommand, wait(500)],
  },
  heartbeatCrashes: {
    kind: "Missing response",
    field: true,
    cells: ["OPEN/E16"],
    witness: [...opened({ txHeartbeatMs: 1000 }), toRx(HEARTBEAT, 0)],
  },

  numberZeroSkipped: invented("Wrap-around", ...opened(), ...upTo(256, data)),
  duplicateRangeWithoutWrap: invented("Wrap-around", ...opened(), data(255)),
  duplicateRangeCappedAt127: invented("Edge of a range", ...opened({ window: 128 }), data(129)),
  dataPastMasnAccepted: invented("Edge of a range", ...withFlow(), data(1)),
  masnPastWindow: invented("Edge of a range", ...withFlow({ credit: 5 })),
  heldDataSurvivesReopening: invented("Left-over data", ...opened(), data(2), ...reopen, data(1)),
  partialSduSurvivesReopening: invented(
    "Left-over data",
    ...opened(),
    toRx(DATA, 1, "bb", { flags: FIRST }),
    ...reopen,
    data(1),
  ),
  creditSurvivesReopening: invented("Left-over data", ...withFlow(), credit, wait(200), open, openCommand),
  dataSeenSurvivesReopening: invented("Flag never cleared", ...opened(), data(1), ...reopen, openCommand),
  flowTimerSurvivesClose: invented("Left-over timer", ...withFlow(), credit, closeCommand, wait(100)),
  repeatedCloseRestartsTimer: invented(
    "Repeated control packet",
    ...opened(),
    closeCommand,
    wait(1),
    closeCommand,
    wait(499),
  ),
  flowRetryLeavesIdleTimer: invented(
    "Timer not restarted",
    ...withFlow({ rxHeartbeatMs: 150 }),
    credit,
    wait(150),
  ),
  flowRetriedOnceLess: invented("Wrong count", ...withFlow(), credit, wait(100)),
  flowAckNumberUnchecked: invented(
    "Wrong acknowledgement counts",
    ...withFlow(),
    credit,
    toRx(FLOW, 1),
    wait(100),
  ),
  sourceUnchecked: invented("Field not checked", reset(), open, toRx(OPEN_COMMAND, 0, "", { source: 0x42 })),
} satisfies Record<string, FaultEntry>;

export type SpwrRxFault = keyof typeof spwrRxFaultEntries;

export const spwrRxFaults: Fault[] = catalogue(spwrRxFaultEntries);
