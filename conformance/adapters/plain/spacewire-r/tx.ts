import { type Handler, hexField, type PlainOptions, type Request } from "../adapter.js";
import { integerField, limitOf } from "../bounds.js";
import { CUTS, cutUp } from "../cuts.js";
import { readSettings, type Settings } from "../settings.js";
import { mod256 } from "../telecommand/wire.js";
import { spwrTxCornerEntries } from "./corner-faults.js";
import { Crash, HEARTBEAT_TIMER, IDLE_TIMER, standalone, Tep, tepHandler } from "./tep.js";
import { type SpwrTxFault, spwrTxFaultEntries } from "./tx-faults.js";
import {
  CLOSE_COMMAND,
  CONTROL_ACK,
  DATA,
  DATA_ACK,
  type Envelope,
  FIRST,
  FLOW,
  HEARTBEAT,
  HEARTBEAT_ACK,
  LAST,
  OPEN_COMMAND,
  type Packet,
} from "./wire.js";

const txReadings = {
  masnInStaleAck: ["ignored", "recorded"],
  sendingLimit: ["window", "masn"],
  cut: CUTS,
} as const;

type AnyFault = SpwrTxFault | keyof typeof spwrTxCornerEntries;

const CONTROL_TIMER = "control";

interface Sdu {
  id: number;
  acksMissing: number;
}

interface Segment {
  sdu: Sdu;
  flags: number;
  payload: string;
  acknowledged: boolean;
}

export function createSpwrTx(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, txReadings, { ...spwrTxFaultEntries, ...spwrTxCornerEntries });
  const maxPending = limitOf(options, "maxPendingSdus");
  return tepHandler("spwr-tx", options, (reset) => new Transmitter(settings, reset, maxPending));
}

class Transmitter extends Tep<typeof txReadings, AnyFault> {
  private closeWanted = false;
  private freedTwice = false;
  private descriptorsLost = 0;
  /** Counted without wrapping; `sent[0]` has this number. */
  private windowStart = 1;
  private masn = 0;
  private sent: Segment[] = [];
  private waiting: Segment[] = [];
  private readonly unconfirmed = new Set<Sdu>();
  private readonly usedIds = new Set<number>();
  private readonly maxSduLength: number;
  private readonly maxDataLength: number;

  constructor(
    settings: Settings<typeof txReadings, AnyFault>,
    reset: Request,
    private readonly maxPending: number,
  ) {
    super(settings, reset, "tx");
    this.maxSduLength = integerField(reset, "maxSduLength", 1);
    this.maxDataLength = integerField(reset, "maxDataLength", 1, 0xffff);
  }

  protected onRequest(request: Request): void {
    if (request.in === "open") this.onOpen();
    else if (request.in === "close") this.onClose();
    else if (request.in === "send") this.onSend(integerField(request, "id", 1), hexField(request, "data"));
    else throw new Error(`unknown input "${request.in}"`);
  }

  private onOpen(): void {
    if (this.state !== "CLOSED") return;
    if (this.freedTwice) throw new Crash("the list of free buffers is corrupt");
    if (!this.has("closeWishSurvivesReopening")) this.closeWanted = false;
    this.enter("ENABLED");
    this.transmitUntilAcknowledged(CONTROL_TIMER, () => standalone(OPEN_COMMAND, 0));
  }

  private onClose(): void {
    if (this.state === "ENABLED") this.closeWanted = true;
    else if (this.state === "OPEN") this.startClosing();
    else if (this.state === "CLOSED" && this.has("closeInClosedSpoilsOpen")) this.freedTwice = true;
  }

