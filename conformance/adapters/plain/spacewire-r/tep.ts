import {
  booleanField,
  type Handler,
  hello,
  hexField,
  type Output,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { checkParameter, integerField } from "../bounds.js";
import { spansWrap, WRAP_32_BIT_MS } from "../clock-wraps.js";
import { makeReply } from "../reply.js";
import type { Settings } from "../settings.js";
import type { SpwrCornerFault } from "./corner-faults.js";
import { Timers } from "./timers.js";
import {
  CLOSE_COMMAND,
  DATA,
  decode,
  type Envelope,
  encode,
  HEARTBEAT,
  OPEN_COMMAND,
  type Packet,
  WHOLE,
  withOctetChanged,
} from "./wire.js";

export type ChannelState = "CLOSED" | "ENABLED" | "OPEN" | "CLOSING";

type Choices = Record<string, readonly string[]>;

export const IDLE_TIMER = "idle";
export const HEARTBEAT_TIMER = "heartbeat";

/** A seeded crash, which unlike a broken contract is part of the behaviour under test. */
export class Crash extends Error {}

export function standalone(type: number, sequence: number, payload = ""): Packet {
  return { type, flags: WHOLE, sequence, payload };
}

export function tepHandler<C extends Choices, F extends string>(
  machine: string,
  options: PlainOptions,
  create: (reset: Request) => Tep<C, F>,
): Handler {
  let tep: Tep<C, F> | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") return hello(machine, options);
    if (request.in === "reset") {
      for (const [name, value] of Object.entries(request)) checkParameter(options, name, value);
      tep = create(request);
      return tep.reply();
    }
    if (!tep) throw new Error("no reset yet");
    if (request.in === "wait" && options.profile?.clock === "none") throw new Error("there is no clock");
    try {
      tep.handle(request);
    } catch (error) {
      if (error instanceof Crash) return { error: error.message };
      throw error;
    }
    return tep.reply();
  };
}

/** What 4.4 and 4.5 say alike: validation, retransmission and heartbeat. */
export abstract class Tep<C extends Choices, F extends string> {
  protected state: ChannelState = "CLOSED";
  protected lastSequenceSent = 0;
  protected heartbeatFailed = false;
  protected readonly timers: Timers;
  protected readonly window: number;
  protected readonly flowControl: boolean;
  protected readonly maxRetries: number;
  protected readonly ownHeartbeatMs: number;
  protected readonly peerHeartbeatMs: number;
  private readonly transmitTimerMs: number;
  private readonly controlTimerMs: number;
  private readonly outgoing: Envelope;
  private readonly incoming: Envelope;
  private out: Output[] = [];
  /** Packets whose place in a reply does not count; only the variant holds them back. */
  private unordered: Output[] = [];

  constructor(
    protected readonly settings: Settings<C, F | SpwrCornerFault>,
    reset: Request,
    own: "tx" | "rx",
  ) {
    const peer = own === "tx" ? "rx" : "tx";
    const optional = (feature: string, key: string): string =>
      settings.with.has(feature) ? hexField(reset, key) : "";
    const envelope = (from: string, to: string): Envelope => {
      const prefix = optional("prefix", `${from}Prefix`);
      if (prefix.length > 30) throw new Error("a prefix of over 15 octets breaks 4.2.3.9.1");
      return {
        destination: integerField(reset, `${to}Address`, 0, 255),
        protocolId: integerField(reset, "protocolId", 0, 255),
        version: 1,
        channel: integerField(reset, "channel", 0, 0xffff),
        prefix,
        source: integerField(reset, `${from}Address`, 0, 255),
        secondaryHeader: optional("secondaryHeader", "secondaryHeader"),
      };
    };
    this.outgoing = envelope(own, peer);
    this.incoming = envelope(peer, own);
    this.timers = new Timers(settings.variant);
    this.window = integerField(reset, "window", 1, 128);
    this.flowControl = booleanField(reset, "flowControl");
    this.maxRetries = integerField(reset, "maxRetries", 0);
    this.transmitTimerMs = integerField(reset, "transmitTimerMs", 1);
    this.controlTimerMs = integerField(
      reset,
      settings.with.has("controlTimer") ? "controlTimerMs" : "transmitTimerMs",
      1,
    );
    this.ownHeartbeatMs = integerField(reset, `${own}HeartbeatMs`, 0);
    this.peerHeartbeatMs = integerField(reset, `${peer}HeartbeatMs`, 0);
  }

  protected abstract onRequest(request: Request): void;
  protected abstract onPacket(packet: Packet): void;
  protected abstract shutDown(): void;
  /** Where a seeded fault makes an unexpected header look right. */
  protected abstract overlook(seen: Envelope, expected: Envelope): void;
  protected abstract retryLimit(type: number): number;
  protected abstract restartsIdleTimer(type: number, again: boolean): boolean;

