import { lengthOf } from "../../octets/hex.js";
import { outstandingUnder } from "../../reliable/retransmission.js";
import { dataTimer, isDataTimer, windowStart } from "../../reliable/send-window.js";
import { vocabulary } from "../../table/cells.js";
import { HEARTBEAT, HEARTBEAT_TIMER, packetOf } from "../channel.js";
import { common } from "../common.js";
import { CONTROL, type SpwrTx } from "./variables.js";

const { condition, not } = vocabulary<SpwrTx>();
const { is, timerIs } = common<SpwrTx>("tx");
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
} = common<SpwrTx>("tx");

export const sduFits = condition<"send">("SDU within the maximum length", (s) =>
  s.math.atMost(lengthOf(s.input.data), s.vars.channel.maxSduLength),
);
export const sduTooLong = not(sduFits, "SDU too long");

export const controlAck = is("controlAck", "Control Ack");
export const dataAck = is("dataAck", "Data Ack");
export const flowControl = is("flowControl", "Flow Control Packet");

export const closePending = condition("Close directive pending", (s) => s.vars.closePending);
export const noClosePending = not(closePending, "No Close directive pending");

export const dataOutstanding = condition<"packet">(
  "For an outstanding Data Packet",
  (s) => outstandingUnder(s.vars, dataTimer(packetOf(s.input.packet).sequence)) !== undefined,
);
export const dataNotOutstanding = not(dataOutstanding, "For no outstanding Data Packet");
export const atWindowStart = condition<"packet">(
  "At the start of the window",
  (s) => packetOf(s.input.packet).sequence === windowStart(s.vars),
);
export const pastWindowStart = not(atWindowStart, "Past the start of the window");
export const recordsStaleMasn = condition(
  "Reading masnInStaleAck: recorded",
  (s) => s.options.masnInStaleAck === "recorded",
);

export const dataTimerExpires = condition<"timeout">("Of a Data Packet", (s) => isDataTimer(s.input.timer));
export const controlTimerExpires = timerIs(CONTROL, "Of a Control Packet");
export const heartbeatPacketTimerExpires = timerIs(HEARTBEAT, "Of a Heartbeat Packet");
export const heartbeatTimerExpires = timerIs(HEARTBEAT_TIMER, "Transmit Heartbeat timer");
