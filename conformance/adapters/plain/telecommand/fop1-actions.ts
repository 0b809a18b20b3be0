import type { Output } from "../adapter.js";
import { spansWrap, WRAP_31_BIT_MS, WRAP_32_BIT_US } from "../clock-wraps.js";
import type { Settings } from "../settings.js";
import type { Fop1CornerFault } from "./fop1-corner-faults.js";
import type { Fop1Fault } from "./fop1-faults.js";
import { buildUslpFrame } from "./headers.js";
import { buildFrame, FECF_LENGTH, type FrameType, int8, isControlCommand, mod256 } from "./wire.js";

export const fop1Readings = {
  nnrAfterPurge: ["vs", "kept"],
  outFlagAfterReject: ["notReady", "ready", "later"],
  bdAccept: ["both", "request", "lower"],
  foreignClcw: ["alert", "discard"],
  clcwType: ["alert", "discard", "process"],
  clcwVersion: ["alert", "discard", "process"],
  clcwSpare: ["alert", "discard", "process"],
  clcwCop: ["discard", "alert"],
  clcwVcid: ["discard", "alert"],
  timerOnRetransmit: ["no", "restart"],
} as const;

/** These show only on a channel with other frames than the usual, and so are not in the catalogue. */
export const frameFaults = { segmentHeaderOnBc: true, fecfAlwaysAdded: true };

type AnyFault = Fop1Fault | Fop1CornerFault | keyof typeof frameFaults;

export type FopSettings = Settings<typeof fop1Readings, AnyFault>;
export type FopState = "S1" | "S2" | "S3" | "S4" | "S5" | "S6";
type Result = "accept" | "reject" | "confirm" | "negativeConfirm";
type Reason = "limit" | "T1" | "lockout" | "synch" | "NNR" | "CLCW" | "LLIF" | "term";

export interface FopParameters {
  scid: number;
  vcid: number;
  k: number;
  t1Ms: number;
  transmissionLimit: number;
  timeoutType: number;
}

interface Fdu {
  id: number;
  data: string;
}

interface SentFrame extends Fdu {
  ns: number;
  retransmit: boolean;
}

const NO_REQUEST = 0;

/** The variables of ECSS 7.2.2 and the actions of 7.9.2. */
export class Fop {
  state: FopState = "S6";
  suspendedIn: FopState | undefined;
  vs = 0;
  nnr = 0;
  count = 1;
  waiting: Fdu | undefined;
  sent: SentFrame[] = [];
  bcFrame: { data: string; retransmit: boolean } | undefined;
  /** Kept apart from the BC frame because a directive waits in S4 without one. */
  initiateId: number | undefined;
  bdId = NO_REQUEST;
  lastService: "AD" | "BD" = "AD";
  ready: Record<FrameType, boolean> = { AD: true, BC: true, BD: true };
  /** The lower layer's own view, which the Out flags stop matching after a reject. */
  unanswered: FrameType[] = [];
  readonly rejected: FrameType[] = [];
  rejectNext = new Set<FrameType>();
  now = 0;
  deadline: number | undefined;
  out: Output[] = [];
  // Only seeded faults use these.
  framesLost = 0;
  bcFramesLost = 0;
  timersTaken = 0;
  private sentQueueSlots = 0;

  constructor(
    readonly settings: FopSettings,
    readonly parameters: FopParameters,
  ) {
    if (!settings.with.has("outFlagsNotReady")) return;
    this.ready = { AD: false, BC: false, BD: false };
    this.unanswered = ["AD", "BC", "BD"];
  }

  has(fault: AnyFault): boolean {
    return this.settings.faults.has(fault);
  }

  respond(source: "directive" | "AD" | "BD", id: number, result: Result): void {
    const { without } = this.settings;
    if (without.size > 0 && (without.has(result) || without.has(`${source}.${result}`))) return;
    if (source === "AD" && result === "accept" && this.settings.with.has("blockingSend")) return;
    if (id !== NO_REQUEST) this.out.push({ type: "response", id, result });
  }

  startTimer(): void {
    this.deadline = this.now + this.parameters.t1Ms;
    if (this.has("microsecondClockWraps") && spansWrap(this.now, this.parameters.t1Ms, WRAP_32_BIT_US))
      this.deadline = this.now + 1;
    if (this.has("millisecondClockWraps") && spansWrap(this.now, this.parameters.t1Ms, WRAP_31_BIT_MS))
      this.deadline = this.now + 1;
  }

  cancelTimer(): void {
    this.deadline = undefined;
  }

  finishInitiate(result: Result): void {
    if (this.initiateId !== undefined) this.respond("directive", this.initiateId, result);
    this.initiateId = undefined;
    this.bcFrame = undefined;
  }

  initialise(): void {
    this.purge();
    this.count = 1;
    this.suspendedIn = undefined;
    if (this.has("sentQueueSizedAtInitialise")) this.sentQueueSlots = Math.max(16, this.parameters.k);
    if (this.settings.readings.nnrAfterPurge === "vs") this.nnr = this.vs;
    if (this.settings.readings.outFlagAfterReject === "later")
      for (const type of this.rejected.splice(0)) this.ready[type] = true;
  }

  alert(reason: Reason): void {
    const timerLeft = this.has("alertLeavesTimer") || (reason === "term" && this.has("terminateLeavesTimer"));
    if (!timerLeft) this.cancelTimer();
    if (this.has("clcwCheckNeverRefused") && this.state === "S4") this.initiateId = undefined;
    if (this.has("alertLeaksFrame") && this.sent.length > 0) this.framesLost += 1;
    this.purge();
    if (!this.settings.without.has(reason)) this.out.push({ type: "alert", reason });
    // 7.9.2.14 leaves SS alone, but with the queues purged there is nothing left to resume.
    if (this.settings.variant && this.state === "S6") this.suspendedIn = undefined;
    this.state = "S6";
  }

