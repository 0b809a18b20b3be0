import {
  booleanField,
  type Handler,
  hello,
  hexField,
  numberField,
  type Output,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { type Farm1Fault, farm1FaultEntries } from "./farm1-faults.js";
import {
  BYPASS,
  buildClcw,
  CONTROL,
  crc16,
  FECF_LENGTH,
  HEADER_LENGTH,
  int8,
  LOCKOUT,
  MIN_FRAME_LENGTH,
  mod256,
  RETRANSMIT,
  WAIT,
} from "./wire.js";

const farm1Readings = { waitInLockout: ["kept", "cleared"] } as const;

type FarmSettings = Settings<typeof farm1Readings, Farm1Fault>;

/** What outlives a reset, as a static variable does in C. */
interface Statics {
  bufferFree: boolean;
  seed: number;
}

/** Status, No RF Available and No Bit Lock, none of which FARM-1 owns. */
const FOREIGN_CLCW_BITS = 0x1c00c000;

export function createFarm1(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, farm1Readings, farm1FaultEntries);
  const statics: Statics = { bufferFree: true, seed: 1 };
  let farm: Farm | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") return hello("farm1", options);
    if (request.in === "reset") farm = new Farm(settings, statics, request);
    else if (!farm) throw new Error("no reset yet");
    else if (request.in === "frame") farm.onFrame(Buffer.from(hexField(request, "frame"), "hex"));
    else if (request.in === "buffer") farm.onBuffer(booleanField(request, "free"));
    else throw new Error(`unknown input "${request.in}"`);
    return makeReply(farm.report(), farm.state, settings);
  };
}

class Farm {
  state: "S1" | "S2" | "S3" = "S1";
  private vr = 0;
  private farmB = 0;
  private lockout = false;
  private wait = false;
  private retransmit = false;
  private deaf = false;
  private delivered: Output[] = [];
  private readonly scid: number;
  private readonly vcid: number;
  private readonly pw: number;
  private readonly nw: number;

  constructor(
    private readonly settings: FarmSettings,
    private readonly statics: Statics,
    reset: Request,
  ) {
    if (!this.has("noBufferSurvivesReset")) statics.bufferFree = true;
    this.scid = numberField(reset, "scid");
    this.vcid = numberField(reset, "vcid");
    this.pw = numberField(reset, "positiveWidth");
    this.nw = numberField(reset, "negativeWidth");
    const legal = settings.with.has("specialWindows")
      ? this.pw >= 1 && this.nw >= 0 && this.pw + this.nw <= 256
      : this.pw >= 1 && this.pw <= 127 && this.nw === this.pw;
    if (!legal) throw new Error(`PW = ${this.pw} with NW = ${this.nw} breaks 7.2.3.8`);
  }

  report(): Output[] {
    const { variant } = this.settings;
    const flags = (this.lockout ? LOCKOUT : 0) | (this.wait ? WAIT : 0) | (this.retransmit ? RETRANSMIT : 0);
    const bits = (variant ? FOREIGN_CLCW_BITS : 0) | flags | ((this.farmB & 3) << 9) | this.vr;
    return [...this.delivered.splice(0), { type: "clcw", clcw: this.inCase(buildClcw(this.vcid, bits)) }];
  }

  onBuffer(free: boolean): void {
    this.statics.bufferFree = free;
    if (!free) return;
    this.wait = false;
    if (this.state === "S2" && this.has("releaseClearsRetransmit")) this.retransmit = false;
    if (this.state === "S2" || this.has("releaseEndsLockout")) this.state = "S1";
    if (this.state === "S3" && this.has("releaseSometimesUnlocks") && this.oneTimeIn(50)) this.state = "S1";
  }

  onFrame(candidate: Buffer): void {
    if (this.deaf) return;
    if (candidate[0] === 0 && this.has("zeroOctetDeafens")) this.deaf = true;
    if (candidate.length < MIN_FRAME_LENGTH) return;
    const length = (candidate.readUInt16BE(2) & (this.has("lengthReadAsOctet") ? 0xff : 0x3ff)) + 1;
    if (length < MIN_FRAME_LENGTH || length > candidate.length) return;
    const frame = this.settings.without.has("fill") ? candidate : candidate.subarray(0, length);
    if (!this.settings.without.has("validation") && !this.isValid(frame)) return;

    const flags = frame.readUInt8(0);
    const fdu = (this.has("fillDelivered") ? candidate : frame).subarray(HEADER_LENGTH, -FECF_LENGTH);
    if (!(flags & BYPASS)) this.onAd(frame.readUInt8(4), fdu);
    else if (flags & CONTROL) this.onBc(frame);
    else this.onBd(fdu);
  }

