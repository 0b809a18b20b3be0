import * as reliable from "../reliable/retransmission.js";
import { cutsIn } from "../reliable/segmentation.js";
import * as window from "../reliable/send-window.js";
import { vocabulary } from "../table/cells.js";
import type { Leeway } from "../table/leeway.js";
import type { Action, StepOn } from "../table/table.js";
import { CONTROL, type Sender } from "./channel.js";
import { arrival, is } from "./common.js";
import { encodePacket, packetFrom, windowIn } from "./packet.js";

export { discard, notify, restarts } from "./common.js";

const { condition, not, action } = vocabulary<Sender>();

export const inError = is("tx", "error", "With a detectable error");
export const foreign = is("tx", "foreign", "Not for this TEP");
export const ack = is("tx", "ack", "ACK");

const timerOf = (s: StepOn<Sender, "packet">): string => window.dataTimer(arrival(s).sequence);

export const forData = condition<"packet">(
  "For an outstanding Data packet",
  (s) => reliable.outstandingUnder(s.vars, timerOf(s)) !== undefined,
);
export const forNoData = not(forData, "For no outstanding Data packet");
export const atWindowStart = condition<"packet">(
  "At the start of the window",
  (s) => arrival(s).sequence === window.windowStart(s.vars),
);
export const pastWindowStart = not(atWindowStart, "Past the start of the window");
export const numberedZero = condition<"packet">("Sequence Number 0", (s) => arrival(s).sequence === 0);
export const notNumberedZero = not(numberedZero, "Sequence Number not 0");
export const dataTimer = condition<"timeout">("Of a Data packet", (s) => window.isDataTimer(s.input.timer));
export const controlTimer = not(dataTimer, "Of a command");
export const retriesLeft = condition<"timeout">("Retries left", (s) =>
  reliable.hasRetriesLeft(s, s.input.timer),
);
export const noRetriesLeft = not(retriesLeft, "No retries left");
export const othersRunning = condition<"timeout">("Other timers are running", (s) =>
  s.timers.some(({ name }) => name !== s.input.timer),
);
export const noneRunning = not(othersRunning, "No other timer is running");
export const givesUpOpening = condition(
  "Reading openRetries: close",
  (s) => s.options.openRetries === "close",
);

/** The standard does not say how a TEP spends the wait of GRDDP 7.5.11. */
function doubtIfResetDue(s: StepOn<Sender>): void {
  if (s.vars.isResetDue) s.leaveUnjudged("what happens while a Reset waits for other timers");
}

function command(kind: "reset" | "close", name: string): Action<Sender> {
  return action(name, (s) => {
    const { channel } = s.vars;
    const packet = packetFrom("tx", channel, kind, 0, kind === "reset" ? channel.window : undefined);
    const data = encodePacket(channel, packet);
    reliable.transmitReliably(s, { timer: CONTROL, sequence: 0, data, ms: channel.controlTimerMs });
  });
}

export const sendReset = command("reset", "Send the reset command, and start its timer");
export const sendClose = command("close", "Send CLOSE, and start its timer");

const reportWith = (name: string, leeway?: Leeway): Action<Sender> =>
  action(name, (s) => s.emit({ type: "resetReport" }, leeway));
export const reportReset = reportWith("Report the reset");
export const mayReportReset = reportWith("Report the reset (optional)", { optional: true, omitted: true });

export const mayNotifyEnabled = action("Notify ENABLED (optional)", (s) =>
  s.emit({ type: "channel", state: "ENABLED" }, { optional: true, omitted: true }),
);

export const stopTimers = action("Cancel all timers", reliable.stopAll);

export const startWindow = action<"packet">("Start the window at 1", (s) => {
  s.vars.lastSent = 0;
  s.vars.window = windowIn(arrival(s)) ?? s.vars.channel.window;
});

export const accept = action<"send">("Accept and queue the SDU", (s) => {
  doubtIfResetDue(s);
  s.emit({ type: "response", id: s.input.id, result: "accept" });
  window.segment(s, s.input.id, s.input.data);
});
export const reject = action<"send">("Reject (optional)", (s) =>
  s.emit({ type: "response", id: s.input.id, result: "reject" }, { optional: true }),
);

export const sendData = action("Send Data within the window", (s) => {
  const { channel } = s.vars;
  window.sendQueued(s, {
    encode: (sequence, { data, first, last }) =>
      encodePacket(channel, { ...packetFrom("tx", channel, "data", sequence), data, first, last }),
    permits: () => window.isNextInWindow(s),
    cuts: cutsIn(s.input),
    keepsShortSdus: channel.protocol === "grddp",
  });
});

export const sendUrgent = action<"urgent">("Send it at once, with no timer", (s) => {
  const { channel } = s.vars;
  s.emit({
    type: "packet",
    packet: encodePacket(channel, { ...packetFrom("tx", channel, "urgent", 0), data: s.input.data }),
  });
});

export const acknowledge = action<"packet">("Cancel its timer, and confirm a completed SDU", (s) => {
  doubtIfResetDue(s);
  window.acknowledge(s, timerOf(s));
  // The timer just cancelled may have been the last that the Reset waited for.
  const [overdue] = s.vars.outstanding;
  if (s.vars.isResetDue && s.timers.length === 0) {
    s.vars.isResetDue = false;
    if (overdue) s.raise({ type: "timeout", timer: overdue.timer });
  }
});

export const retransmit = action<"timeout">("Retransmit", (s) => {
  doubtIfResetDue(s);
  reliable.retransmit(s, s.input.timer);
});

export const holdReset = action("Hold the Reset back", ({ vars }) => {
  vars.isResetDue = true;
});

export const giveUp = action("Give up unconfirmed SDUs", (s) => {
  const sent = new Set(s.vars.outstanding.map(({ id }) => id));
  if (s.vars.queue.some(({ id, first }) => first && !sent.has(id)))
    s.leaveUnjudged("what becomes of SDUs that are still queued");
  window.abandon(s, true);
  s.vars.isResetDue = false;
});
