import { octetAt } from "../../octets/hex.js";
import { transmitReliably } from "../../reliable/retransmission.js";
import { cutsIn } from "../../reliable/segmentation.js";
import * as window from "../../reliable/send-window.js";
import { vocabulary } from "../../table/cells.js";
import type { Action, StepOn } from "../../table/table.js";
import { bodyOf, octetsFrom, packetOf } from "../channel.js";
import { common } from "../common.js";
import { CONTROL, type SpwrTx } from "./variables.js";

const { action } = vocabulary<SpwrTx>();
export const {
  notify,
  discard,
  stopTimers,
  retransmit,
  restartHeartbeatTimer,
  sendHeartbeat,
  sendHeartbeatAck,
  releaseHeartbeat,
} = common<SpwrTx>("tx");

function sendCommand(command: "open" | "close", name: string): Action<SpwrTx> {
  return action(name, (s) => {
    const { channel } = s.vars;
    const data = octetsFrom("tx", channel, command, 0);
    transmitReliably(s, { timer: CONTROL, sequence: 0, data, ms: channel.controlTimerMs });
  });
}

export const sendOpen = sendCommand("open", "Send Open Command");
export const sendClose = sendCommand("close", "Send Close Command");
export const mayNotifyOpen = action("Notify OPEN (optional)", (s) =>
  s.emit({ type: "channel", state: "OPEN" }, { optional: true }),
);

export const rememberClose = action("Remember the Close directive", (s) => {
  s.vars.closePending = true;
});

export const forgetClose = action("Forget the Close directive", (s) => {
  s.vars.closePending = false;
});

export const resetWindow = action("Set the window to 1 to k", (s) => {
  s.vars.lastSent = 0;
});

export const accept = action<"send">("Accept Transfer", (s) =>
  s.emit({ type: "response", id: s.input.id, result: "accept" }),
);
export const rejectNotOpen = action<"send">("Reject: Channel Not Open", (s) =>
  s.emit({ type: "response", id: s.input.id, result: "reject", reason: "notOpen" }),
);
export const rejectTooLong = action<"send">("Reject: SDU too long", (s) =>
  s.emit({ type: "response", id: s.input.id, result: "reject", reason: "tooLong" }),
);
export const rejectForEither = action<"send">("Reject, for either reason", (s) => {
  const rejection = { type: "response", id: s.input.id, result: "reject", reason: "notOpen" } as const;
  const other = { ...rejection, reason: "tooLong" };
  s.emit(rejection, { or: [other] });
});

export const segment = action<"send">("Segment the SDU", (s) => window.segment(s, s.input.id, s.input.data));

/** Beyond this many numbers, one that is ahead cannot be told from one that is behind. */
const HALF_OF_ALL = 128;

/** 4.4.4.4 and 4.4.4.6 */
function maySendNext(s: StepOn<SpwrTx>): boolean {
  const { vars, math } = s;
  if (!vars.channel.flowControl) return window.isNextInWindow(s);
  const credit = math.mod(vars.masn - vars.lastSent, 256);
  if (!math.less(0, credit) || !math.atMost(credit, vars.window)) return false;
  if (window.isNextInWindow(s)) return true;
  if (s.options.sendingLimit === "window") return false;
  if (window.spanInFlight(s) >= HALF_OF_ALL)
    s.leaveUnjudged("a MASN more than 128 numbers past the window's start");
  return true;
}

export const sendData = action("Send Data Packets", (s) => {
  const { channel } = s.vars;
  const any = window.sendQueued(s, {
    encode: (sequence, { data, first, last }) =>
      octetsFrom("tx", channel, "data", sequence, data, first, last),
    permits: () => maySendNext(s),
    cuts: cutsIn(s.input),
    keepsShortSdus: true,
  });
  if (any) restartHeartbeatTimer.run(s);
});

export const recordMasn = action<"packet">("Record MASN", ({ vars, input }) => {
  if (vars.channel.flowControl) vars.masn = octetAt(bodyOf(vars.channel, packetOf(input.packet)), 0);
});

export const acknowledge = action<"packet">("Cancel its timer, and confirm a completed SDU", (s) =>
  window.acknowledge(s, window.dataTimer(packetOf(s.input.packet).sequence)),
);

export const sendFlowControlAck = action<"packet">("Send Flow Control Ack", (s) =>
  s.emit({
    type: "packet",
    packet: octetsFrom("tx", s.vars.channel, "flowControl", packetOf(s.input.packet).sequence),
  }),
);

export const reportFailure = action<"timeout">("Transfer Failure", (s) =>
  window.reportFailure(s, s.input.timer),
);
function abandon(s: StepOn<SpwrTx>, isFinal: boolean): void {
  const hasUnsent = s.vars.queue.some(({ first }) => first);
  if (hasUnsent && s.options.keepsUnsentSdus) s.leaveUnjudged("SDUs that are still unsent at a close");
  window.abandon(s, isFinal);
}

export const abandonSdus = action("Abandon unconfirmed SDUs", (s) => abandon(s, false));
export const settleSdus = action("Abandon unconfirmed SDUs for good", (s) => abandon(s, true));
