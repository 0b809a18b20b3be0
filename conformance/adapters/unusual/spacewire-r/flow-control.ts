import type { Timer } from "./clock.js";
import type { Host } from "./host.js";
import type { Link, Outstanding } from "./link.js";
import { type Packet, PacketType, standAlone } from "./packet.js";

export interface FlowControlChoices {
  managesOwnRoom: boolean;
  /** How long own room stays short after the last Data Packet; 0 for no limit. */
  idleRefillMs: number;
  refreshesRetransmittedMasn: boolean;
}

/** The Receive TEP's MASN and Flow Control Packets. Its counts go on past 255. */
export class FlowControl {
  private readonly host: Host;
  private readonly link: Link;
  private readonly choices: FlowControlChoices;
  private windowStart: number = 1;
  private granted: number = 0;
  private outstanding: Outstanding | undefined;
  private owed: boolean = false;
  private idleTimer: Timer | undefined;

  constructor(host: Host, link: Link, choices: FlowControlChoices) {
    this.host = host;
    this.link = link;
    this.choices = choices;
  }

  masn(): number {
    // 4.5.3.5: the MASN never leaves the window, so even with no room it is n.
    return Math.max(this.windowStart, Math.min(this.granted, this.windowEnd()));
  }

  start(): void {
    this.windowStart = 1;
    // 4.5.3.5: any MASN in the window will do, so own room starts at half of it.
    const half: number = Math.ceil(this.host.parameters.window / 2);
    this.granted = this.choices.managesOwnRoom ? half : this.host.parameters.credit;
    this.restartIdleTimer();
  }

  stop(): void {
    this.host.clock.cancel(this.idleTimer);
    this.outstanding = undefined;
    this.owed = false;
  }

  slide(windowStart: number): void {
    this.windowStart = windowStart;
    this.refreshOutstanding();
  }

  afterAcceptedData(): void {
    // 4.5.3.5: room that comes free just after a Data Ack has left needs a Packet of its own.
    if (this.choices.managesOwnRoom && this.masn() === this.windowStart) {
      this.refill();
    }
    this.restartIdleTimer();
  }

  grant(packets: number): void {
    const before: number = this.masn();
    this.granted += packets;
    if (this.masn() !== before) {
      // 4.5.3.5: the change found no Data Ack waiting, so a later one does not settle the debt.
      this.owed = true;
      this.refreshOutstanding();
      this.announce();
    }
  }

  onFlowControlAck(packet: Packet): void {
    if (this.outstanding?.packet.sequenceNumber === packet.sequenceNumber) {
      this.link.acknowledge(this.outstanding);
      this.outstanding = undefined;
      this.announce();
    }
  }

  private windowEnd(): number {
    return this.windowStart + this.host.parameters.window - 1;
  }

  private packet(sequenceNumber: number): Packet {
    return standAlone(PacketType.flowControl, sequenceNumber, this.masn());
  }

  private announce(): void {
    if (this.owed && this.outstanding === undefined) {
      this.owed = false;
      this.outstanding = this.link.transmitUntilAcknowledged(this.packet(this.link.lastSequenceNumber));
    }
  }

  private refreshOutstanding(): void {
    if (this.choices.refreshesRetransmittedMasn && this.outstanding !== undefined) {
      this.outstanding.packet = this.packet(this.outstanding.packet.sequenceNumber);
    }
  }

  private refill(): void {
    // Own room grows only when the Transmit TEP can be told at once.
    if (this.outstanding === undefined) {
      this.grant(this.windowEnd() - this.granted);
    }
  }

  private restartIdleTimer(): void {
    this.host.clock.cancel(this.idleTimer);
    if (this.choices.managesOwnRoom && this.choices.idleRefillMs > 0) {
      this.idleTimer = this.host.clock.start(this.choices.idleRefillMs, (): void => this.refill());
    }
  }
}
