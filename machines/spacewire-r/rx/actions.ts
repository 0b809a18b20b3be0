import { hexOf } from "../../octets/hex.js";
import * as window from "../../reliable/receive-window.js";
import * as reliable from "../../reliable/retransmission.js";
import { vocabulary } from "../../table/cells.js";
import type { Leeway } from "../../table/leeway.js";
import type { StepOn } from "../../table/table.js";
import { bodyOf, octetsFrom, packetOf } from "../channel.js";
import { common } from "../common.js";
import { roomOf, sequenceOf } from "./conditions.js";
import { CLOSE_TIMER, FLOW_CONTROL, type SpwrRx, type SpwrRxInput } from "./variables.js";

const { action } = vocabulary<SpwrRx>();
type Any = StepOn<SpwrRx>;
export const {
  notify,
  discard,
  stopTimers,
  retransmit,
  restartHeartbeatTimer,
  sendHeartbeat,
  sendHeartbeatAck,
  releaseHeartbeat,
} = common<SpwrRx>("rx");

function masnOf(s: Any): number {
  return s.math.mod(s.vars.expected - 1 + roomOf(s), 256);
}

/** A receiver that manages its own room may name any MASN from n − 1 to n + k − 1. */
function reconsiderRoom(s: Any): void {
  if (s.options.ownMasn && s.vars.channel.flowControl)
    s.vars.room = s.vars.window - s.choose(s.vars.window + 1);
}

function noteSent({ vars }: Any, sequence: number): void {
  vars.lastSequence = sequence;
  vars.lastNewSequence = sequence;
}

function sendAck(s: Any, packetType: "dataAck" | "controlAck", sequence: number, leeway?: Leeway): void {
  const { channel } = s.vars;
  if (channel.flowControl) s.vars.announced = masnOf(s);
  noteSent(s, sequence);
  s.emit(
    {
      type: "packet",
      packet: octetsFrom("rx", channel, packetType, sequence, channel.flowControl ? hexOf(masnOf(s)) : ""),
    },
    leeway,
  );
}

const ANY_MASN: Leeway = { free: ["masn"] };

export const sendOpenAck = action("Send Control Ack with the first MASN", (s) => {
  reconsiderRoom(s);
  sendAck(s, "controlAck", 0);
  mayAnnounce(s);
});

export const repeatOpenAck = action("Send Control Ack again", (s) => {
  const { dataSoFar, channel, room } = s.vars;
  if (dataSoFar === "discarded")
    s.leaveUnjudged("a repeated Open Command when the only Data so far was discarded");
  if (channel.flowControl && (s.options.ownMasn || room !== channel.credit))
    s.leaveUnjudged("the MASN in a repeated Control Ack");
  sendAck(s, "controlAck", 0, ANY_MASN);
});

export const sendCloseAck = action("Send Control Ack", (s) => sendAck(s, "controlAck", 0, ANY_MASN));

export const sendDataAck = action<"packet">("Send Data Ack", (s) => {
  reconsiderRoom(s);
  sendAck(s, "dataAck", sequenceOf(s));
  mayAnnounce(s);
});

export const resetWindow = action("Set the window to 1 to k", ({ vars }) => {
  window.resetWindow(vars);
  vars.dataSoFar = "none";
  vars.room = vars.channel.credit;
  vars.flowMasn = undefined;
});

export const acceptData = action<"packet">("Accept the Data Packet", (s) => {
  const packet = packetOf(s.input.packet);
  if (!window.hasReceived(s.vars, packet.sequence))
    window.store(s.vars, packet.sequence, { ...packet, data: bodyOf(s.vars.channel, packet) });
  s.vars.dataSoFar = "accepted";
});

export const discardData = action<"packet">("Discard the Data Packet", ({ vars }) => {
  if (vars.dataSoFar === "none") vars.dataSoFar = "discarded";
});

export const advanceWindow = action("Advance the window, and deliver completed SDUs", (s) => {
  const { vars } = s;
  const keep = (data: string): void => {
    vars.unread = [...vars.unread, data];
  };
  const distance = window.advanceWindow(
    s,
    vars.channel.maxSduLength,
    s.options.readsWhenTold ? keep : undefined,
  );
  if (vars.channel.flowControl) vars.room -= distance;
});

