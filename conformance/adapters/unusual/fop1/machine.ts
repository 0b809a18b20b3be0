import type { Edition, Fdu, Frame, FrameType, Port, Reason, Settings, State } from "./types.js";

interface SentFrame extends Frame {
  id: number;
  toBeRetransmitted: boolean;
}

type OutFlag = "ready" | "notReady" | "rejected";

/** The variables and named actions of FOP-1, and the events of the timer and of frames. */
export class Fop1 {
  readonly edition: Edition;
  readonly settings: Settings;
  readonly port: Port;
  readonly outFlags: Record<FrameType, OutFlag>;
  state: State = "S6";
  suspendState: State | undefined;
  vs = 0;
  nnr = 0;
  transmissionCount = 1;
  initiateId: number | undefined;
  private sentQueue: SentFrame[] = [];
  private waitQueue: Fdu | undefined;
  private bdId: number | undefined;

  constructor(edition: Edition, settings: Settings, port: Port) {
    this.edition = edition;
    this.settings = settings;
    this.port = port;
    // ECSS 7.2.2.7 gives the Out flags no first value.
    const flag: OutFlag = edition === "ecss" ? "notReady" : "ready";
    this.outFlags = { AD: flag, BC: flag, BD: flag };
  }

  transferAd(fdu: Fdu): void {
    const inService = this.state === "S1" || this.state === "S2" || this.state === "S3";
    if (!inService || this.waitQueue) {
      this.port.respond(fdu.id, "reject");
      return;
    }
    this.waitQueue = fdu;
    if (this.state !== "S3") this.lookForFdu();
  }

  transferBd(fdu: Fdu): void {
    if (this.outFlags.BD !== "ready") {
      this.port.respond(fdu.id, "reject");
      return;
    }
    // ISO table 2-1 has an Accept in both E21 and E45, and ISO 2.2 lets the table prevail.
    if (this.edition === "ccsds") this.port.respond(fdu.id, "accept");
    this.bdId = fdu.id;
    this.pass({ type: "BD", ns: 0, data: fdu.data });
  }

  lowerAccepts(type: FrameType): void {
    this.outFlags[type] = "ready";
    if (type === "BD") this.answerBd("accept");
    if (type === "BC" && this.state === "S5") this.retransmitNext("BC");
    if (type === "AD" && (this.state === "S1" || this.state === "S2")) this.lookForFdu();
  }

  lowerRejects(type: FrameType): void {
    // ECSS 7.2.2.7 is silent on a Reject: BD is free at once, AD and BC at the next Initialise.
    this.outFlags[type] = type === "BD" ? "ready" : "rejected";
    // ECSS 7.4.4.4b owes each BD request an answer, although E46 lists none.
    if (type === "BD") this.answerBd("reject");
    this.alert("LLIF");
  }

  timerExpires(): void {
    const exhausted = this.transmissionCount >= this.settings.transmissionLimit;
    if (this.state === "S6") return;
    if (exhausted || this.state === "S4") {
      this.giveUp();
    } else if (this.state === "S5") {
      this.initiateRetransmission();
      this.retransmitNext("BC");
    } else if (this.state !== "S3") {
      this.initiateRetransmission();
      this.lookForFdu();
    }
  }

  initialise(): void {
    this.purge();
    this.transmissionCount = 1;
    this.suspendState = undefined;
    if (this.outFlags.AD === "rejected") this.outFlags.AD = "ready";
    if (this.outFlags.BC === "rejected") this.outFlags.BC = "ready";
    // ISO 2.2.1.10 ties NN(R) to the Sent_Queue, now empty, and lets directives set it.
    if (this.edition === "ccsds") this.nnr = this.vs;
  }

  alert(reason: Reason): void {
    this.port.cancelTimer();
    this.purge();
    // ECSS 7.4.2.5.1: an Alert ends the service, so none is left to resume (7.2.2.11).
    this.suspendState = undefined;
    this.port.alert(reason, this.state);
    this.state = "S6";
  }

  startTimer(): void {
    this.port.startTimer(this.settings.t1Ms);
  }

  transmitBc(id: number, data: string): void {
    this.transmitFirst({ type: "BC", ns: 0, data, id, toBeRetransmitted: false });
  }

  completeInitiation(): void {
    if (this.initiateId !== undefined) this.port.respond(this.initiateId, "confirm");
    this.initiateId = undefined;
    this.sentQueue = [];
    this.port.cancelTimer();
    this.state = "S1";
  }

  removeAcknowledgedFrames(nr: number): void {
    const acknowledged = (nr - this.nnr) & 255;
    // A purge can leave NN(R) behind the queue, so go by N(S) and not by position.
    let first = this.sentQueue[0];
    while (first && ((first.ns - this.nnr) & 255) < acknowledged) {
      this.port.respond(first.id, "confirm");
      this.sentQueue.shift();
      first = this.sentQueue[0];
    }
    this.nnr = nr;
    this.transmissionCount = 1;
  }

  initiateRetransmission(): void {
    this.port.abort();
    this.transmissionCount++;
    this.startTimer();
    for (const frame of this.sentQueue) frame.toBeRetransmitted = true;
  }

  lookForFdu(): void {
    if (this.outFlags.AD !== "ready" || this.retransmitNext("AD")) return;
    const fdu = this.waitQueue;
    if (!fdu || ((this.vs - this.nnr) & 255) >= this.settings.k) return;
    this.waitQueue = undefined;
    this.port.acceptAd(fdu.id);
    this.transmitFirst({ ...fdu, type: "AD", ns: this.vs, toBeRetransmitted: false });
    this.vs = (this.vs + 1) & 255;
  }

  private transmitFirst(frame: SentFrame): void {
    if (this.sentQueue.length === 0) this.transmissionCount = 1;
    this.sentQueue.push(frame);
    this.startTimer();
    this.pass(frame);
  }

  private retransmitNext(type: FrameType): boolean {
    if (this.outFlags[type] !== "ready") return false;
    const frame = this.sentQueue.find((sent: SentFrame): boolean => sent.toBeRetransmitted);
    if (!frame) return false;
    frame.toBeRetransmitted = false;
    // ECSS 7.2.2.9 starts the timer for each repeated frame, though figures 7-4 and 7-5 do not.
    if (this.edition === "ecss") this.startTimer();
    this.pass(frame);
    return true;
  }

  private pass(frame: Frame): void {
    this.outFlags[frame.type] = "notReady";
    this.port.transmit(frame);
  }

  private answerBd(result: "accept" | "reject"): void {
    if (this.bdId !== undefined) this.port.respond(this.bdId, result);
    this.bdId = undefined;
  }

  private giveUp(): void {
    if (this.settings.timeoutType === 0 || this.state === "S5") {
      this.alert("T1");
      return;
    }
    this.suspendState = this.state;
    this.port.suspend();
    this.state = "S6";
  }

  private purge(): void {
    for (const frame of this.sentQueue) {
      if (frame.type === "AD") this.port.respond(frame.id, "negativeConfirm");
    }
    // ECSS 7.4.2.3c, ISO 2.3.1.1: a directive left open in S4 is owed a Confirm, even if suspended.
    if (this.initiateId !== undefined) this.port.respond(this.initiateId, "negativeConfirm");
    if (this.waitQueue) this.port.respond(this.waitQueue.id, "reject");
    this.sentQueue = [];
    this.initiateId = undefined;
    this.waitQueue = undefined;
  }
}