  private isValid(frame: Buffer): boolean {
    const flags = frame.readUInt8(0);
    const scidMask = this.has("scidHighBitsUnchecked") ? 0xff : 0x3ff;
    if (crc16(frame) !== 0 && !this.has("fecfUnchecked")) return false;
    if (flags >> 6 !== 0) return false;
    if ((flags & (BYPASS | CONTROL)) === CONTROL && !this.has("reservedTypeTakenForAd")) return false;
    if (((frame.readUInt16BE(0) ^ this.scid) & scidMask) !== 0) return false;
    if (frame.readUInt8(2) >> 2 !== this.vcid) return false;
    if (!this.settings.variant) return true;
    // 6.8.2a.5 can be read as covering the spare bits and the sequence number of a type-B frame.
    return (flags & 0x0c) === 0 && !(flags & BYPASS && frame.readUInt8(4) !== 0);
  }

  private onAd(ns: number, fdu: Buffer): void {
    if (this.state === "S3") return;
    if (ns === this.vr) {
      if (this.state === "S1") this.onExpected(fdu);
    } else if (this.isAhead(ns)) {
      if (this.state === "S1") this.retransmit = true;
    } else if (!this.isBehind(ns)) {
      this.lockout = true;
      if (this.settings.readings.waitInLockout === "cleared") this.wait = false;
      if (!(this.state === "S2" && this.has("lockoutStaysInWait"))) this.state = "S3";
    }
  }

  private onExpected(fdu: Buffer): void {
    if (this.statics.bufferFree) {
      this.deliver(fdu);
      this.vr = (this.vr + 1) % (this.has("vrWrapsAt255") ? 255 : 256);
      this.retransmit = false;
    } else {
      this.retransmit = true;
      this.wait = true;
      this.state = "S2";
    }
  }

  private isAhead(ns: number): boolean {
    const distance = this.has("distanceSigned") ? int8(ns) - int8(this.vr) : mod256(ns - this.vr);
    return distance > 0 && (this.has("positiveEdgeIncluded") ? distance <= this.pw : distance < this.pw);
  }

  private isBehind(ns: number): boolean {
    if (this.has("negativeWindowAtZero") && this.nw > 0) {
      const low = mod256(this.vr - this.nw);
      const wraps = low > mod256(this.vr - 1);
      return wraps ? ns >= low || ns < this.vr : ns >= low && ns < this.vr;
    }
    const distance = this.has("distanceSigned") ? int8(this.vr) - int8(ns) : mod256(this.vr - ns);
    return distance > 0 && distance <= (this.has("negativeWidthCapped") ? Math.min(this.nw, 64) : this.nw);
  }

  private onBd(fdu: Buffer): void {
    this.deliver(fdu);
    if (this.state === "S1" && this.has("bdFreesBuffer")) this.statics.bufferFree = true;
    if (!(this.state === "S3" && this.has("bdUncountedInLockout"))) this.farmB += 1;
  }

  private onBc(frame: Buffer): void {
    const length = frame.length - HEADER_LENGTH - FECF_LENGTH;
    const opcode = frame.readUInt8(HEADER_LENGTH);
    const wholeSetVr = length === 3 && frame.readUInt8(HEADER_LENGTH + 1) === 0;
    const anyUnlockLength = this.has("unlockLengthUnchecked") || this.has("controlLengthUnchecked");
    const anySetVrLength = this.has("setVrLengthUnchecked") || this.has("controlLengthUnchecked");
    if (opcode === 0x00 && (length === 1 || anyUnlockLength)) {
      this.onUnlock();
    } else if (opcode === 0x82 && (wholeSetVr || (length !== 3 && anySetVrLength))) {
      this.onSetVr(frame.readUInt8(HEADER_LENGTH + 2));
    }
  }

  private onUnlock(): void {
    this.farmB += 1;
    this.retransmit = false;
    if (!(this.state === "S3" && this.has("unlockKeepsWaitFlag"))) this.wait = false;
    this.lockout = false;
    this.state = "S1";
  }

  private onSetVr(value: number): void {
    this.farmB += 1;
    if (this.state === "S3") {
      if (this.has("setVrObeyedInLockout")) this.vr = value;
      return;
    }
    this.retransmit = false;
    this.wait = false;
    this.vr = value;
    if (!this.has("setVrStaysInWait")) this.state = "S1";
  }

  private deliver(fdu: Buffer): void {
    const output: Output = { type: "deliver", data: this.inCase(fdu.toString("hex")) };
    if (this.settings.with.has("singleBuffer")) output.aborted = !this.statics.bufferFree;
    this.delivered.push(output);
  }

  /** Park and Miller's generator, whose products stay exact in a double. */
  private oneTimeIn(times: number): boolean {
    this.statics.seed = (this.statics.seed * 48271) % 0x7fffffff;
    return this.statics.seed % times === 0;
  }

  private inCase(hex: string): string {
    return this.settings.variant ? hex.toUpperCase() : hex;
  }

  private has(fault: Farm1Fault): boolean {
    return this.settings.faults.has(fault);
  }
}