export const read = action<"read">("Hand over the unread SDUs", (s) => {
  for (const data of s.vars.unread) s.emit({ type: "deliver", data });
  if (s.vars.unread.length > 0) s.vars.unread = [];
  if (s.state === "OPEN") mayAnnounce(s);
});

/** A receiver that manages its own room finds more whenever its application gets round to reading. */
export function unseenCredit(s: Any): SpwrRxInput[] {
  const { vars, options, state } = s;
  if (!options.ownMasn || state !== "OPEN" || !vars.channel.flowControl) return [];
  if (reliable.outstandingUnder(vars, FLOW_CONTROL)) return [];
  return Array.from({ length: vars.window - vars.room }, (_, at) => ({ type: "credit", packets: at + 1 }));
}

export const addCredit = action<"credit">("Raise the MASN", ({ vars, input }) => {
  vars.room += input.packets;
});

function sendFlowControl(s: Any): void {
  const { vars } = s;
  const masn = masnOf(s);
  // 4.5.3.5 does not say whether a retransmission counts as the packet sent most recently.
  const sequence =
    vars.lastSequence !== vars.lastNewSequence && s.choose(2) ? vars.lastNewSequence : vars.lastSequence;
  vars.announced = masn;
  vars.flowMasn = [masn, masn];
  noteSent(s, sequence);
  reliable.transmitReliably(s, {
    timer: FLOW_CONTROL,
    sequence,
    data: octetsFrom("rx", vars.channel, "flowControl", sequence, hexOf(masn)),
  });
  restartHeartbeatTimer.run(s);
}

/** A receiver that manages its own room may find more, and say so, straight after a packet. */
function mayAnnounce(s: Any): void {
  const { vars } = s;
  if (!s.options.ownMasn || !vars.channel.flowControl || reliable.outstandingUnder(vars, FLOW_CONTROL))
    return;
  const more = s.choose(vars.window - vars.room + 1);
  vars.room += more;
  if (more > 0) sendFlowControl(s);
}

/** 4.5.3.5 */
export const announceMasn = action("Send a Flow Control Packet if the MASN has changed", (s) => {
  if (!s.vars.channel.flowControl || reliable.outstandingUnder(s.vars, FLOW_CONTROL)) return;
  if (masnOf(s) === s.vars.announced) mayAnnounce(s);
  else sendFlowControl(s);
});

export const releaseFlowControl = action("Cancel the Flow Control Packet's timer", (s) => {
  const { vars } = s;
  const masn = masnOf(s);
  const [original = masn, latest = masn] = vars.flowMasn ?? [];
  reliable.release(s, FLOW_CONTROL);
  vars.flowMasn = undefined;
  // The sender has been told the present MASN, but perhaps an older one since: saying it again is optional.
  const isTold = vars.announced === masn || latest === masn;
  if (isTold && original !== masn)
    vars.announced = s.choose(2) === Number(vars.announced === masn) ? original : masn;
});

export const retransmitFlowControl = action("Retransmit the Flow Control Packet", (s) => {
  const { vars } = s;
  const [original = 0] = vars.flowMasn ?? [];
  const masn = s.options.flowRetransmission === "current" ? masnOf(s) : original;
  const sequence = reliable.outstandingUnder(vars, FLOW_CONTROL)?.sequence ?? 0;
  vars.flowMasn = [original, masn];
  vars.lastSequence = sequence;
  reliable.retransmit(
    s,
    FLOW_CONTROL,
    octetsFrom("rx", vars.channel, "flowControl", sequence, hexOf(masn)),
    s.options.ownMasn ? ANY_MASN : undefined,
  );
});

export const noteHeartbeatSent = action("Note Sequence Number 0 as the last sent", (s) => noteSent(s, 0));

export const noteHeartbeatAckSent = action<"packet">("Note its Sequence Number as the last sent", (s) =>
  noteSent(s, sequenceOf(s)),
);

export const noteHeartbeatRepeated = action("Note Sequence Number 0 as the last resent", ({ vars }) => {
  vars.lastSequence = 0;
});

export const startCloseTimer = action("Start Close timer", (s) =>
  s.startTimer(CLOSE_TIMER, s.vars.channel.closeTimerMs),
);
