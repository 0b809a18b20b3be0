import type { Handler, PlainOptions, Request } from "../adapter.js";
import { integerField } from "../bounds.js";
import { readSettings, type Settings } from "../settings.js";
import { mod256 } from "../telecommand/wire.js";
import { spwrRxCornerEntries } from "./corner-faults.js";
import { type SpwrRxFault, spwrRxFaultEntries } from "./rx-faults.js";
import { Crash, HEARTBEAT_TIMER, standalone, Tep, tepHandler } from "./tep.js";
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
  MIDDLE,
  OPEN_COMMAND,
  octet,
  type Packet,
} from "./wire.js";

const rxReadings = {
  flowRetransmission: ["original", "current"],
  closeInEnabled: ["ignore", "close"],
  badOpenInEnabled: ["close", "ignore"],
  badCloseInEnabled: ["close", "ignore"],
  badOpenInClosing: ["close", "ignore"],
  badCloseInClosing: ["close", "ignore"],
  lowestMasn: ["belowWindow", "windowStart"],
  // No reading of the suite's: without `credit`, whether room is found at once or when the application gets round to it.
  application: ["prompt", "slow"],
} as const;

/** It shows only with an application that reads when told to, and so is not in the catalogue. */
const readFaults = { closeDropsUnread: true };

type AnyFault = SpwrRxFault | keyof typeof spwrRxCornerEntries | keyof typeof readFaults;

const READ_TIMER = "read";
const READ_MS = 50;
const FLOW_TIMER = "flow";
const CLOSE_TIMER = "close";

export function createSpwrRx(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, rxReadings, {
    ...spwrRxFaultEntries,
    ...spwrRxCornerEntries,
    ...readFaults,
  });
  return tepHandler("spwr-rx", options, (reset) => new Receiver(settings, reset));
}

/** Window, credit and MASN are counted without wrapping, and cut to an octet on the wire. */
class Receiver extends Tep<typeof rxReadings, AnyFault> {
  private windowStart = 1;
  private granted = 0;
  private openingMasn = 0;
  private announcedMasn = 0;
  private lastFlow = { sequence: 0, masn: 0 };
  private dataSeen = false;
  private buffersLost = 0;
  private assembly = "";
  private unread: string[] = [];
  private readonly held = new Map<number, Packet>();
  private readonly closeTimerMs: number;
  private readonly initialCredit: number;

  constructor(settings: Settings<typeof rxReadings, AnyFault>, reset: Request) {
    super(settings, reset, "rx");
    this.closeTimerMs = integerField(reset, "closeTimerMs", 0);
    this.initialCredit = settings.without.has("credit") ? 0 : integerField(reset, "credit", 0);
  }

  protected onRequest(request: Request): void {
    if (request.in === "open") {
      if (this.state === "CLOSED") this.enter("ENABLED");
    } else if (request.in === "credit") {
      if (this.state !== "OPEN" || !this.flowControl) throw new Error("credit needs OPEN and flow control");
      const packets = integerField(request, "packets", 0);
      this.granted += this.has("creditInOneOctet") ? mod256(packets) : packets;
      this.announce(false);
    } else if (request.in === "read" && this.settings.with.has("read")) {
      this.deliverUnread();
    } else if (request.in !== "close") {
      throw new Error(`unknown input "${request.in}"`);
    }
  }

  protected onPacket(packet: Packet): void {
    const { type, sequence } = packet;
    if (type !== DATA && packet.payload !== "") return;
    if (type === OPEN_COMMAND || type === CLOSE_COMMAND) {
      const isOpen = type === OPEN_COMMAND;
      if (sequence !== 0 && !(isOpen && this.has("openNumberUnchecked"))) this.onMisnumbered(isOpen);
      else if (isOpen) this.onOpenCommand(sequence);
      else this.onCloseCommand();
    } else if (this.state === "OPEN") {
      if (type === DATA) this.onData(packet);
      else if (type === FLOW) this.onFlowAck(sequence);
      else if (type === HEARTBEAT_ACK && sequence === 0) this.timers.cancel(HEARTBEAT_TIMER);
      else if (type === HEARTBEAT && this.peerHeartbeatMs > 0) this.onHeartbeat(sequence);
    }
  }

