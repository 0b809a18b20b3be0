import {
  hasRetriesLeft,
  outstandingUnder,
  release,
  retransmit,
  stopAll,
  transmitReliably,
} from "../reliable/retransmission.js";
import type { ChannelInput, ChannelOutput, ChannelState, Retransmitting } from "../reliable/vocabulary.js";
import { vocabulary } from "../table/cells.js";
import type { Step } from "../table/step.js";
import type { Action, Condition, Timeout, Types } from "../table/table.js";
import {
  type ChannelParameters,
  type End,
  HEARTBEAT,
  HEARTBEAT_TIMER,
  octetsFrom,
  packetOf,
  validate,
} from "./channel.js";
import type { PacketType } from "./packet.js";

export interface TepVariables extends Retransmitting {
  readonly channel: ChannelParameters;
}

interface Tep extends Types {
  state: ChannelState;
  vars: TepVariables;
  input: ChannelInput | Timeout;
  output: ChannelOutput;
}

type OnPacket = Extract<ChannelInput, { type: "packet" }>;

/** The conditions and actions that both TEPs have. */
export interface Common<T extends Types> {
  is(kind: PacketType | "crcError" | "unexpected", name: string): Condition<T, OnPacket>;
  timerIs(timer: string, name: string): Condition<T, Timeout>;
  notify(state: ChannelState): Action<T>;
  readonly crcError: Condition<T, OnPacket>;
  readonly unexpected: Condition<T, OnPacket>;
  readonly heartbeat: Condition<T, OnPacket>;
  readonly heartbeatAck: Condition<T, OnPacket>;
  readonly numberedZero: Condition<T, OnPacket>;
  readonly notNumberedZero: Condition<T, OnPacket>;
  readonly takesNumber: Condition<T, OnPacket>;
  readonly retriesLeft: Condition<T, Timeout>;
  readonly retriesExhausted: Condition<T, Timeout>;
  readonly heartbeatOutstanding: Condition<T, OnPacket>;
  readonly heartbeatNotOutstanding: Condition<T, OnPacket>;
  readonly discard: Action<T>;
  readonly stopTimers: Action<T>;
  readonly retransmit: Action<T, Timeout>;
  readonly restartHeartbeatTimer: Action<T>;
  readonly sendHeartbeat: Action<T>;
  readonly sendHeartbeatAck: Action<T, OnPacket>;
  readonly releaseHeartbeat: Action<T>;
}

export function common<T extends Types & { vars: TepVariables }>(end: End): Common<T> {
  const { condition, not, action } = vocabulary<Tep>();
  const peer = end === "tx" ? "rx" : "tx";
  const retriesLeft = condition<"timeout">("Retry count not exhausted", (s) =>
    hasRetriesLeft(s, s.input.timer),
  );
  const heartbeatOutstanding = condition<"packet">(
    "For the outstanding Heartbeat Packet",
    (s) => outstandingUnder(s.vars, HEARTBEAT)?.sequence === packetOf(s.input.packet).sequence,
  );
  const is: Common<Tep>["is"] = (kind, name) =>
    condition<"packet">(name, (s) => validate(peer, s.vars.channel, s.input.packet) === kind);
  const numberedZero = condition<"packet">(
    "Sequence Number 0",
    (s) => packetOf(s.input.packet).sequence === 0,
  );
  const all: Common<Tep> = {
    is,
    crcError: is("crcError", "CRC error"),
    unexpected: is("unexpected", "Unexpected value in the Header"),
    heartbeat: is("heartbeat", "Heartbeat Packet"),
    heartbeatAck: is("heartbeatAck", "Heartbeat Ack"),
    numberedZero,
    notNumberedZero: not(numberedZero, "Sequence Number not 0"),
    // Another number may be taken for an unexpected value in the Header, or be echoed.
    takesNumber: condition<"packet">(
      "Sequence Number 0, or another that the TEP chooses to take",
      (s) => numberedZero.holds(s) || s.choose(2) === 0,
    ),
    timerIs: (timer, name) => condition<"timeout">(name, (s) => s.input.timer === timer),
    notify: (state) => action(`Notify ${state}`, (s) => s.emit({ type: "channel", state })),
    retriesLeft,
    retriesExhausted: not(retriesLeft, "Retry count exhausted"),
    heartbeatOutstanding,
    heartbeatNotOutstanding: not(heartbeatOutstanding, "For no outstanding packet"),
    discard: action("Discard", () => {}),
    stopTimers: action("Cancel all timers", stopAll),
    retransmit: action<"timeout">("Retransmit", (s) => retransmit(s, s.input.timer)),
    restartHeartbeatTimer: action("Restart Heartbeat timer", (s: Step<Tep>) => {
      const ms = end === "tx" ? s.vars.channel.txHeartbeatMs : s.vars.channel.rxHeartbeatMs;
      if (ms > 0) s.startTimer(HEARTBEAT_TIMER, ms);
    }),
    sendHeartbeat: action("Send Heartbeat Packet", (s) => {
      if (outstandingUnder(s.vars, HEARTBEAT))
        s.leaveUnjudged("the Heartbeat timer expires while a Heartbeat is outstanding");
      transmitReliably(s, {
        timer: HEARTBEAT,
        sequence: 0,
        data: octetsFrom(end, s.vars.channel, "heartbeat", 0),
      });
    }),
    sendHeartbeatAck: action<"packet">("Send Heartbeat Ack", (s) =>
      s.emit({
        type: "packet",
        packet: octetsFrom(end, s.vars.channel, "heartbeatAck", packetOf(s.input.packet).sequence),
      }),
    ),
    releaseHeartbeat: action("Cancel the Heartbeat Packet's timer", (s) => void release(s, HEARTBEAT)),
  };
  // Each TEP's own types only add to those that these were checked against.
  return all as unknown as Common<T>;
}
