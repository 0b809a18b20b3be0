import * as window from "../reliable/receive-window.js";
import { vocabulary } from "../table/cells.js";
import type { Leeway } from "../table/leeway.js";
import type { StepOn } from "../table/table.js";
import { CLOSE_TIMER, type Receiver } from "./channel.js";
import { arrival, is } from "./common.js";
import { encodePacket, packetFrom, windowIn } from "./packet.js";

export { discard, notify, restarts } from "./common.js";

const { condition, not, action } = vocabulary<Receiver>();
type OnPacket = StepOn<Receiver, "packet">;

export const inError = is("rx", "error", "With a detectable error");
export const foreign = is("rx", "foreign", "Not for this TEP");
export const resetCommand = is("rx", "reset", "Reset command");
export const closeCommand = is("rx", "close", "CLOSE");
export const urgent = is("rx", "urgent", "Urgent");
export const data = is("rx", "data", "Data");

export const inWindow = condition<"packet">("In the window", (s) =>
  window.isInWindow(s, arrival(s).sequence),
);
export const outsideWindow = not(inWindow, "Outside the window");
export const duplicate = condition<"packet">("Pending delivery", (s) =>
  window.hasReceived(s.vars, arrival(s).sequence),
);
export const fresh = not(duplicate, "Not yet received");
export const nextExpected = condition<"packet">(
  "The next expected",
  (s) => arrival(s).sequence === s.vars.expected,
);
export const early = not(nextExpected, "Early");
export const reopens = condition(
  "Reading openInClosing: reopen",
  (s) => s.options.openInClosing === "reopen",
);

function sendAck(s: OnPacket, leeway?: Leeway): void {
  const { kind, sequence, destination } = arrival(s);
  // A TEP that takes any destination may well answer from it.
  const allowed = destination === s.vars.channel.rxAddress ? leeway : { ...leeway, free: ["source"] };
  const packet = packetFrom(
    "rx",
    s.vars.channel,
    "ack",
    sequence,
    kind === "reset" ? s.vars.window : undefined,
  );
  s.emit({ type: "packet", packet: encodePacket(s.vars.channel, packet) }, allowed);
}

const UNSAID: Leeway = { optional: true, omitted: true };

export const acknowledge = action<"packet">("Acknowledge", (s) => sendAck(s));
export const mayAcknowledge = action<"packet">("Acknowledge (optional)", (s) => sendAck(s, UNSAID));
export const deliverUrgent = action<"packet">("Deliver it at once", (s) =>
  s.emit({ type: "urgent", data: arrival(s).data }, window.ifEmpty(arrival(s).data)),
);
export const mayDeliverUrgent = action<"packet">("Deliver it (optional)", (s) =>
  s.emit({ type: "urgent", data: arrival(s).data }, UNSAID),
);
export const reportReset = action("Report the reset", (s) => s.emit({ type: "resetReport" }));

export const resetWindow = action<"packet">("Discard what is pending, and start the window at 1", (s) => {
  const proposed = windowIn(arrival(s));
  const most = Math.min(s.vars.channel.window, proposed ?? Number.POSITIVE_INFINITY);
  window.resetWindow(s.vars);
  // A.5.4 lets it answer with any smaller window.
  s.vars.window = proposed === undefined ? most : most - s.choose(most);
});

export const discardPending = action("Discard what is pending", ({ vars }) => window.resetWindow(vars));

export const store = action<"packet">("Accept", (s) => window.store(s.vars, arrival(s).sequence, arrival(s)));
export const advanceWindow = action("Advance the window, and deliver completed SDUs", (s) => {
  window.advanceWindow(s, s.vars.channel.maxSduLength ?? 0);
});

export const startCloseTimer = action("Start the close timer", (s) =>
  s.startTimer(CLOSE_TIMER, s.vars.channel.closeTimerMs ?? 0),
);
export const cancelCloseTimer = action("Cancel the close timer", (s) => s.cancelTimer(CLOSE_TIMER));