  handle(request: Request): void {
    if (this.settings.without.has(String(request.in)))
      throw new Error(`the profile rules out "${request.in}"`);
    if (request.in === "packet") this.receive(hexField(request, "packet"));
    else if (request.in !== "wait") this.onRequest(request);
    this.timers.advance(request.in === "wait" ? integerField(request, "ms", 0) : 0);
  }

  reply(): Reply {
    const out = [...this.out.splice(0), ...this.unordered.splice(0).reverse()];
    return makeReply(out, this.state, this.settings);
  }

  private receive(arrived: string): void {
    if (this.has("zeroCrcRefused") && arrived.endsWith("0000")) return;
    let hex = arrived;
    if (this.has("secondaryHeaderFlagIgnored")) hex = withOctetChanged(hex, 2, (value) => value & ~0x20);
    if (this.has("spareBitsUnchecked")) hex = withOctetChanged(hex, 8, (value) => value & 0x0f);
    const expected = this.incoming;
    const seen = decode(hex, expected.secondaryHeader.length / 2);
    if (!seen || this.state === "CLOSED") return;
    this.overlook(seen, expected);
    if (seen.destination !== expected.destination || seen.source !== expected.source) return;
    if (seen.protocolId !== expected.protocolId || seen.version !== expected.version) return;
    if (seen.channel !== expected.channel) return;
    if (seen.type !== DATA && seen.flags !== WHOLE) return;
    // An undeclared prefix or Secondary Header is not judged, so each side checks only one of them.
    const checked = this.settings.variant ? "secondaryHeader" : "prefix";
    if (seen[checked] === expected[checked]) this.onPacket(seen);
  }

  protected enter(state: ChannelState): void {
    this.state = state;
    this.emit({ type: "channel", state });
  }

  protected emit(output: Output): void {
    this.out.push(output);
  }

  protected transmit(packet: Packet, again = false): void {
    const output: Output = { type: "packet", packet: this.inCase(encode(this.outgoing, packet)) };
    if (this.settings.variant && (again || packet.type !== DATA)) this.unordered.push(output);
    else this.emit(output);
    this.lastSequenceSent = packet.sequence;
    if (this.state === "OPEN" && this.restartsIdleTimer(packet.type, again)) this.startIdleTimer();
  }

  /** 4.4.4.5 and 4.5.3.7. The packet is outstanding for as long as `timer` runs. */
  protected transmitUntilAcknowledged(
    timer: string,
    build: (again: boolean) => Packet,
    giveUp = (): void => this.shutDown(),
  ): void {
    const attempt = (retries: number): void => {
      const packet = build(retries > 0);
      const isCommand = packet.type === OPEN_COMMAND || packet.type === CLOSE_COMMAND;
      const ms = isCommand ? this.controlTimerMs : this.transmitTimerMs;
      this.timers.start(timer, ms, () => {
        // As in the state table, a timer that was left running does harm only once the channel is open again.
        if (this.has("heartbeatFailureLeavesTimers") && packet.type === DATA && this.state !== "OPEN") return;
        if (this.has("heartbeatFailureLeavesTimers") && packet.type === HEARTBEAT)
          this.heartbeatFailed = retries >= this.maxRetries;
        if ((this.has("retryCountInFourBits") ? retries & 0x0f : retries) < this.retryLimit(packet.type))
          attempt(retries + 1);
        else giveUp();
      });
      if (this.has("timerLostAtClockWrap") && spansWrap(this.timers.now, ms, WRAP_32_BIT_MS))
        this.timers.cancel(timer);
      this.transmit(packet, retries > 0);
    };
    attempt(0);
  }

  protected startIdleTimer(): void {
    if (this.ownHeartbeatMs === 0) return;
    if (this.has("heartbeatTimeSigned") && this.ownHeartbeatMs > 0x7fff) return;
    this.timers.start(IDLE_TIMER, this.ownHeartbeatMs, () => {
      const heartbeat = standalone(HEARTBEAT, 0);
      if (!this.timers.isRunning(HEARTBEAT_TIMER))
        this.transmitUntilAcknowledged(HEARTBEAT_TIMER, () => heartbeat);
      else if (this.settings.variant) this.transmit(heartbeat);
      else this.startIdleTimer();
    });
  }

  protected inCase(hex: string): string {
    return this.settings.variant ? hex.toUpperCase() : hex;
  }

  protected has(fault: F | SpwrCornerFault): boolean {
    return this.settings.faults.has(fault);
  }
}
