import { aheadBy, hasReceived, isInWindow, isJustBehind } from "../../reliable/receive-window.js";
import { outstandingUnder } from "../../reliable/retransmission.js";
import { vocabulary } from "../../table/cells.js";
import type { Condition, StepOn } from "../../table/table.js";
import { HEARTBEAT, HEARTBEAT_TIMER, packetOf } from "../channel.js";
import { common } from "../common.js";
import { CLOSE_TIMER, FLOW_CONTROL, type SpwrRx, type SpwrRxOptions } from "./variables.js";

const { condition, not } = vocabulary<SpwrRx>();
const { is, timerIs } = common<SpwrRx>("rx");
export const {
  retriesLeft,
  retriesExhausted,
  heartbeatOutstanding,
  heartbeatNotOutstanding,
  numberedZero,
  notNumberedZero,
  takesNumber,
  crcError,
  unexpected,
  heartbeat,
  heartbeatAck,
} = common<SpwrRx>("rx");

export const sequenceOf = (s: StepOn<SpwrRx, "packet">): number => packetOf(s.input.packet).sequence;

/** How many Data Packets, from the start of the window on, the MASN admits. */
export function roomOf({ vars, options }: StepOn<SpwrRx>): number {
  const room = vars.room < 1 && options.lowestMasn === "windowStart" ? 1 : vars.room;
  return Math.min(room, vars.window);
}

export const openCommand = is("open", "Open Command");
export const closeCommand = is("close", "Close Command");
export const dataPacket = is("data", "Data Packet");
export const flowControlAck = is("flowControl", "Flow Control Ack");

export const afterData = condition("After a Data Packet", (s) => s.vars.dataSoFar === "accepted");
export const noDataYet = not(afterData, "Before any Data Packet");
export const flowControlUsed = condition("Flow control is used", (s) => s.vars.channel.flowControl);
export const noFlowControl = not(flowControlUsed, "Flow control is not used");

export const acceptable = condition<"packet">(
  "In the window, and not above the MASN",
  (s) =>
    isInWindow(s, sequenceOf(s)) &&
    (!s.vars.channel.flowControl || s.math.less(aheadBy(s, sequenceOf(s)), roomOf(s))),
);
export const behindWindow = condition<"packet">("In n − k to n − 1", (s) => isJustBehind(s, sequenceOf(s)));
export const outsideBoth = condition<"packet">(
  "In neither range",
  (s) => !acceptable.holds(s) && !behindWindow.holds(s),
);
export const findsRoom = condition<"packet">(
  "A receiver that manages its own room has found more",
  (s) => s.options.ownMasn && isInWindow(s, sequenceOf(s)) && s.choose(2) === 1,
);
export const alreadyReceived = condition<"packet">("Already received", (s) =>
  hasReceived(s.vars, sequenceOf(s)),
);
export const notYetReceived = not(alreadyReceived, "Not yet received");
export const atWindowStart = condition<"packet">(
  "At the start of the window",
  (s) => sequenceOf(s) === s.vars.expected,
);
export const pastWindowStart = not(atWindowStart, "Past the start of the window");

export const flowOutstanding = condition<"packet">(
  "For the outstanding Flow Control Packet",
  (s) => outstandingUnder(s.vars, FLOW_CONTROL)?.sequence === sequenceOf(s),
);
export const flowNotOutstanding = not(flowOutstanding, "For no outstanding Flow Control Packet");

export function closesOn(
  reading: Extract<keyof SpwrRxOptions, "closeInEnabled" | `bad${string}`>,
): Condition<SpwrRx> {
  return condition(`Reading ${reading}: close`, (s) => s.options[reading] === "close");
}

export const closesWithoutAck = condition(
  "Reading closeInEnabled: closeWithoutAck",
  (s) => s.options.closeInEnabled === "closeWithoutAck",
);

export const flowTimerExpires = timerIs(FLOW_CONTROL, "Of a Flow Control Packet");
export const heartbeatPacketTimerExpires = timerIs(HEARTBEAT, "Of a Heartbeat Packet");
export const heartbeatTimerExpires = timerIs(HEARTBEAT_TIMER, "Receive Heartbeat timer");
export const closeTimerExpires = timerIs(CLOSE_TIMER, "Close timer");
