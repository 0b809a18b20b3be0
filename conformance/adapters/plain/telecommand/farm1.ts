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
import { farm1CornerEntries } from "./corner-faults.js";
import { type Farm1Fault, farm1FaultEntries } from "./farm1-faults.js";
import { type Header, readTcHeader, readUslpHeader } from "./headers.js";
import {
  buildClcw,
  crc16,
  FECF_LENGTH,
  int8,
  isControlCommand,
  isSetVrCommand,
  LOCKOUT,
  mod256,
  RETRANSMIT,
  WAIT,
} from "./wire.js";

const farm1Readings = { waitInLockout: ["kept", "cleared"], emptyFrame: ["discard", "accept"] } as const;

/** These show only on a channel with Segment Headers, and so are not in the catalogue. */
const segmentFaults = { bcFirstOctetSkipped: true, bcFirstOctetCheckedAsMap: true };

type AnyFault = Farm1Fault | keyof typeof farm1CornerEntries | keyof typeof segmentFaults;

type FarmSettings = Settings<typeof farm1Readings, AnyFault>;

/** What outlives a reset, as a static variable does in C. */
interface Statics {
  bufferFree: boolean;
  seed: number;
}

/** Status, No RF Available and No Bit Lock, none of which FARM-1 owns. */
const FOREIGN_CLCW_BITS = 0x1c00c000;

const FILL = 0x55;

