import { hexField, numberField, type Request } from "../adapter.js";
import { integerField } from "../bounds.js";
import { spansWrap, WRAP_32_BIT_US } from "../clock-wraps.js";
import { CUTS, cutUp } from "../cuts.js";
import { FIRST, LAST } from "../spacewire-r/wire.js";
import { mod256 } from "../telecommand/wire.js";
import { type RddpSettings, RddpTep } from "./tep.js";
import { type Message, message, type Protocol } from "./wire.js";

const CONTROL_TIMER = "control";

interface Sdu {
  id: number;
  started: boolean;
  unacknowledged: number;
}

interface Segment {
  sdu: Sdu;
  flags: number;
  payload: string;
}

export class RddpTransmitter extends RddpTep {
  private nextSequence = 1;
  private queue: Segment[] = [];
  /** Everything sent from the start of the window on. */
  private sent: (Segment & { sequence: number; acknowledged: boolean })[] = [];
  private readonly unconfirmed = new Set<Sdu>();
  /** GRDDP 7.5.11: a packet is out of retries, but other timers still run. */
  private resetDue = false;
  private buffersLost = 0;
  private openings = 0;
  private readonly transmitTimerMs: number;
  private readonly controlTimerMs: number;
  private readonly maxRetries: number;
  private readonly maxSduLength: number;

  constructor(
    protocol: Protocol,
    settings: RddpSettings,
    reset: Request,
    private readonly maxPendingSdus: number,
  ) {
    super(protocol, "tx", settings, reset);
    this.transmitTimerMs = integerField(reset, "transmitTimerMs", 1);
    this.controlTimerMs = integerField(
      reset,
      settings.with.has("controlTimer") ? "controlTimerMs" : "transmitTimerMs",
      1,
    );
    this.maxRetries = integerField(reset, "maxRetries", 0);
    this.maxSduLength = this.grddp ? this.maxDataLength : integerField(reset, "maxSduLength", 1);
  }

  protected onRequest(request: Request): void {
    if (request.in === "open") {
      if (this.has("openingCountOverflows") && this.state === "CLOSED" && ++this.openings > 127)
        throw new Error("the count of openings is out of range");
      if (this.state === "CLOSED") this.sendReset();
      else if (this.settings.readings.secondOpen === "restart") this.restart();
    } else if (request.in === "close" && !this.grddp) {
      if (this.state === "ENABLED" || this.state === "OPEN") this.sendClose();
    } else if (request.in === "send") {
      this.onSend(numberField(request, "id"), this.dataOf(request, this.maxSduLength));
    } else if (request.in === "urgent" && this.hasUrgent) {
      const data = this.dataOf(request, this.maxDataLength);
      if (this.state === "OPEN") this.transmit(message("urgent", this.settings.variant ? 0xa5 : 0, data));
    } else {
      throw new Error(`unknown input "${request.in}"`);
    }
  }

  private restart(): void {
    this.timers.cancelAll(() => this.has("dataTimerSurvivesClose"));
    this.abandon(false);
    this.sendReset();
  }

  private dataOf(request: Request, maxLength: number): string {
    if (this.state === "ENABLED") throw new Error(`"${request.in}" must not come in ENABLED`);
    const data = hexField(request, "data");
    if (data.length > 2 * maxLength) throw new Error(`"data" must be at most ${maxLength} octets`);
    return data;
  }

  private onSend(id: number, data: string): void {
    if (this.state !== "OPEN") {
      this.respond(id, "reject");
      return;
    }
    if (this.unconfirmed.size >= this.maxPendingSdus) throw new Error("maxPendingSdus is exceeded");
    const payloads = cutUp(
      CUTS.find((cut) => cut === this.settings.readings.cut) ?? "full",
      data,
      this.maxDataLength,
    );
    const count = payloads.length;
    const sdu = { id, started: false, unacknowledged: count };
    for (const [index, payload] of payloads.entries()) {
      const flags = (index === 0 ? FIRST : 0) | (index === count - 1 ? LAST : 0);
      this.queue.push({ sdu, flags, payload });
    }
    this.unconfirmed.add(sdu);
    this.respond(id, "accept");
    this.fillWindow();
  }

  protected onMessage({ kind, sequence, window }: Message): void {
    // Under appendix A the header tells the Ack of an OPEN/RESET from any other with number 0.
    if (kind !== "ack" || (this.jas && (window !== undefined) !== (this.state === "ENABLED"))) return;
    if (this.state === "OPEN") {
      this.onDataAck(sequence);
    } else if (sequence === 0) {
      this.timers.cancel(CONTROL_TIMER);
      this.enter(this.state === "ENABLED" ? "OPEN" : "CLOSED");
      this.nextSequence = 1;
      this.window = Math.min(this.largestWindow, window ?? Infinity);
      this.fillWindow();
    }
  }