  private onSend(id: number, data: string): void {
    if (this.usedIds.has(id)) throw new Error(`id ${id} was used before`);
    this.usedIds.add(id);
    const reasons: string[] = [];
    if (this.state !== "OPEN") reasons.push("notOpen");
    if (data.length / 2 > this.maxSduLength - (this.has("longestSduRejected") ? 1 : 0))
      reasons.push("tooLong");
    if (reasons.length > 0) {
      if (this.has("rejectedSduLeaks") && reasons.includes("tooLong")) this.descriptorsLost += 1;
      this.respond(id, "reject", reasons.at(this.settings.variant ? -1 : 0));
      return;
    }
    if (this.has("rejectedSduLeaks") && this.descriptorsLost >= 100)
      throw new Crash("no SDU descriptor is free");
    if (this.unconfirmed.size >= this.maxPending) throw new Error("more SDUs pending than maxPendingSdus");
    if (!this.settings.with.has("blockingSend")) this.respond(id, "accept");
    const size = this.maxDataLength * 2;
    const octets = this.has("sduOffsetWraps") ? "".padEnd(data.length, data.slice(0, 2 * 0x10000)) : data;
    const payloads = cutUp(this.settings.readings.cut, octets, this.maxDataLength);
    const count = payloads.length;
    const sdu: Sdu = { id, acksMissing: count };
    if (this.has("segmentCountInOneOctet")) sdu.acksMissing = mod256(count - 1) + 1;
    this.unconfirmed.add(sdu);
    for (const [index, payload] of payloads.entries()) {
      const unmarked = count > 1 && payload.length === size && this.has("fullLastSegmentUnmarked");
      const flags = (index === 0 ? FIRST : 0) | (index === count - 1 && !unmarked ? LAST : 0);
      this.waiting.push({ sdu, flags, payload, acknowledged: false });
    }
    this.sendWaiting();
  }

  protected onPacket({ type, sequence, payload }: Packet): void {
    const hasMasn = this.flowControl && (type === DATA_ACK || type === CONTROL_ACK || type === FLOW);
    if (this.has("ackWithoutMasnCrashes") && hasMasn && type === DATA_ACK && payload === "")
      throw new Crash("the MASN lies past the end of the packet");
    if (this.has("masnOfDiscardedPacketRecorded") && hasMasn && payload.length > 2)
      this.masn = Number.parseInt(payload.slice(0, 2), 16);
    if (payload.length !== (hasMasn ? 2 : 0)) return;
    const masn = hasMasn ? Number.parseInt(payload, 16) : 0;
    if (type === CONTROL_ACK && sequence === 0) this.onControlAck(masn);
    if (this.state !== "OPEN") return;
    if (type === DATA_ACK) {
      this.onDataAck(sequence, masn);
    } else if (type === FLOW && this.flowControl) {
      this.masn = masn;
      this.transmit(standalone(FLOW, sequence));
    } else if (type === HEARTBEAT && this.peerHeartbeatMs > 0) {
      this.transmit(standalone(HEARTBEAT_ACK, sequence));
    } else if (type === HEARTBEAT_ACK) {
      if (sequence === 0) this.timers.cancel(HEARTBEAT_TIMER);
      else if (this.has("heartbeatAckTakenForDataAck")) this.onDataAck(sequence, this.masn);
    }
    this.sendWaiting();
  }

  private onControlAck(masn: number): void {
    if (this.state === "CLOSING") {
      this.shutDown();
    } else if (this.state === "OPEN") {
      // 4.4.4.6 goes by the most recent Ack, while 4.4.4.5 discards this one.
      if (this.settings.variant) this.masn = masn;
    } else if (this.closeWanted) {
      this.closeWanted = false;
      if (this.settings.variant) this.enter("OPEN");
      this.startClosing();
    } else {
      if (!this.has("openTimerLeftRunning")) this.timers.cancel(CONTROL_TIMER);
      if (!this.has("numberingSurvivesReopening")) this.windowStart = 1;
      this.masn = masn;
      this.enter("OPEN");
      this.startIdleTimer();
    }
  }

  private onDataAck(sequence: number, masn: number): void {
    const ignored = sequence === 0 && this.has("dataAckZeroIgnored");
    const segment = ignored ? undefined : this.sent[mod256(sequence - this.windowStart)];
    if (!segment || segment.acknowledged) {
      if (this.settings.readings.masnInStaleAck === "recorded") this.masn = masn;
      if (segment && this.has("repeatedAckCounted")) this.countAck(segment.sdu);
      return;
    }
    this.masn = this.has("masnNeverLowered") && mod256(masn - this.masn) > 128 ? this.masn : masn;
    segment.acknowledged = true;
    this.timers.cancel(`data ${sequence}`);
    this.countAck(segment.sdu);
    while (this.sent[0]?.acknowledged) {
      this.sent.shift();
      this.windowStart += 1;
      if (this.has("windowAdvancesByOne")) break;
    }
  }