export function createFarm1(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, farm1Readings, {
    ...farm1FaultEntries,
    ...farm1CornerEntries,
    ...segmentFaults,
  });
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
  private buffersLost = 0;
  private delivered: Output[] = [];
  private readonly scid: number;
  private readonly vcid: number;
  private readonly map: number | undefined;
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
    this.map = settings.with.has("segmentHeader") ? numberField(reset, "map") : undefined;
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
    const farmB = this.has("farmBCounterSigned") ? (int8(this.farmB) % 4) & 0x7f : this.farmB & 3;
    const bits = (variant ? FOREIGN_CLCW_BITS : 0) | flags | (farmB << 9) | this.vr;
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
    const { settings } = this;
    const header = (settings.with.has("uslp") ? readUslpHeader : readTcHeader)(candidate);
    if (!header) return;
    if (this.has("zeroFrameLengthCrashes") && header.length === 1)
      throw new Error("the FECF lies before the frame");
    const fecfLength = settings.without.has("fecf") ? 0 : FECF_LENGTH;
    const length = this.has("lengthReadAsOctet") ? mod256(header.length - 1) + 1 : header.length;
    const least = header.size + fecfLength + (settings.readings.emptyFrame === "accept" ? 0 : 1);
    if (
      this.has("emptyBcCrashes") &&
      header.bypass &&
      header.control &&
      length === header.size + fecfLength
    ) {
      if (this.isValid(header, candidate.subarray(0, length)))
        throw new Error("there is no control command to read");
    }
    if (!settings.without.has("lengthCheck") && (length < least || length > candidate.length)) return;
    if (this.has("frameEndTakenForFill") && candidate.subarray(length - 1).every((octet) => octet === FILL))
      return;
    const frame = settings.without.has("fill") ? candidate : candidate.subarray(0, length);
    if (!settings.without.has("validation") && !this.isValid(header, frame)) return;

    if (this.has("numberedBypassCrashes") && header.bypass && header.ns !== 0)
      throw new Error("N(S) of a type-B frame is not 0");
    const delimited = this.has("fillDelivered") ? candidate : frame;
    const fdu = delimited.subarray(header.size, delimited.length - fecfLength);
    if (header.bypass && header.control)
      this.onBc(frame.subarray(header.size), frame.length - header.size - fecfLength);
    else if (this.map !== undefined && fdu.length > 0 && fdu[0] !== 0xc0 + this.map)
      throw new Error("no such MAP");
    else if (header.bypass) this.onBd(fdu);
    else this.onAd(header.ns, fdu);
  }

  private isValid(header: Header, frame: Buffer): boolean {
    const { without, variant } = this.settings;
    if (this.has("allOnesFecfRefused") && frame.readUInt16BE(frame.length - FECF_LENGTH) === 0xffff)
      return false;
    const scidMask = this.has("scidHighBitsUnchecked") ? 0xff : 0xffff;
    const passed = {
      fecfCheck:
        without.has("fecf") ||
        crc16(frame) === 0 ||
        this.has("fecfUnchecked") ||
        (this.has("zeroFecfUnchecked") && frame.readUInt16BE(frame.length - FECF_LENGTH) === 0),
      versionCheck: header.hasRightVersion,
      typeCheck: header.bypass || !header.control || this.has("reservedTypeTakenForAd"),
      scidCheck: ((header.scid ^ this.scid) & scidMask) === 0,
      vcidCheck: header.vcid === this.vcid,
    };
    if (Object.entries(passed).some(([check, isPassed]) => !isPassed && !without.has(check))) return false;
    // 6.8.2a.5 can be read as covering the spare bits and the sequence number of a type-B frame.
    return !variant || (header.spare === 0 && !(header.bypass && header.ns !== 0));
  }

  private onAd(ns: number, fdu: Buffer): void {
    if (this.state === "S3") return;
    if (ns === this.vr) {
      if (this.state === "S1") this.onExpected(fdu);
    } else if (this.isAhead(ns)) {
      if (this.state === "S1") this.retransmit = true;
    } else if (!this.isBehind(ns)) {
      this.lockout = true;
      if (this.has("lockoutLeaksBuffer")) this.buffersLost += 1;
      if (this.settings.readings.waitInLockout === "cleared") this.wait = false;
      if (!(this.state === "S2" && this.has("lockoutStaysInWait"))) this.state = "S3";
    }
  }

  private onExpected(fdu: Buffer): void {
    if (this.statics.bufferFree && !(this.has("lockoutLeaksBuffer") && this.buffersLost >= 40)) {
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
    if (this.has("bdDataRunAsCommand") && isControlCommand(fdu.toString("hex"))) {
      this.onBc(fdu, fdu.length);
      return;
    }
    this.deliver(fdu);
    if (this.has("bdSetsVr") && this.state === "S1" && isSetVrCommand(fdu.toString("hex")))
      this.vr = fdu.readUInt8(2);
    if (this.state === "S1" && this.has("bdFreesBuffer")) this.statics.bufferFree = true;
    if (!(this.state === "S3" && this.has("bdUncountedInLockout"))) this.farmB += 1;
  }

  /** `octets` run on into the FECF. */
  private onBc(octets: Buffer, dataLength: number): void {
    const isSegmented = this.map !== undefined;
    if (isSegmented && this.has("bcFirstOctetCheckedAsMap") && ((octets[0] ?? 0) & 0x3f) !== this.map) return;
    const skipped = Number(isSegmented && this.has("bcFirstOctetSkipped"));
    const length = dataLength - skipped;
    const [opcode, second, value = 0] = octets.subarray(skipped);
    if (this.settings.without.has("commandCheck")) {
      if (opcode === 0) this.onUnlock();
      else this.onSetVr(value);
      return;
    }
    const wholeSetVr = length === 3 && second === 0;
    const anyUnlockLength = this.has("unlockLengthUnchecked") || this.has("controlLengthUnchecked");
    const anySetVrLength = this.has("setVrLengthUnchecked") || this.has("controlLengthUnchecked");
    if (opcode === 0x00 && (length === 1 || anyUnlockLength)) {
      this.onUnlock();
    } else if (opcode === 0x82 && (wholeSetVr || (length !== 3 && anySetVrLength))) {
      this.onSetVr(value);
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

  private has(fault: AnyFault): boolean {
    return this.settings.faults.has(fault);
  }
}
