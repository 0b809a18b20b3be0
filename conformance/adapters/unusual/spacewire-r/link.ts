import type { Timer } from "./clock.js";
import { type Host, hex } from "./host.js";
import { decode, encode, type Packet, PacketType, type Side, standAlone } from "./packet.js";
import { octets } from "./parameters.js";

export type State = "CLOSED" | "ENABLED" | "OPEN" | "CLOSING";

export interface Outstanding {
  packet: Packet;
  retries: number;
  timer?: Timer;
}

export interface HeartbeatChoices {
  ackCancelsEveryHeartbeat: boolean;
  echoesAnyHeartbeatNumber: boolean;
}

/** What both TEPs do alike: transmission, retransmission and heartbeat. */
export class Link {
  lastSequenceNumber: number = 0;
  private readonly host: Host;
  private readonly side: Side;
  private readonly choices: HeartbeatChoices;
  private readonly inactive: () => void;
  private readonly outstanding: Set<Outstanding> = new Set();
  private heartbeats: Outstanding[] = [];
  private heartbeatTimer: Timer | undefined;

  constructor(host: Host, side: Side, choices: HeartbeatChoices, inactive: () => void) {
    this.host = host;
    this.side = side;
    this.choices = choices;
    this.inactive = inactive;
  }

  receive(packet: unknown): Packet | undefined {
    return decode(octets(packet), this.side === "tx" ? "rx" : "tx", this.host.parameters);
  }

  transmit(packet: Packet): void {
    const wire: Buffer = encode(packet, this.side, this.host.parameters);
    this.host.emit({ type: "packet", packet: hex(wire) });
    // 4.5.3.5: any Packet counts as the latest, be it a Heartbeat or a retransmission.
    this.lastSequenceNumber = packet.sequenceNumber;
    // 4.4.4.7, 4.5.3.6: a retransmitted Heartbeat is not among the Packets that restart the timer.
    if (this.heartbeatTimer !== undefined && packet.type !== PacketType.heartbeat) {
      this.startHeartbeatTimer();
    }
  }

  transmitUntilAcknowledged(packet: Packet, ms: number = this.host.parameters.transmitTimerMs): Outstanding {
    const entry: Outstanding = { packet, retries: 0 };
    this.outstanding.add(entry);
    this.attempt(entry, ms);
    return entry;
  }

  acknowledge(entry: Outstanding): void {
    this.host.clock.cancel(entry.timer);
    this.outstanding.delete(entry);
  }

  isExhausted(entry: Outstanding): boolean {
    const expired: boolean = entry.timer !== undefined && entry.timer.due <= this.host.clock.now;
    return expired && entry.retries >= this.host.parameters.maxRetries;
  }

  startHeartbeatTimer(): void {
    const ms: number = this.heartbeatMs(this.side);
    if (ms === 0) {
      return;
    }
    this.host.clock.cancel(this.heartbeatTimer);
    // 4.4.4.7, 4.5.3.6: it has expired even if a retransmission in that instant would restart it.
    this.heartbeatTimer = this.host.clock.start(ms, (): void => this.beat(), true);
  }

  onHeartbeat(packet: Packet): void {
    const used: boolean = this.heartbeatMs(this.side === "tx" ? "rx" : "tx") > 0;
    const expected: boolean = packet.sequenceNumber === 0 || this.choices.echoesAnyHeartbeatNumber;
    if (used && expected) {
      this.transmit(standAlone(PacketType.heartbeatAck, packet.sequenceNumber));
    }
  }

  onHeartbeatAck(packet: Packet): void {
    if (packet.sequenceNumber !== 0) {
      return;
    }
    const count: number = this.choices.ackCancelsEveryHeartbeat ? this.heartbeats.length : 1;
    for (const entry of this.heartbeats.splice(0, count)) {
      this.acknowledge(entry);
    }
  }

  stop(): void {
    for (const entry of this.outstanding) {
      this.acknowledge(entry);
    }
    this.host.clock.cancel(this.heartbeatTimer);
    this.heartbeatTimer = undefined;
    this.heartbeats = [];
  }

  private heartbeatMs(side: Side): number {
    return side === "tx" ? this.host.parameters.txHeartbeatMs : this.host.parameters.rxHeartbeatMs;
  }

  private beat(): void {
    // 4.4.4.7, 4.5.3.6: an outstanding Heartbeat does not hold back the next, which gets its own timer.
    this.heartbeats.push(this.transmitUntilAcknowledged(standAlone(PacketType.heartbeat, 0)));
    this.startHeartbeatTimer();
  }

  private attempt(entry: Outstanding, ms: number): void {
    this.transmit(entry.packet);
    entry.timer = this.host.clock.start(ms, (): void => {
      if (this.isExhausted(entry)) {
        this.inactive();
        return;
      }
      entry.retries += 1;
      this.attempt(entry, ms);
    });
  }
}
