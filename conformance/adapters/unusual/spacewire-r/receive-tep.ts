import type { Request } from "../../plain/adapter.js";
import type { Timer } from "./clock.js";
import { FlowControl, type FlowControlChoices } from "./flow-control.js";
import { type Host, hex, type Tep } from "./host.js";
import { type HeartbeatChoices, Link, type State } from "./link.js";
import { modulo256, type Packet, PacketType, standAlone } from "./packet.js";
import { Reconstruction, type ReconstructionChoices } from "./reconstruction.js";

export interface ReceiveChoices extends HeartbeatChoices, FlowControlChoices, ReconstructionChoices {
  deliversOnRead: boolean;
  obeysCloseInEnabled: boolean;
  misnumberedCommandClosesAnyState: boolean;
  discardedDataCountsAsReceived: boolean;
}

export class ReceiveTep implements Tep {
  private readonly host: Host;
  private readonly choices: ReceiveChoices;
  private readonly link: Link;
  private readonly flowControl: FlowControl | undefined;
  private readonly reconstruction: Reconstruction;
  private readonly held: Map<number, Packet> = new Map();
  private readonly unread: Buffer[] = [];
  private state: State = "CLOSED";
  // Counts on past 255, as the MASN does.
  private windowStart: number = 1;
  private dataReceived: boolean = false;
  private closeTimer: Timer | undefined;
  private closeAckMasn: number = 0;

  constructor(host: Host, choices: ReceiveChoices) {
    this.host = host;
    this.choices = choices;
    this.link = new Link(host, "rx", choices, (): void => this.enter("CLOSED"));
    this.flowControl = host.parameters.flowControl ? new FlowControl(host, this.link, choices) : undefined;
    this.reconstruction = new Reconstruction(host.parameters.maxSduLength, choices);
  }

  input(request: Request): void {
    switch (request.in) {
      case "open":
        if (this.state === "CLOSED") {
          this.enter("ENABLED");
        }
        break;
      case "close":
        break;
      case "credit":
        if (this.state === "OPEN") {
          this.flowControl?.grant(Number(request.packets));
        }
        break;
      case "read":
        this.deliver();
        break;
      case "packet":
        this.receive(this.link.receive(request.packet));
        break;
      default:
        throw new Error(`unknown input ${String(request.in)}`);
    }
  }

  private enter(state: State): void {
    this.link.stop();
    this.flowControl?.stop();
    this.host.clock.cancel(this.closeTimer);
    this.state = state;
    this.host.emit({ type: "channel", state });
  }

  private enterOpen(): void {
    this.enter("OPEN");
    this.windowStart = 1;
    this.dataReceived = false;
    this.held.clear();
    this.reconstruction.clear();
    this.flowControl?.start();
    this.link.startHeartbeatTimer();
  }

  private enterClosing(): void {
    this.enter("CLOSING");
    this.closeTimer = this.host.clock.start(this.host.parameters.closeTimerMs, (): void =>
      this.enter("CLOSED"),
    );
  }

  private acknowledge(type: number, sequenceNumber: number): void {
    this.link.transmit(standAlone(type, sequenceNumber, this.flowControl?.masn()));
  }

  private receive(packet: Packet | undefined): void {
    if (packet === undefined || this.state === "CLOSED") {
      return;
    }
    if (packet.type === PacketType.openCommand || packet.type === PacketType.closeCommand) {
      this.onCommand(packet);
    } else if (this.state === "OPEN") {
      this.receiveInOpen(packet);
    }
  }

  private receiveInOpen(packet: Packet): void {
    if (packet.type === PacketType.data) {
      this.onData(packet);
    } else if (packet.type === PacketType.heartbeat) {
      this.link.onHeartbeat(packet);
    } else if (packet.type === PacketType.heartbeatAck) {
      this.link.onHeartbeatAck(packet);
    } else if (packet.type === PacketType.flowControl) {
      this.flowControl?.onFlowControlAck(packet);
    }
  }

  private onCommand(packet: Packet): void {
    if (packet.sequenceNumber !== 0) {
      if (this.state === "OPEN" || this.choices.misnumberedCommandClosesAnyState) {
        this.enter("CLOSED");
      }
    } else if (packet.type === PacketType.openCommand) {
      this.onOpenCommand();
    } else {
      this.onCloseCommand();
    }
  }

  private onOpenCommand(): void {
    if (this.state === "ENABLED") {
      this.enterOpen();
    }
    if (this.state !== "OPEN") {
      return;
    }
    if (this.dataReceived) {
      this.enter("CLOSED");
    } else {
      this.acknowledge(PacketType.controlAck, 0);
    }
  }

  private onCloseCommand(): void {
    if (this.state === "ENABLED") {
      if (this.choices.obeysCloseInEnabled) {
        this.enterClosing();
      }
      return;
    }
    if (this.state === "OPEN") {
      this.enterClosing();
    }
    // 4.5.3.5, Note 2: this MASN means nothing, so it differs from one Ack to the next.
    this.closeAckMasn = modulo256(this.closeAckMasn + 0xa7);
    const masn: number | undefined = this.flowControl === undefined ? undefined : this.closeAckMasn;
    this.link.transmit(standAlone(PacketType.controlAck, 0, masn));
  }

  private onData(packet: Packet): void {
    const window: number = this.host.parameters.window;
    const offset: number = modulo256(packet.sequenceNumber - this.windowStart);
    const count: number = this.windowStart + offset;
    const limit: number = this.flowControl?.masn() ?? this.windowStart + window - 1;
    this.dataReceived ||= this.choices.discardedDataCountsAsReceived;
    if (count <= limit && !this.held.has(count)) {
      this.accept(count, packet);
      this.acknowledge(PacketType.dataAck, packet.sequenceNumber);
      this.flowControl?.afterAcceptedData();
    } else if (count <= limit || offset >= 256 - window) {
      // 4.5.3.4 (1) c: the range behind the window holds from the start, before anything was in it.
      this.acknowledge(PacketType.dataAck, packet.sequenceNumber);
    } else if (this.flowControl === undefined) {
      this.enter("CLOSED");
    }
  }

  private accept(count: number, packet: Packet): void {
    this.dataReceived = true;
    this.held.set(count, packet);
    let next: Packet | undefined = this.held.get(this.windowStart);
    while (next !== undefined) {
      const sdu: Buffer | undefined = this.reconstruction.add(next);
      if (sdu !== undefined) {
        this.unread.push(sdu);
      }
      this.held.delete(this.windowStart);
      this.windowStart += 1;
      next = this.held.get(this.windowStart);
    }
    this.flowControl?.slide(this.windowStart);
    if (!this.choices.deliversOnRead) {
      this.deliver();
    }
  }

  private deliver(): void {
    for (const sdu of this.unread.splice(0)) {
      this.host.emit({ type: "deliver", data: hex(sdu) });
    }
  }
}
