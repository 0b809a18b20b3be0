import type { Output, Reply, Request } from "../../plain/adapter.js";
import { Agenda, type Job } from "./agenda.js";
import { clcwArrives } from "./clcw.js";
import { directiveArrives } from "./directives.js";
import { type Address, tcFrame, uslpFrame } from "./frames.js";
import { Fop1 } from "./machine.js";
import { RESPONSE_MS, timerLength } from "./profiles.js";
import type { Edition, Fdu, Frame, FrameType, Port, Reason, Result, Settings, State } from "./types.js";

const LATENCIES: readonly number[] = [RESPONSE_MS, 0, RESPONSE_MS, 2, 0];

/** One FOP-1 with its clock and its neighbouring layers. */
export class Station implements Port {
  private readonly edition: Edition;
  private readonly address: Address;
  private readonly fop: Fop1;
  private readonly agenda: Agenda = new Agenda();
  private timer: Job | undefined;
  private downward: Output[] = [];
  private notifications: Output[] = [];
  private responses: Output[] = [];
  private inputs = 0;
  private frames = 0;
  private timerStarts = 0;

  constructor(edition: Edition, reset: Request) {
    const settings: Settings = {
      k: Number(reset.k),
      t1Ms: Number(reset.t1Ms),
      transmissionLimit: Number(reset.transmissionLimit),
      timeoutType: Number(reset.timeoutType),
    };
    this.edition = edition;
    this.address = {
      scid: Number(reset.scid),
      vcid: Number(reset.vcid),
      map: Number(reset.map ?? 0),
    };
    this.fop = new Fop1(edition, settings, this);
  }

  handle(request: Request): Reply {
    if (request.in === "wait") {
      this.agenda.advance(Number(request.ms));
      return this.fullReply();
    }
    const polled = this.edition === "ecss";
    const latency = polled ? (LATENCIES[this.inputs++ % LATENCIES.length] ?? 0) : 0;
    this.agenda.after(latency, (): void => this.dispatch(request));
    this.agenda.advance(0);
    // ECSS 7.4.2.3b, 7.4.2.4: the layer above may hear of an event after the frames have left.
    return polled ? { out: this.downward.splice(0) } : this.fullReply();
  }

  transmit(frame: Frame): void {
    const serial = this.frames++;
    if (this.edition === "ecss") {
      this.downward.push(tcFrame(frame, this.address, serial));
      return;
    }
    this.downward.push(uslpFrame(frame, this.address, serial));
    // The fetch is an event of its own, which must wait for the present cell to finish.
    this.agenda.after(0, (): void => this.fop.lowerAccepts(frame.type));
  }

  abort(): void {
    if (this.edition === "ecss") this.downward.push({ type: "abort" });
  }

  respond(id: number, result: Result): void {
    this.responses.push({ type: "response", id, result });
  }

  acceptAd(id: number): void {
    if (this.edition === "ecss") this.respond(id, "accept");
  }

  alert(reason: Reason, state: State): void {
    // ECSS 7.4.2.5.2, ISO 2.3.1.1: an Alert may name the state that it was raised in.
    this.notifications.push({ type: "alert", reason, state });
  }

  suspend(): void {
    this.notifications.push({ type: "suspend" });
  }

  startTimer(ms: number): void {
    const length = timerLength(this.edition, ms, this.timerStarts++);
    this.cancelTimer();
    this.timer = this.agenda.after(length, (): void => this.fop.timerExpires());
  }

  cancelTimer(): void {
    this.agenda.cancel(this.timer);
  }

  private dispatch(request: Request): void {
    const id = Number(request.id);
    if (request.in === "directive") {
      directiveArrives(this.fop, id, String(request.directive), Number(request.value));
    } else if (request.in === "clcw") {
      clcwArrives(this.fop, Number.parseInt(String(request.clcw), 16), this.address.vcid);
    } else if (request.in === "transfer") {
      const fdu: Fdu = { id, data: String(request.data) };
      if (request.service === "AD") this.fop.transferAd(fdu);
      else this.fop.transferBd(fdu);
    } else if (request.in === "lower") {
      const type = request.frameType as FrameType;
      if (request.accept) this.fop.lowerAccepts(type);
      else this.fop.lowerRejects(type);
    }
  }

  private fullReply(): Reply {
    // ECSS 7.9.2.4, 7.9.2.13 and ISO 2.5.1 set no order among requests, so the newest comes first.
    this.responses.sort((a: Output, b: Output): number => Number(b.id) - Number(a.id));
    // ECSS 7.9.2.14 and ISO 2.5.1 list the parts of an Alert without ordering them.
    const out: Output[] =
      this.edition === "ecss"
        ? [...this.notifications, ...this.responses, ...this.downward]
        : [...this.downward, ...this.notifications, ...this.responses];
    this.downward = [];
    this.notifications = [];
    this.responses = [];
    return { out, state: this.fop.state };
  }
}