  private onHeartbeat(sequence: number): void {
    if (this.has("heartbeatCrashes")) throw new Crash("no handler is set for a Heartbeat Packet");
    this.transmit(standalone(HEARTBEAT_ACK, this.has("heartbeatAckAlwaysZero") ? 0 : sequence));
  }

  private onMisnumbered(isOpen: boolean): void {
    const { readings } = this.settings;
    const inEnabled = isOpen ? readings.badOpenInEnabled : readings.badCloseInEnabled;
    const inClosing = isOpen ? readings.badOpenInClosing : readings.badCloseInClosing;
    if (this.state === "OPEN" || (this.state === "ENABLED" ? inEnabled : inClosing) === "close")
      this.shutDown();
  }

  private onOpenCommand(sequence: number): void {
    if (this.state === "ENABLED") {
      this.windowStart = 1;
      this.granted = Math.max(this.initialCredit, this.has("creditSurvivesReopening") ? this.granted : 0);
      if (this.isSlow) this.granted = this.window;
      if (!this.has("dataSeenSurvivesReopening")) this.dataSeen = false;
      if (this.has("reopeningLeaksHeldData") && this.held.size > 0) this.buffersLost += 1;
      if (!this.has("heldDataSurvivesReopening")) this.held.clear();
      if (!this.has("partialSduSurvivesReopening")) this.assembly = "";
      this.openingMasn = this.masn();
      this.enter("OPEN");
      this.acknowledge(CONTROL_ACK, sequence);
    } else if (this.state === "OPEN") {
      if (this.dataSeen) this.shutDown();
      else this.onRepeatedOpen(sequence);
    }
  }

  private onRepeatedOpen(sequence: number): void {
    if (this.has("repeatedOpenCrashes")) throw new Crash("the channel is open already");
    // This MASN is not judged, but a value that has yet to be announced must not be lost.
    const replay = this.settings.variant && this.announcedMasn === this.masn();
    if (replay) this.transmit(standalone(CONTROL_ACK, sequence, this.masnField(this.openingMasn)));
    else this.acknowledge(CONTROL_ACK, sequence);
  }

  private onCloseCommand(): void {
    if (this.state === "ENABLED" && this.settings.readings.closeInEnabled === "ignore") return;
    const repeated = this.state === "CLOSING";
    if (repeated && this.has("repeatedCloseUnanswered")) return;
    if (!repeated) {
      this.timers.cancelAll((name) => name === FLOW_TIMER && this.has("flowTimerSurvivesClose"));
      if (this.has("closeDropsUnread")) this.unread = [];
      this.enter("CLOSING");
    }
    const closeMs = this.closeTimerMs + (this.has("closeTimerLate") ? 100 : 0);
    if (!repeated || this.has("repeatedCloseRestartsTimer"))
      this.timers.start(CLOSE_TIMER, closeMs, () => this.shutDown());
    // 4.5.3.5, note 2: any MASN will do.
    this.transmit(standalone(CONTROL_ACK, 0, this.masnField(this.settings.variant ? 0xa5 : this.masn())));
  }

  private onData(packet: Packet): void {
    if (this.settings.variant) this.dataSeen = true;
    const ahead = mod256(packet.sequence - this.windowStart);
    const position = this.windowStart + ahead;
    if (ahead < this.window) {
      if (this.flowControl && position > this.masn() + (this.has("dataPastMasnAccepted") ? 1 : 0)) return;
      if (this.has("reopeningLeaksHeldData") && ahead > 0 && this.buffersLost >= 64) return;
      this.dataSeen = true;
      if (!this.held.has(position) || this.has("duplicateReplacesHeldData")) this.held.set(position, packet);
      this.reconstruct();
      this.acknowledge(DATA_ACK, packet.sequence);
    } else if (this.isBehind(packet.sequence)) {
      this.acknowledge(DATA_ACK, packet.sequence);
    } else if (!this.flowControl) {
      this.shutDown();
    }
  }

