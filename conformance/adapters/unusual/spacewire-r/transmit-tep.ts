import type { Request } from "../../plain/adapter.js";
import type { Host, Tep } from "./host.js";
import { type HeartbeatChoices, Link, type Outstanding, type State } from "./link.js";
import { modulo256, type Packet, PacketType, standAlone } from "./packet.js";
import { octets } from "./parameters.js";
import { type FirstSegment, type Segment, segment } from "./segmentation.js";

export interface TransmitChoices extends HeartbeatChoices {
  firstSegment: FirstSegment;
  blockingSend: boolean;
  checksLengthBeforeState: boolean;
  earlyCloseSkipsOpen: boolean;
  masnReplacesWindow: boolean;
  recordsMasnOfDiscardedAck: boolean;
  failsEveryPendingSdu: boolean;
  keepsUnsentSdus: boolean;
}

interface Sdu {
  id: unknown;
  segments: Segment[];
  transmitted: number;
  acknowledged: number;
}

interface InFlight {
  sdu: Sdu;
  entry: Outstanding;
}

const MAX_WINDOW: number = 128;

export class TransmitTep implements Tep {
  private readonly host: Host;
  private readonly choices: TransmitChoices;
  private readonly link: Link;
  private readonly pending: Set<Sdu> = new Set();
  private readonly inFlight: Map<number, InFlight> = new Map();
  private queue: Sdu[] = [];
  private state: State = "CLOSED";
  private closeRequested: boolean = false;
  // These three count on past 255, so that they compare as plain numbers.
  private windowStart: number = 1;
  private lastTransmitted: number = 0;
  private masn: number = 0;

  constructor(host: Host, choices: TransmitChoices) {
    this.host = host;
    this.choices = choices;
    this.link = new Link(host, "tx", choices, (): void => this.enterClosed());
  }

  input(request: Request): void {
    switch (request.in) {
      case "open":
        this.open();
        break;
      case "close":
        this.close();
        break;
      case "send":
        this.send(request.id, octets(request.data));
        break;
      case "packet":
        this.receive(this.link.receive(request.packet));
        break;
      default:
        throw new Error(`unknown input ${String(request.in)}`);
    }
  }

  private enter(state: State): void {
    this.state = state;
    this.host.emit({ type: "channel", state });
  }

  private command(type: number): void {
    this.link.transmitUntilAcknowledged(standAlone(type, 0), this.host.parameters.controlTimerMs);
  }

  private open(): void {
    if (this.state === "CLOSED") {
      this.closeRequested = false;
      this.enter("ENABLED");
      this.command(PacketType.openCommand);
    }
  }

  private close(): void {
    if (this.state === "ENABLED") {
      this.closeRequested = true;
    } else if (this.state === "OPEN") {
      this.enterClosing();
    }
  }

  private enterClosing(): void {
    // 4.4.3.5 names no notification here, so pending SDUs hear nothing before CLOSED.
    this.link.stop();
    this.inFlight.clear();
    this.enter("CLOSING");
    this.command(PacketType.closeCommand);
  }

  private enterClosed(): void {
    const failed: Set<Sdu> = new Set(this.choices.failsEveryPendingSdu ? this.pending : []);
    for (const { sdu, entry } of this.inFlight.values()) {
      if (this.link.isExhausted(entry)) {
        failed.add(sdu);
      }
    }
    for (const sdu of failed) {
      this.host.emit({ type: "response", id: sdu.id, result: "failure" });
    }
    this.link.stop();
    this.inFlight.clear();
    this.pending.clear();
    this.queue = this.queue.filter(
      (sdu: Sdu): boolean => this.choices.keepsUnsentSdus && sdu.transmitted === 0 && !failed.has(sdu),
    );
    for (const sdu of this.queue) {
      this.pending.add(sdu);
    }
    this.enter("CLOSED");
  }

  private refusal(data: Buffer): string | undefined {
    const tooLong: boolean = data.length > this.host.parameters.maxSduLength;
    if (this.state === "OPEN") {
      return tooLong ? "tooLong" : undefined;
    }
    return tooLong && this.choices.checksLengthBeforeState ? "tooLong" : "notOpen";
  }