  suspend(): void {
    this.suspendedIn = this.state === "S2" && this.has("suspendForgetsRetransmit") ? "S1" : this.state;
    this.out.push({ type: "suspend" });
    this.state = "S6";
  }

  removeAcknowledged(nr: number): void {
    const acknowledged = mod256(nr - this.nnr);
    if (this.has("ackBoundedByWindow") && acknowledged > this.parameters.k) return;
    const signed = this.has("ackComparedSigned");
    for (let frame = this.sent[0]; frame; frame = this.sent[0]) {
      if (signed ? int8(frame.ns) >= int8(nr) : mod256(frame.ns - this.nnr) >= acknowledged) break;
      if (this.has("removalStopsPastWindow") && mod256(frame.ns - this.nnr) > this.parameters.k) break;
      this.respond("AD", frame.id, "confirm");
      this.sent.shift();
    }
    this.nnr = nr;
    this.count = 1;
  }

  initiateRetransmission(): void {
    if (!this.settings.with.has("pulledFrames")) this.out.push({ type: "abort" });
    this.count += 1;
    if (this.has("transmissionCountSigned")) this.count = int8(this.count);
    this.startTimer();
    for (const frame of this.sent) frame.retransmit = true;
    if (this.bcFrame) this.bcFrame.retransmit = true;
  }

  lookForDirective(): void {
    if (!this.ready.BC || !this.bcFrame?.retransmit) return;
    this.retransmit("BC", 0, this.bcFrame.data);
    if (!this.has("bcRetransmitFlagKept")) this.bcFrame.retransmit = false;
  }

  lookForFdu(): void {
    if (!this.ready.AD) return;
    const again = this.sent.find((frame) => frame.retransmit);
    if (again) {
      const data = this.has("longRetransmissionCut") ? again.data.slice(0, 2 * 256) : again.data;
      if (this.has("adLikeCommandResentAsBc") && isControlCommand(data)) this.retransmit("BC", 0, data);
      else this.retransmit("AD", again.ns, data);
      again.retransmit = false;
      return;
    }
    const fdu = this.waiting;
    if (!fdu || !this.windowOpen()) return;
    this.respond("AD", fdu.id, "accept");
    this.waiting = undefined;
    if (this.has("waitingFduSentAsBd") && this.lastService === "BD") this.transmitBd(fdu);
    else this.transmitAd(fdu);
  }

  transmitBc(id: number, data: string): void {
    if (this.has("bcFrameNeverReleased") && this.bcFramesLost >= 64)
      throw new Error("no memory for a BC frame");
    this.initiateId = id;
    this.bcFrame = { data, retransmit: false };
    this.count = 1;
    this.startTimer();
    this.passDown("BC", 0, data);
  }

  transmitBd(fdu: Fdu): void {
    this.bdId = fdu.id;
    this.passDown("BD", 0, fdu.data);
  }

  private transmitAd({ id, data }: Fdu): void {
    const ns = this.vs;
    this.vs = (ns + 1) % (this.has("vsWrapsAt255") ? 255 : 256);
    if (this.sent.length === 0 || this.has("newFrameResetsCount")) this.count = 1;
    if (this.has("sentQueueSizedAtInitialise")) {
      const overwritten = this.sent.at(-this.sentQueueSlots);
      if (overwritten) overwritten.data = data;
    }
    this.sent.push({ id, data, ns, retransmit: false });
    this.startTimer();
    this.passDown("AD", ns, data);
  }

  private windowOpen(): boolean {
    const { k } = this.parameters;
    if (this.has("windowEndWraps")) return this.vs < mod256(this.nnr + k);
    if (this.has("windowFillSigned")) return int8(this.vs - this.nnr) < k;
    return mod256(this.vs - this.nnr) < k;
  }

  private purge(): void {
    for (const frame of this.sent) this.respond("AD", frame.id, "negativeConfirm");
    this.sent = [];
    // In S6 this can only be a directive suspended from S4, which 7.9.2.4 does not cover.
    if (this.settings.variant && this.state === "S6") this.initiateId = undefined;
    this.finishInitiate("negativeConfirm");
    if (this.waiting && !this.settings.without.has("purgeReject"))
      this.respond("AD", this.waiting.id, "reject");
    this.waiting = undefined;
  }

  private retransmit(frameType: FrameType, ns: number, data: string): void {
    if (this.settings.readings.timerOnRetransmit === "restart") this.startTimer();
    this.passDown(frameType, ns, data);
  }

  private wholeFrame(frameType: FrameType, ns: number, data: string): string {
    const { settings } = this;
    const build = settings.with.has("uslp") ? buildUslpFrame : buildFrame;
    const fecfLength = settings.without.has("fecf") && !this.has("fecfAlwaysAdded") ? 0 : FECF_LENGTH;
    const hasHeader =
      frameType === "BC" && settings.with.has("segmentHeader") && this.has("segmentHeaderOnBc");
    return build(this.parameters, frameType, ns, hasHeader ? `c0${data}` : data, fecfLength);
  }

  private passDown(frameType: FrameType, ns: number, data: string): void {
    if (!this.has("outFlagsNeverCleared")) this.ready[frameType] = false;
    this.unanswered.push(frameType);
    if (this.settings.variant) {
      this.out.push({ type: "transmit", frame: this.wholeFrame(frameType, ns, data).toUpperCase() });
    } else if (frameType === "AD") {
      this.out.push({ type: "transmit", frameType, data, ns });
    } else {
      this.out.push({ type: "transmit", frameType, data });
    }
  }
}
