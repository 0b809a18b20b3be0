import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";
import { buildClcw, LOCKOUT, RETRANSMIT, WAIT } from "./wire.js";

export const T1 = 1000;
const defaults = { scid: 42, vcid: 0, k: 5, t1Ms: T1, transmissionLimit: 3, timeoutType: 0 };

export function trace(parameters: Partial<typeof defaults>, ...steps: Request[]): Request[] {
  let id = 0;
  const numbered = steps.map((step) =>
    step.in === "directive" || step.in === "transfer" ? { ...step, id: ++id } : step,
  );
  return [{ in: "reset", ...defaults, ...parameters }, ...numbered];
}

export function directive(name: string, value?: number): Request {
  return { in: "directive", directive: name, ...(value === undefined ? {} : { value }) };
}

export function clcw(nr: number, flags = 0): Request {
  return { in: "clcw", clcw: buildClcw(0, flags | nr) };
}

export const initiate = directive("initiate");
export const initiateChecked = directive("initiateWithClcwCheck");
export const unlock = directive("initiateWithUnlock");
export const terminate = directive("terminate");
export const resume = directive("resume");
export const ad: Request = { in: "transfer", service: "AD", data: "aa" };
const bd: Request = { in: "transfer", service: "BD", data: "bb" };
export const adAccept: Request = { in: "lower", frameType: "AD", accept: true };
export const bcAccept: Request = { in: "lower", frameType: "BC", accept: true };
export const timeout: Request = { in: "wait", ms: T1 };
const STALL = RETRANSMIT | WAIT;

const ACTIVE = "S1 S2 S3";
const NOT_INITIAL = "S1 S2 S3 S4 S5";
const removing = cellsOf(ACTIVE, "E2 E6 E8 E9 E101");
const sendingNew = [...cellsOf(ACTIVE, "E2 E6"), ...cellsOf("S1 S2", "E19 E41")];
const PARTLY_ACKNOWLEDGED = "E5 E6 E7 E8 E9 E10 E11 E12 E101 E102 E103";