  private send(id: unknown, data: Buffer): void {
    const reason: string | undefined = this.refusal(data);
    if (reason !== undefined) {
      this.host.emit({ type: "response", id, result: "reject", reason });
      return;
    }
    if (!this.choices.blockingSend) {
      this.host.emit({ type: "response", id, result: "accept" });
    }
    const sdu: Sdu = {
      id,
      segments: segment(data, this.host.parameters.maxDataLength, this.choices.firstSegment),
      transmitted: 0,
      acknowledged: 0,
    };
    this.pending.add(sdu);
    this.queue.push(sdu);
    this.transmitData();
  }

  private limit(): number {
    const windowEnd: number = this.windowStart + this.host.parameters.window - 1;
    if (!this.host.parameters.flowControl) {
      return windowEnd;
    }
    // Any further ahead, Sequence Numbers would become ambiguous.
    const furthest: number = this.windowStart + MAX_WINDOW - 1;
    return Math.min(this.masn, this.choices.masnReplacesWindow ? furthest : windowEnd);
  }

  private transmitData(): void {
    while (this.lastTransmitted < this.limit()) {
      const sdu: Sdu | undefined = this.queue[0];
      const next: Segment | undefined = sdu?.segments[sdu.transmitted];
      if (sdu === undefined || next === undefined) {
        return;
      }
      sdu.transmitted += 1;
      if (sdu.transmitted === sdu.segments.length) {
        this.queue.shift();
      }
      this.lastTransmitted += 1;
      const sequenceNumber: number = modulo256(this.lastTransmitted);
      const packet: Packet = { type: PacketType.data, sequenceNumber, ...next };
      this.inFlight.set(sequenceNumber, { sdu, entry: this.link.transmitUntilAcknowledged(packet) });
    }
  }

  private recordMasn(packet: Packet): void {
    const masn: number | undefined = packet.body[0];
    if (masn === undefined) {
      return;
    }
    const ahead: number = modulo256(masn - this.lastTransmitted);
    // 4.4.4.6: the latest MASN holds, even when it takes room back.
    this.masn = this.lastTransmitted + (ahead <= MAX_WINDOW ? ahead : ahead - 256);
  }

  private receive(packet: Packet | undefined): void {
    if (packet === undefined) {
      return;
    }
    if (this.state === "OPEN") {
      this.receiveInOpen(packet);
    } else if (packet.type === PacketType.controlAck && packet.sequenceNumber === 0) {
      this.onControlAck(packet);
    }
  }

  private onControlAck(packet: Packet): void {
    if (this.state === "CLOSING") {
      this.enterClosed();
    } else if (this.state === "ENABLED") {
      this.onOpenAcknowledged(packet);
    }
  }

  private onOpenAcknowledged(packet: Packet): void {
    this.link.stop();
    if (!(this.closeRequested && this.choices.earlyCloseSkipsOpen)) {
      this.enter("OPEN");
    }
    if (this.closeRequested) {
      this.enterClosing();
      return;
    }
    this.windowStart = 1;
    this.lastTransmitted = 0;
    this.recordMasn(packet);
    this.link.startHeartbeatTimer();
    this.transmitData();
  }

  private receiveInOpen(packet: Packet): void {
    if (packet.type === PacketType.dataAck) {
      this.onDataAck(packet);
    } else if (packet.type === PacketType.heartbeat) {
      this.link.onHeartbeat(packet);
    } else if (packet.type === PacketType.heartbeatAck) {
      this.link.onHeartbeatAck(packet);
    } else if (packet.type === PacketType.flowControl && this.host.parameters.flowControl) {
      this.recordMasn(packet);
      this.link.transmit(standAlone(PacketType.flowControl, packet.sequenceNumber));
    }
    this.transmitData();
  }

  private onDataAck(packet: Packet): void {
    const acknowledged: InFlight | undefined = this.inFlight.get(packet.sequenceNumber);
    if (acknowledged !== undefined || this.choices.recordsMasnOfDiscardedAck) {
      this.recordMasn(packet);
    }
    if (acknowledged === undefined) {
      return;
    }
    this.link.acknowledge(acknowledged.entry);
    this.inFlight.delete(packet.sequenceNumber);
    while (this.windowStart <= this.lastTransmitted && !this.inFlight.has(modulo256(this.windowStart))) {
      this.windowStart += 1;
    }
    const sdu: Sdu = acknowledged.sdu;
    sdu.acknowledged += 1;
    // 4.4.4.5: confirmation does not wait for earlier SDUs.
    if (sdu.acknowledged === sdu.segments.length) {
      this.pending.delete(sdu);
      this.host.emit({ type: "response", id: sdu.id, result: "confirm" });
    }
  }
}
