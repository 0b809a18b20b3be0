import type { Request } from "../adapter.js";
import { integerField } from "../bounds.js";
import { spansWrap, WRAP_31_BIT_MS } from "../clock-wraps.js";
import { FIRST, LAST } from "../spacewire-r/wire.js";
import { mod256 } from "../telecommand/wire.js";
import { type RddpSettings, RddpTep } from "./tep.js";
import { type Message, message, type Protocol } from "./wire.js";

const CLOSE_TIMER = "close";

export class RddpReceiver extends RddpTep {
  private windowStart = 1;
  private assembly = "";
  private readonly held = new Map<number, Message>();
  private readonly closeTimerMs: number;

  constructor(protocol: Protocol, settings: RddpSettings, reset: Request) {
    super(protocol, "rx", settings, reset);
    this.closeTimerMs = this.grddp ? 0 : integerField(reset, "closeTimerMs", 0);
  }

  protected onRequest(request: Request): void {
    if (request.in !== "open") throw new Error(`unknown input "${request.in}"`);
    if (this.state !== "CLOSED" && this.settings.readings.secondOpen === "ignore") return;
    this.timers.cancel(CLOSE_TIMER);
    this.enter("ENABLED");
  }

  protected onMessage(received: Message): void {
    const { kind, sequence } = received;
    if (kind === "data") {
      this.onData(received);
    } else if (kind === "urgent") {
      if (this.hasUrgent && (this.state === "OPEN" || this.settings.variant))
        this.emit({ type: "urgent", data: this.inCase(received.payload) });
    } else if (kind === "reset") {
      if (sequence === 0 || this.has("resetNumberUnchecked")) this.onReset(received);
    } else if (kind === "close" && sequence === 0) {
      this.onClose();
    }
  }

  private onReset({ window, sequence }: Message): void {
    if (this.state === "CLOSING" && this.settings.readings.openInClosing === "discard") return;
    if (this.grddp || this.state === "OPEN") this.emit({ type: "resetReport" });
    this.timers.cancel(CLOSE_TIMER);
    this.windowStart = 1;
    if (!this.has("heldDataSurvivesReset")) this.held.clear();
    if (!this.has("partialSduSurvivesReset")) this.assembly = "";
    this.window = Math.min(this.largestWindow, window ?? Infinity);
    if (this.jas && this.settings.readings.window !== "largest")
      this.window = this.settings.readings.window === "half" ? Math.ceil(this.window / 2) : 1;
    this.enter("OPEN");
    this.transmit({ ...message("ack", sequence), window: this.jas ? this.window : undefined });
  }

  private onClose(): void {
    if (this.state === "CLOSING" && this.has("repeatedCloseUnanswered")) return;
    if (this.state !== "CLOSING" || this.settings.readings.repeatedClose === "restart")
      this.timers.start(CLOSE_TIMER, this.closeTimerMs, () => this.enter("CLOSED"));
    if (
      this.has("closeTimerLostAtClockWrap") &&
      this.state !== "CLOSING" &&
      spansWrap(this.timers.now, this.closeTimerMs, WRAP_31_BIT_MS)
    )
      this.timers.cancel(CLOSE_TIMER);
    this.enter("CLOSING");
    this.transmit(message("ack", 0));
  }

  private onData(data: Message): void {
    const inWindow = this.isInWindow(data.sequence);
    const isOpen = this.state === "OPEN";
    if (this.has("emptyDataCrashes") && isOpen && data.payload === "")
      throw new Error("cannot allocate a buffer of 0 octets");
    if (this.has("longPayloadCrashes") && isOpen && data.payload.length > 2 * this.maxDataLength)
      throw new Error("the payload overran its buffer");
    if (this.has("strayDataReplacesHeldData") && !inWindow) {
      const slot = mod256(this.windowStart + (mod256(data.sequence - this.windowStart) % this.window));
      if (this.held.has(slot)) this.held.set(slot, data);
    }
    // GRDDP 7.4.9 and JAS RDDP 5.5.7 say opposite things about Data outside the window.
    const due = inWindow || (this.grddp && !this.has("strayDataUnacknowledged"));
    if (due && (isOpen || this.settings.variant)) this.transmit(message("ack", data.sequence));
    if (!isOpen || !inWindow) return;
    if (!this.held.has(data.sequence)) this.held.set(data.sequence, data);
    for (let next = this.held.get(this.windowStart); next; next = this.held.get(this.windowStart)) {
      this.held.delete(this.windowStart);
      this.windowStart = mod256(this.windowStart + 1);
      this.assemble(next);
    }
  }

  private isInWindow(sequence: number): boolean {
    if (this.has("windowWithoutWrap") && sequence < this.windowStart) return false;
    return mod256(sequence - this.windowStart) < this.window + (this.has("windowOneTooWide") ? 1 : 0);
  }

  private assemble({ flags, payload }: Message): void {
    // The standard is silent on a first segment that interrupts an SDU.
    if (flags & FIRST && !this.has("partialSduSurvivesReset")) this.assembly = "";
    this.assembly += payload;
    if (flags & LAST) {
      this.emit({ type: "deliver", data: this.inCase(this.assembly) });
      this.assembly = "";
    }
  }
}