  private isBehind(sequence: number): boolean {
    if (this.has("duplicateRangeWithoutWrap") && sequence > mod256(this.windowStart)) return false;
    const reach = Math.min(this.window, this.has("duplicateRangeCappedAt127") ? 127 : 128);
    return mod256(this.windowStart - sequence) <= reach;
  }

  private reconstruct(): void {
    for (let next = this.held.get(this.windowStart); next; next = this.held.get(this.windowStart)) {
      this.held.delete(this.windowStart);
      this.windowStart += 1;
      if (mod256(this.windowStart) === 0 && this.has("numberZeroSkipped")) this.windowStart += 1;
      if (this.has("headlessSegmentCrashes") && next.flags === MIDDLE && this.assembly === "")
        throw new Crash("there is no SDU to continue");
      // Only an illegal order of Sequence Flags, which is not judged, leaves anything to drop here.
      if (next.flags & FIRST && this.settings.variant) this.assembly = "";
      this.assembly += next.payload;
      if (next.flags & LAST) {
        this.unread.push(this.assembly);
        if (this.has("sduLengthSigned") && this.assembly.length > 2 * 0x7fff) this.unread.pop();
        this.assembly = "";
      }
    }
    if (!this.settings.with.has("read")) this.deliverUnread();
    if (this.isSlow && !this.timers.isRunning(READ_TIMER))
      this.timers.start(READ_TIMER, READ_MS, () => this.freeRoom());
  }

  private deliverUnread(): void {
    for (const sdu of this.unread.splice(0)) this.emit({ type: "deliver", data: this.inCase(sdu) });
  }

  private get isSlow(): boolean {
    return this.flowControl && this.settings.readings.application === "slow";
  }

  private freeRoom(): void {
    this.granted = this.windowStart - 1 + this.window + (this.has("masnPastWindow") ? 1 : 0);
    this.announce(false);
  }

  private acknowledge(type: number, sequence: number): void {
    this.announcedMasn = this.masn();
    this.transmit(standalone(type, sequence, this.masnField(this.announcedMasn)));
  }

  private masn(): number {
    const { without, variant } = this.settings;
    const before = this.windowStart - 1;
    if (without.has("credit") && !this.isSlow)
      return before + (variant ? Math.ceil(this.window / 2) : this.window);
    const least = this.settings.readings.lowestMasn === "windowStart" ? this.windowStart : before;
    return Math.min(
      Math.max(this.granted, least),
      before + this.window + (this.has("masnPastWindow") ? 1 : 0),
    );
  }

  private masnField(masn: number): string {
    return this.flowControl ? octet(masn) : "";
  }

  private announce(evenIfKnown: boolean): void {
    const masn = this.masn();
    if (this.timers.isRunning(FLOW_TIMER) || (masn === this.announcedMasn && !evenIfKnown)) return;
    const sequence = this.lastSequenceSent;
    const refresh = this.settings.readings.flowRetransmission === "current";
    this.announcedMasn = masn;
    this.lastFlow = { sequence, masn };
    this.transmitUntilAcknowledged(FLOW_TIMER, () =>
      standalone(FLOW, sequence, octet(refresh ? this.masn() : masn)),
    );
  }

  private onFlowAck(sequence: number): void {
    if (sequence !== this.lastFlow.sequence && !this.has("flowAckNumberUnchecked")) return;
    if (this.timers.cancel(FLOW_TIMER))
      this.announce(this.settings.variant && this.lastFlow.masn !== this.masn());
  }

  protected shutDown(): void {
    this.timers.cancelAll(() => false);
    this.enter("CLOSED");
  }

  protected overlook(seen: Envelope, expected: Envelope): void {
    if (this.has("versionUnchecked")) seen.version = expected.version;
    if (this.has("sourceUnchecked")) seen.source = expected.source;
  }

  protected retryLimit(type: number): number {
    return this.maxRetries - (type === FLOW && this.has("flowRetriedOnceLess") ? 1 : 0);
  }

  protected restartsIdleTimer(type: number, again: boolean): boolean {
    return !(again && (type === HEARTBEAT || this.has("flowRetryLeavesIdleTimer")));
  }
}