export const fop1FaultEntries = {
  windowEndWraps: {
    kind: "Wrap-around",
    breaks: "7.2.2.12.1, 7.4.3.3b, 7.9.2.1, 7.9.2.3a, 7.9.2.3b, 7.9.2.16a",
    field: true,
    cells: sendingNew,
    witness: trace({ k: 10 }, directive("setVs", 246), initiate, ad),
  },
  nrComparedWithoutWrap: {
    kind: "Wrap-around",
    breaks: "7.4.2.5.2b, 7.9.2.1, 7.9.2.3a, 7.9.2.3b",
    field: true,
    // V(S) cannot wrap in S3, and once it has wrapped no CLCW leads there.
    cells: cellsOf("S1 S2", PARTLY_ACKNOWLEDGED),
    witness: trace({}, directive("setVs", 255), initiate, ad, clcw(255)),
  },
  fullAckStaysInRetransmit: {
    kind: "Wrong next state",
    breaks: "7.2.2.2, 7.9.2.1",
    field: true,
    cells: ["S2/E2"],
    witness: trace({}, initiate, ad, clcw(0, RETRANSMIT), clcw(1), clcw(1)),
  },
  waitingFduSentAsBd: {
    kind: "Left-over data",
    breaks: "7.4.3.3d, 7.6.2c, 7.9.2.1, 7.9.2.6a, 7.9.2.16a",
    field: true,
    // One variable serves both services: E21 overwrites it and Look for FDU trusts it.
    cells: [...cellsOf(ACTIVE, "E2 E6"), ...cellsOf("S1 S2", "E41")],
    alike: cellsOf("S1 S2 S3 S6", "E21"),
    witness: trace({}, initiate, ad, ad, bd, adAccept),
  },
  terminateLeavesTimer: {
    kind: "Left-over timer",
    breaks: "7.9.2.1, 7.9.2.14a",
    field: true,
    cells: cellsOf(NOT_INITIAL, "E29"),
    witness: trace({ transmissionLimit: 1 }, initiateChecked, terminate, timeout),
  },
  waitingFduTakenAsOldest: {
    kind: "Queue occupancy",
    breaks: "7.2.2.8, 7.4.2.5.2b, 7.9.2.1, 7.9.2.3b",
    field: true,
    cells: cellsOf(ACTIVE, PARTLY_ACKNOWLEDGED),
    witness: trace({ k: 1 }, initiate, ad, ad, clcw(0)),
  },
  ackBoundedByWindow: {
    kind: "Parameter changed in flight",
    breaks: "7.2.2.8, 7.2.2.10, 7.4.3.3d, 7.9.2.1, 7.9.2.13a",
    field: true,
    cells: removing,
    witness: trace({}, initiate, ad, adAccept, ad, directive("setWindow", 1), clcw(2)),
  },
  lateAcceptAlerts: {
    kind: "Slow lower layer",
    breaks: "7.4.2.5.2b, 7.9.2.1",
    field: true,
    cells: ["S6/E41"],
    witness: trace({}, initiate, ad, terminate, adAccept),
  },
  lateAcceptIgnored: {
    kind: "Slow lower layer",
    breaks: "7.2.2.7, 7.9.2.1",
    field: true,
    cells: ["S6/E41"],
    witness: trace({}, initiate, ad, terminate, adAccept, initiate, ad),
  },
  bcRetransmitFlagKept: {
    kind: "Flag never cleared",
    breaks: "7.2.2.10, 7.9.2.1, 7.9.2.15a",
    field: true,
    cells: cellsOf("S5", "E16 E104 E43"),
    witness: trace({}, unlock, timeout, bcAccept, bcAccept),
  },
  clcwCheckNeverRefused: {
    kind: "Missing response",
    breaks: "7.4.2.3c",
    field: true,
    cells: cellsOf("S4", "E3 E4 E13 E14 E15 E16 E17 E29 E42 E44 E46"),
    witness: trace({}, initiateChecked, terminate),
  },
  clcwHeaderUnchecked: {
    compound: true,
    kind: "Field not checked",
    breaks: "7.4.2.5.2a, 7.9.2.1, 7.9.2.2",
    field: true,
    cells: cellsOf(NOT_INITIAL, "E15"),
    witness: trace({}, initiate, { in: "clcw", clcw: "82040000" }),
  },
  outFlagsNeverCleared: {
    kind: "Flag never cleared",
    breaks:
      "7.2.2.7, 7.6.2c, 7.9.2.1, 7.9.2.6a, 7.9.2.7a, 7.9.2.8a, 7.9.2.9a, 7.9.2.10a, 7.9.2.15a, 7.9.2.16a",
    field: true,
    cells: [
      ...cellsOf(ACTIVE, "E2 E6 E8"),
      ...cellsOf("S1 S3", "E10"),
      ...cellsOf("S1 S2", "E16 E104 E19 E41"),
      ...cellsOf("S5", "E16 E104"),
      ...cellsOf("S6", "E25 E27"),
      ...cellsOf(`${NOT_INITIAL} S6`, "E21"),
    ],
    witness: trace({}, bd, bd),
  },
  otherCopObeyed: {
    kind: "Field not checked",
    breaks: "7.4.2.5.2a, 7.9.2.1, 7.9.2.2",
    field: true,
    cells: cellsOf(NOT_INITIAL, "E15"),
    witness: trace({}, initiate, { in: "clcw", clcw: "02000000" }),
  },
  nrNeverInvalid: {
    kind: "Field not checked",
    breaks: "7.2.2.8, 7.4.2.5.2a, 7.4.2.5.2b, 7.9.2.1, 7.9.2.3b, 7.9.2.13a",
    field: true,
    cells: cellsOf("S1 S2 S3 S4", "E13"),
    witness: trace({}, initiate, clcw(1)),
  },
  alertLeavesTimer: {
    kind: "Left-over timer",
    breaks: "7.9.2.1, 7.9.2.14a",
    field: true,
    // At E16 and E17 the timer has just expired, so there is none to leave.
    cells: [
      ...cellsOf(NOT_INITIAL, "E3 E15 E29 E42 E44 E46"),
      ...cellsOf("S1 S2 S3 S4", "E4 E13 E14"),
      ...cellsOf(ACTIVE, "E7 E101 E102"),
      ...cellsOf("S2 S3", "E5"),
    ],
    witness: trace({ transmissionLimit: 1 }, initiateChecked, terminate, timeout),
  },

  partialAckStaysInWait: {
    kind: "Wrong next state",
    breaks: "7.2.2.2, 7.9.2.1",
    cells: ["S3/E6"],
    witness: trace({}, initiate, ad, adAccept, ad, clcw(0, STALL), clcw(1), clcw(1)),
  },
  exhaustedStaysInWait: {
    kind: "Wrong next state",
    breaks: "7.2.2.2, 7.9.2.1",
    cells: ["S3/E12"],
    witness: trace(
      { transmissionLimit: 2 },
      initiate,
      ad,
      timeout,
      clcw(0, STALL),
      clcw(0, RETRANSMIT),
      adAccept,
    ),
  },
  timeoutLeavesRetransmit: {
    kind: "Wrong next state",
    breaks: "7.2.2.2, 7.9.2.1",
    cells: ["S2/E104"],
    witness: trace({ timeoutType: 1 }, initiate, ad, clcw(0, RETRANSMIT), timeout, clcw(0)),
  },
  suspendForgetsRetransmit: {
    kind: "Wrong next state",
    breaks: "7.2.2.2, 7.2.2.11, 7.9.2.1",
    cells: ["S2/E18"],
    alike: ["S6/E32"],
    witness: trace(
      { transmissionLimit: 2, timeoutType: 1 },
      initiate,
      ad,
      clcw(0, RETRANSMIT),
      timeout,
      resume,
      clcw(0),
    ),
  },
  terminateEndsSuspension: {
    kind: "Wrong next state",
    breaks: "7.2.2.11, 7.9.2.1",
    cells: ["S6/E29"],
    witness: trace({ timeoutType: 1 }, initiateChecked, timeout, terminate, resume),
  },
  resumeWithoutTimer: {
    kind: "Missing timer",
    breaks: "7.9.2.1, 7.9.2.19a",
    cells: ["S6/E32"],
    witness: trace(
      { transmissionLimit: 2, timeoutType: 1 },
      initiate,
      ad,
      clcw(0, RETRANSMIT),
      timeout,
      resume,
      timeout,
    ),
  },
  partialAckCancelsTimer: {
    kind: "Missing timer",
    breaks: "7.2.2.9, 7.9.2.1",
    cells: ["S1/E6"],
    witness: trace({}, initiate, ad, adAccept, ad, clcw(1), timeout),
  },
  bcAckLeavesTimer: {
    kind: "Left-over timer",
    breaks: "7.2.2.9, 7.9.2.1",
    cells: ["S5/E1"],
    witness: trace({}, unlock, clcw(0), timeout),
  },
  timeoutInWaitRestartsTimer: {
    kind: "Left-over timer",
    breaks: "7.9.2.1",
    cells: ["S3/E16"],
    witness: trace({}, initiate, ad, clcw(0, STALL), timeout, directive("setTransmissionLimit", 1), timeout),
  },
  ackInWaitKeepsCount: {
    kind: "Wrong count",
    breaks: "7.2.2.10, 7.9.2.1, 7.9.2.13a",
    cells: ["S3/E9"],
    witness: trace(
      { transmissionLimit: 2 },
      initiate,
      ad,
      adAccept,
      ad,
      timeout,
      clcw(0, STALL),
      clcw(1, STALL),
      timeout,
    ),
  },
  newFrameResetsCount: {
    kind: "Wrong count",
    breaks: "7.2.2.10, 7.9.2.1, 7.9.2.6a, 7.9.2.16a",
    // E2 and E6 have just reset the count anyway.
    cells: cellsOf("S1 S2", "E19 E41"),
    witness: trace({ transmissionLimit: 2 }, initiate, ad, timeout, adAccept, adAccept, ad, timeout),
  },
  initiateKeepsSuspendState: {
    kind: "Flag never cleared",
    breaks: "7.2.2.11, 7.9.2.1, 7.9.2.17a",
    cells: ["S6/E23"],
    witness: trace({ timeoutType: 1 }, initiateChecked, timeout, initiate, clcw(0, LOCKOUT), resume),
  },
  setVrLeavesNnr: {
    kind: "Left-over data",
    breaks: "7.2.2.8, 7.9.2.1",
    cells: ["S6/E27"],
    witness: trace({}, directive("initiateWithSetVr", 7), clcw(7)),
  },
  setVsWhileSuspended: {
    kind: "Field not checked",
    breaks: "7.9.2.1",
    cells: ["S6/E35"],
    witness: trace({ timeoutType: 1 }, initiateChecked, timeout, directive("setVs", 7)),
  },
  lastSpareBitUnchecked: {
    kind: "Field not checked",
    breaks: "7.4.2.5.2a, 7.9.2.1, 7.9.2.2",
    cells: cellsOf(NOT_INITIAL, "E15"),
    witness: trace({}, initiate, clcw(0, 0x100)),
  },
  acceptSendsDuringWait: {
    kind: "Slow lower layer",
    breaks: "7.2.2.2, 7.9.2.1",
    cells: ["S3/E41"],
    witness: trace({}, initiate, ad, ad, clcw(0, STALL), adAccept),
  },
  setT1RestartsTimer: {
    kind: "Parameter changed in flight",
    breaks: "7.9.2.1",
    cells: cellsOf(NOT_INITIAL, "E37"),
    witness: trace({}, initiateChecked, directive("setT1", 2 * T1), timeout),
  },
  vsWrapsAt255: {
    kind: "Wrap-around",
    breaks: "6.2.2.9c, 7.2.2.3, 7.9.2.1, 7.9.2.3a, 7.9.2.6a, 7.9.2.16a",
    cells: sendingNew,
    witness: trace({}, directive("setVs", 254), initiate, ad, clcw(0)),
  },
  ackComparedSigned: {
    kind: "Wrap-around",
    breaks: "7.4.3.3d, 7.9.2.1, 7.9.2.3b, 7.9.2.13a",
    cells: removing,
    witness: trace({}, directive("setVs", 127), initiate, ad, clcw(128)),
  },
  windowFillSigned: {
    kind: "Queue occupancy",
    breaks: "7.2.2.12.1, 7.9.2.1, 7.9.2.3a, 7.9.2.3b, 7.9.2.16a",
    cells: sendingNew.filter((cell) => !cell.endsWith("/E2")),
    witness: trace({ k: 128 }, initiate, ...Array.from({ length: 128 }, () => [ad, adAccept]).flat(), ad),
  },
  longRetransmissionCut: {
    kind: "Edge of a range",
    breaks: "6.2.3d, 7.6.2a, 7.9.2.1, 7.9.2.16a",
    cells: [...cellsOf(ACTIVE, "E6 E8"), ...cellsOf("S1 S3", "E10"), ...cellsOf("S1 S2", "E16 E104 E19 E41")],
    witness: trace({}, initiate, { ...ad, data: "aa".repeat(257) }, adAccept, timeout),
  },
} satisfies Record<string, FaultEntry>;

export type Fop1Fault = keyof typeof fop1FaultEntries;

export const fop1Faults: Fault[] = catalogue(fop1FaultEntries);