  private countAck(sdu: Sdu): void {
    sdu.acksMissing -= 1;
    if (sdu.acksMissing === 0) this.settle(sdu, "confirm");
  }

  private sendWaiting(): void {
    while (this.maySend()) {
      const segment = this.waiting.shift();
      if (!segment) return;
      const sequence = mod256(this.windowStart + this.sent.length);
      this.sent.push(segment);
      this.transmitUntilAcknowledged(
        `data ${sequence}`,
        () => ({ type: DATA, flags: segment.flags, sequence, payload: segment.payload }),
        () => {
          this.settle(segment.sdu, "failure");
          this.shutDown();
        },
      );
    }
  }

  private maySend(): boolean {
    const goesByMasn = this.flowControl && this.settings.readings.sendingLimit === "masn";
    if (!goesByMasn && this.sent.length >= Math.min(this.window, this.has("windowCappedAt127") ? 127 : 128))
      return false;
    if (!this.flowControl) return true;
    const previous = mod256(this.windowStart + this.sent.length - 1);
    if (this.has("masnComparedWithoutWrap") && mod256(previous + 1) > this.masn) return false;
    const room = mod256(this.masn - previous);
    return room >= 1 && room <= this.window;
  }

  private startClosing(): void {
    this.stopTraffic();
    if (!this.settings.variant) this.failUnconfirmed();
    this.enter("CLOSING");
    this.transmitUntilAcknowledged(CONTROL_TIMER, () => standalone(CLOSE_COMMAND, 0));
  }

  protected shutDown(): void {
    this.stopTraffic();
    // These failures are optional: the variant gives them late after a Close, and otherwise never.
    if (!this.settings.variant || this.state === "CLOSING") this.failUnconfirmed();
    this.unconfirmed.clear();
    this.enter("CLOSED");
  }

  private stopTraffic(): void {
    this.timers.cancelAll(
      (name) =>
        this.state === "OPEN" &&
        (name === IDLE_TIMER
          ? this.has("idleTimerSurvivesClose")
          : name.startsWith("data") &&
            (this.has("dataTimerSurvivesClose") ||
              (this.has("heartbeatFailureLeavesTimers") && this.heartbeatFailed))),
    );
    if (this.has("heartbeatFailureLeavesTimers")) this.heartbeatFailed = false;
    this.sent = [];
    if (!this.has("queueSurvivesReopening")) this.waiting = [];
  }

  private failUnconfirmed(): void {
    for (const sdu of this.unconfirmed) this.settle(sdu, "failure");
  }

  private settle(sdu: Sdu, result: "confirm" | "failure"): void {
    if (this.unconfirmed.delete(sdu)) this.respond(sdu.id, result);
  }

  private respond(id: number, result: string, reason?: string): void {
    const { without } = this.settings;
    if (without.has(result) || (reason && without.has(reason))) return;
    this.emit(reason ? { type: "response", id, result, reason } : { type: "response", id, result });
  }

  protected overlook(seen: Envelope, expected: Envelope): void {
    if (this.has("channelHighOctetUnchecked"))
      seen.channel = (expected.channel & 0xff00) | (seen.channel & 0xff);
  }

  protected retryLimit(type: number): number {
    if (type === HEARTBEAT && this.has("heartbeatRetriedForever")) return Infinity;
    return this.maxRetries + (type === CLOSE_COMMAND && this.has("closeRetriedOnceMore") ? 1 : 0);
  }

  protected restartsIdleTimer(type: number, again: boolean): boolean {
    if (type === FLOW && this.has("flowAckLeavesIdleTimer")) return false;
    return !(again && type === HEARTBEAT);
  }
}