  private onDataAck(sequence: number): void {
    const segment = this.sent.find((entry) => entry.sequence === sequence);
    if (!segment || segment.acknowledged) return;
    segment.acknowledged = true;
    if (!this.has("ackLeavesTimer")) this.timers.cancel(`data ${sequence}`);
    const { sdu, flags } = segment;
    sdu.unacknowledged -= 1;
    const complete = this.has("confirmedByLastSegment") ? flags & LAST : sdu.unacknowledged === 0;
    if (complete && this.unconfirmed.delete(sdu)) this.respond(sdu.id, "confirm");
    while (this.sent[0]?.acknowledged) this.sent.shift();
    if (this.resetDue) this.resetWhenQuiet();
    else this.fillWindow();
  }

  private fillWindow(): void {
    const room = this.window + (this.has("windowOneTooWide") ? 1 : 0) - this.sent.length;
    if (this.state !== "OPEN" || this.resetDue) return;
    if (this.has("resetLeaksBuffer") && this.buffersLost >= 32) return;
    for (const segment of this.queue.splice(0, room)) {
      const sequence = this.nextSequence;
      this.nextSequence = sequence === 255 && this.has("numberZeroSkipped") ? 1 : mod256(sequence + 1);
      segment.sdu.started = true;
      this.sent.push({ ...segment, sequence, acknowledged: false });
      const data = message("data", sequence, segment.payload, segment.flags);
      const limit = this.maxRetries - (this.has("dataRetriedOnceLess") ? 1 : 0);
      this.transmitWithRetries(`data ${sequence}`, data, limit, () => {
        this.resetDue = true;
        this.resetWhenQuiet();
      });
    }
  }

  private transmitWithRetries(timer: string, sent: Message, limit: number, giveUp: () => void): void {
    const attempt = (retries: number): void => {
      this.transmit(sent, retries > 0);
      let ms = timer === CONTROL_TIMER ? this.controlTimerMs : this.transmitTimerMs;
      if (
        this.has("microsecondClockWraps") &&
        sent.kind === "data" &&
        spansWrap(this.timers.now, ms, WRAP_32_BIT_US)
      )
        ms = 1;
      this.timers.start(timer, ms, () => {
        // Whether to go on retrying while a Reset is due is not judged.
        if (retries < limit && (!this.resetDue || this.settings.variant)) attempt(retries + 1);
        else giveUp();
      });
    };
    attempt(0);
  }

  private resetWhenQuiet(): void {
    if (this.grddp && this.sent.some(({ sequence }) => this.timers.isRunning(`data ${sequence}`))) return;
    this.timers.cancelAll(() => false);
    if (this.has("resetLeaksBuffer")) this.buffersLost += 1;
    // What becomes of SDUs that are still queued is not judged.
    this.abandon(this.settings.variant);
    if (this.grddp) this.emit({ type: "resetReport" });
    this.sendReset();
  }

  private sendReset(): void {
    this.enter("ENABLED");
    const reset = { ...message("reset", 0), window: this.jas ? this.largestWindow : undefined };
    const endless = this.grddp
      ? !this.has("resetRetriesLimited")
      : this.settings.readings.openRetries === "reset";
    this.transmitWithRetries(CONTROL_TIMER, reset, endless ? Infinity : this.maxRetries, () => {
      this.abandon(false);
      this.enter("CLOSED");
    });
  }

  private sendClose(): void {
    this.timers.cancelAll(() => this.has("dataTimerSurvivesClose"));
    this.abandon(false);
    this.enter("CLOSING");
    this.transmitWithRetries(CONTROL_TIMER, message("close", 0), this.maxRetries, () => this.enter("CLOSED"));
  }

  private abandon(keepUnstarted: boolean): void {
    for (const sdu of this.unconfirmed) {
      if (keepUnstarted && !sdu.started) continue;
      this.unconfirmed.delete(sdu);
      this.respond(sdu.id, "failure");
    }
    this.queue = this.queue.filter(({ sdu }) => this.unconfirmed.has(sdu));
    this.sent = [];
    this.resetDue = false;
  }

  private respond(id: number, result: "accept" | "reject" | "confirm" | "failure"): void {
    const { variant, without } = this.settings;
    if (without.has(result) || (variant && (result === "reject" || result === "failure"))) return;
    this.emit({ type: "response", id, result });
  }
}
