import {
  type Handler,
  hello,
  hexField,
  type Output,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { checkParameter, integerField } from "../bounds.js";
import { makeReply } from "../reply.js";
import type { Settings } from "../settings.js";
import type { ChannelState } from "../spacewire-r/tep.js";
import { Timers } from "../spacewire-r/timers.js";
import { sealed } from "../spacewire-r/wire.js";
import type { RddpCornerFault } from "./corner-faults.js";
import type { RddpFault } from "./faults.js";
import { type Message, type Protocol, pack, type Route, unpack } from "./wire.js";

export type RddpSettings = Settings<Record<string, readonly string[]>, RddpFault | RddpCornerFault>;

export function rddpHandler(
  machine: string,
  options: PlainOptions,
  create: (reset: Request) => RddpTep,
): Handler {
  let tep: RddpTep | undefined;
  return (request) => {
    if (request.in === "hello") return hello(machine, options);
    if (request.in === "reset") {
      for (const [name, value] of Object.entries(request)) checkParameter(options, name, value);
      tep = create(request);
      return tep.reply();
    }
    if (!tep) throw new Error("no reset yet");
    if (request.in === "wait" && options.profile?.clock === "none") throw new Error("there is no clock");
    tep.handle(request);
    return tep.reply();
  };
}

export abstract class RddpTep {
  protected state: ChannelState = "CLOSED";
  protected window: number;
  protected readonly largestWindow: number;
  protected readonly maxDataLength: number;
  protected readonly grddp: boolean;
  protected readonly jas: boolean;
  protected readonly hasUrgent: boolean;
  protected readonly timers: Timers;
  private readonly outgoing: Route;
  private readonly incoming: Route;
  private readonly out: Output[] = [];
  /** Packets whose place in a reply does not count; only the variant holds them back. */
  private readonly unordered: Output[] = [];

  constructor(
    protocol: Protocol,
    own: "tx" | "rx",
    protected readonly settings: RddpSettings,
    reset: Request,
  ) {
    this.grddp = protocol === "grddp";
    this.jas = !this.grddp && settings.with.has("jas");
    this.hasUrgent = !this.jas && !settings.without.has("urgent");
    const route = (from: string, to: string): Route => ({
      protocol,
      protocolId: integerField(reset, "protocolId", 0, 255),
      channel: integerField(reset, "channel", 0, this.grddp ? 255 : 0xffff),
      source: integerField(reset, `${from}Address`, 0, 255),
      destination: integerField(reset, `${to}Address`, 0, 255),
      prefix: !this.grddp && settings.with.has("prefix") ? hexField(reset, `${from}Prefix`) : "",
      reflectedCrc: settings.with.has("reflectedCrc"),
      channelExtension: this.jas ? integerField(reset, "channelExtension", 0, 0xffff) : undefined,
    });
    const peer = own === "tx" ? "rx" : "tx";
    this.outgoing = route(own, peer);
    this.incoming = route(peer, own);
    this.window = integerField(reset, "window", 1, this.jas ? 128 : 256);
    if (this.window & (this.window - 1)) throw new Error('"window" must be a power of 2');
    this.largestWindow = this.window;
    this.maxDataLength = integerField(reset, "maxDataLength", 1);
    this.timers = new Timers(settings.variant);
  }

  protected abstract onRequest(request: Request): void;
  protected abstract onMessage(received: Message): void;

  handle(request: Request): void {
    if (this.settings.without.has(String(request.in)))
      throw new Error(`the profile rules out "${request.in}"`);
    if (request.in === "packet") this.receive(hexField(request, "packet"));
    else if (request.in !== "wait") this.onRequest(request);
    this.timers.advance(request.in === "wait" ? integerField(request, "ms", 0) : 0);
  }

  reply(): Reply {
    return makeReply(
      [...this.out.splice(0), ...this.unordered.splice(0).reverse()],
      this.state,
      this.settings,
    );
  }

  private receive(hex: string): void {
    const isChecked = this.settings.readings.otherDestination === "discard";
    const route = isChecked
      ? this.incoming
      : { ...this.incoming, destination: Number.parseInt(hex.slice(0, 2), 16) };
    const seen = unpack(
      route,
      this.has("allOnesCrcUnchecked") && hex.endsWith("ffff") ? sealed(hex.slice(0, -4)) : hex,
    );
    if (!seen || this.state === "CLOSED") return;
    const length = seen.payload.length / 2;
    const carriesData = seen.kind === "data" || seen.kind === "urgent";
    const legalLength = carriesData ? length > 0 || !this.grddp : length === 0;
    const fromPeer = seen.source === this.incoming.source && seen.prefix === this.incoming.prefix;
    // Neither check is judged, so the variant makes neither.
    if (this.settings.variant || (legalLength && fromPeer)) this.onMessage(seen);
  }

  protected enter(state: ChannelState): void {
    if (state !== this.state) this.emit({ type: "channel", state });
    this.state = state;
  }

  protected emit(output: Output): void {
    this.out.push(output);
  }

  protected transmit(sent: Message, again = false): void {
    const held = this.settings.variant && (again || sent.kind !== "data");
    (held ? this.unordered : this.out).push({
      type: "packet",
      packet: this.inCase(pack(this.outgoing, sent)),
    });
  }

  protected inCase(hex: string): string {
    return this.settings.variant ? hex.toUpperCase() : hex;
  }

  protected has(fault: RddpFault | RddpCornerFault): boolean {
    return this.settings.faults.has(fault);
  }
}
