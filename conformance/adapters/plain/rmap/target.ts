import {
  booleanField,
  type Handler,
  hello,
  hexField,
  type Output,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { limitOf } from "../bounds.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { covers, integer, type Range, readCharacteristics } from "./characteristics.js";
import { buildReply, type Command, checkOf, type Outcome, parseCommand } from "./command.js";
import { type RmapCornerFault, rmapCornerEntries } from "./corner-faults.js";
import { type RmapFault, rmapFaultEntries } from "./faults.js";
import { SparseMemory } from "./memory.js";
import { merged, RMW_OPERATIONS } from "./rmw.js";
import { INCREMENT, REPLY, RESERVED_TYPE, STATUS, WRITE } from "./wire.js";
import { inItsWidth, reordered, sizeOf } from "./words.js";

/** `rmw` is no reading of the suite's, which finds the operation by probe. */
const readings = { rmw: RMW_OPERATIONS, memoryOrder: ["little", "big"] } as const;

/** It shows only with several widths, and so is not in the catalogue. */
const widthFaults = { narrowWriteClearsWord: true };

type AnyFault = RmapFault | RmapCornerFault | keyof typeof widthFaults;
type RmapSettings = Settings<typeof readings, AnyFault>;

const NO_DATA = Buffer.alloc(0);
const LAST_ADDRESS = 2 ** 40 - 1;
const DATA_ERRORS: number[] = [STATUS.dataCrc, STATUS.earlyEop, STATUS.tooMuchData, STATUS.eep];

export function createRmapTarget(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, readings, {
    ...rmapFaultEntries,
    ...rmapCornerEntries,
    ...widthFaults,
  });
  const characteristics = readCharacteristics(options.profile?.characteristics, settings.variant);
  let target: Target | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") return hello("rmap-target", options);
    let out: Output[] = [];
    if (request.in === "reset") target = new Target(settings, request);
    else if (!target) throw new Error("no reset yet");
    else if (request.in === "packet") {
      const packet = Buffer.from(hexField(request, "packet"), "hex");
      if (packet.length > limitOf(options, "maxPacketLength")) throw new Error("the packet is too long");
      const command = parseCommand(packet, booleanField(request, "eep"), characteristics, settings.faults);
      if (command) out = target.onCommand(inItsWidth(command));
      else if (settings.faults.has("discardCountOverflows") && ++target.discards > 255)
        throw new Error("the count of discarded packets is out of range");
    } else if (request.in === "memoryFault" && !settings.without.has("memoryFault")) {
      target.broken.add(integer(request.address, "address", 0, LAST_ADDRESS));
    } else throw new Error(`unknown input "${request.in}"`);
    return makeReply(out, "HEADER", settings);
  };
}

function isDataError({ kind, body }: Command, { status }: Outcome): boolean {
  // A read has no data, and an EEP straight after the header is an error of the header.
  if (kind === "read" || (status === STATUS.eep && body.length === 0)) return false;
  return DATA_ERRORS.includes(status);
}

function isLogicalAddress(octet: number): boolean {
  return octet >= 32;
}

class Target {
  readonly broken = new Set<number>();
  discards = 0;
  private readonly memory = new SparseMemory();
  private readonly logicalAddress: number;
  private readonly key: number;
  private readonly range: Range;
  private readonly bufferSize: number;
  private readonly variant: boolean;
  private leftOver: Buffer = NO_DATA;
  private buffersLost = 0;

  constructor(
    private readonly settings: RmapSettings,
    reset: Request,
  ) {
    this.variant = settings.variant;
    this.logicalAddress = integer(reset.logicalAddress, "logicalAddress", 0, 255);
    this.key = integer(reset.key, "key", 0, 255);
    const size = integer(reset.memorySize, "memorySize", 0, LAST_ADDRESS + 1);
    this.range = {
      base: integer(reset.memoryBase, "memoryBase", 0, LAST_ADDRESS),
      size: size - Number(this.has("lastAddressRefused")) + Number(this.has("addressPastEndAccepted")),
    };
    this.bufferSize = settings.without.has("verifyBuffer")
      ? Number.POSITIVE_INFINITY
      : integer(reset.verifyBufferSize, "verifyBufferSize", 0, Number.MAX_SAFE_INTEGER);
    if (this.has("verifyBufferSizeInSixteenBits")) this.bufferSize %= 0x10000;
  }

  onCommand(command: Command): Output[] {
    const outcome = this.execute(command);
    if (!outcome) return [];
    if (this.has("dataErrorUnanswered") && isDataError(command, outcome)) return [];
    if (!(command.instruction & REPLY)) {
      if (command.kind === "unused") return [];
      if (this.has("noReplyBitCrashes")) throw new Error("no reply was prepared");
      if (!this.has("replyBitIgnored")) return [];
    }
    if (this.has("logicalReplyAddressUnanswered") && command.replyAddress.some(isLogicalAddress)) return [];
    const packet = buildReply(command, outcome, this.logicalAddress, this.settings.faults).toString("hex");
    const eep = outcome.read?.eep ?? false;
    if (this.variant) return [{ type: "packet", packet: packet.toUpperCase(), eep }];
    return [eep ? { type: "packet", packet, eep } : { type: "packet", packet }];
  }

  private execute(command: Command): Outcome | undefined {
    const { kind, instruction, body, eep } = command;
    if (eep && body.length === 0 && !(kind === "read" && this.has("eepAfterReadIgnored"))) {
      return this.variant && !(instruction & RESERVED_TYPE) ? this.refusal(command, STATUS.eep) : undefined;
    }
    if (instruction & RESERVED_TYPE) return this.variant ? this.refusal(command, STATUS.unused) : undefined;
    if (kind === "unused")
      return this.refusal(command, this.pick([STATUS.unused, ...this.identityErrors(command)]));
    if (kind === "read") return this.onRead(command);
    return kind === "readModifyWrite" ? this.onRmw(command) : this.onWrite(command);
  }

  private onWrite(command: Command): Outcome {
    const { kind, length, body, traits } = command;
    const verified = kind === "verifiedWrite";
    const refusals = this.authorisationErrors(command);
    if (verified && length > this.bufferSize - Number(this.has("fullBufferOverruns")))
      refusals.push(STATUS.overrun);
    if (this.has("dataCrcErrorLeaksBuffer") && verified && this.buffersLost >= 12)
      refusals.push(STATUS.overrun);
    const errors = this.dataErrors(command);
    const status = this.pick([...refusals, ...errors]);
    if (refusals.length > 0) return { status };
    if (length === 0 && this.has("emptyWriteCrashes"))
      throw new Error("cannot allocate a buffer of 0 octets");

    const excess = errors.includes(STATUS.tooMuchData);
    let data = body.subarray(0, length);
    if (status === STATUS.ok) {
      if (length === 0 && this.has("emptyWriteStoresOctet")) data = Buffer.alloc(traits.wordSize);
      if (this.leftOver.length > 0) data = Buffer.concat([this.leftOver, data], data.length);
      this.leftOver = NO_DATA;
    } else if (verified) {
      if (this.has("dataCrcErrorLeaksBuffer") && status === STATUS.dataCrc) this.buffersLost += 1;
      if (excess && this.has("rejectedDataKept")) this.leftOver = data;
      if (!(status === STATUS.dataCrc && this.has("verifiedWriteStoresBadData"))) return { status };
    } else if (!excess && !this.variant) {
      return { status };
    }

    const whole = data.length - (data.length % traits.wordSize);
    const reach = this.reach(command, whole);
    if (reach === whole || !this.variant) this.store(command, data.subarray(0, reach));
    if (reach === whole || this.has("writeFaultUnreported")) return { status };
    return { status: this.pick([...errors, STATUS.general]) };
  }

  private onRead(command: Command): Outcome {
    const { length, body, eep } = command;
    const errors = this.authorisationErrors(command);
    if (body.length > 0 && !this.has("readTrailerIgnored")) errors.unshift(STATUS.tooMuchData);
    if (body.length > 0 && eep) errors.push(STATUS.eep);
    if (errors.length > 0) return this.refusal(command, this.pick(errors));
    if (length === 0 && this.has("emptyReadStrayOctet")) {
      return { status: STATUS.ok, read: { length, data: Buffer.of(0) } };
    }
    const data = this.load(command, this.reach(command, length));
    const shifted = data.length === length && this.has("readShifted");
    return this.readOutcome(shifted ? Buffer.concat([Buffer.of(0), data], length) : data, length);
  }

  private onRmw(command: Command): Outcome {
    const { length, body, instruction } = command;
    if (instruction & WRITE && length % 2 === 1 && this.has("verifiedWriteCrashes")) {
      throw new Error("the mask is shorter than the data");
    }
    const errors: number[] = [];
    if (length % 2 === 1 || length > (this.has("rmwOfTenAccepted") ? 10 : 8)) errors.push(STATUS.rmwLength);
    if (length === 0 && this.has("emptyRmwRefused")) errors.push(STATUS.rmwLength);
    // 5.5.3.4.8 has the data checked before authorisation is asked for.
    errors.push(...this.dataErrors(command), ...this.authorisationErrors(command));
    if (this.variant && length > this.bufferSize) errors.push(STATUS.overrun);
    if (errors.length > 0) return this.refusal(command, this.pick(errors));

    const size = sizeOf(command);
    const old = this.load(command, this.reach(command, size));
    const [data, mask] = [body.subarray(0, old.length), body.subarray(size, size + old.length)];
    const result = merged(this.settings.readings.rmw, old, data, mask);
    if (old.length === size || this.variant) this.store(command, result);
    return this.readOutcome(this.has("rmwReturnsNewData") ? result : old, size);
  }

  private readOutcome(data: Buffer, length: number): Outcome {
    if (data.length === length) return { status: STATUS.ok, read: { length, data } };
    if (this.variant) return { status: STATUS.general, read: { length: data.length, data } };
    return { status: STATUS.ok, read: { length, data, eep: true } };
  }

  private refusal(command: Command, status: number): Outcome {
    const otherShape = this.variant && status === STATUS.unused;
    if (Boolean(command.instruction & WRITE) !== otherShape) return { status };
    const echoed = command.kind === "read" ? command.length : Math.min(sizeOf(command), 4);
    return {
      status,
      read: { length: this.variant && command.kind !== "unused" ? echoed : 0, data: NO_DATA },
    };
  }

  /** 5.6.1d allows any of the codes that apply. */
  private pick(errors: number[]): number {
    return errors.at(this.variant ? -1 : 0) ?? STATUS.ok;
  }

  private dataErrors({ kind, body, length, eep }: Command): number[] {
    const errors: number[] = [];
    const eepMissed =
      (kind === "verifiedWrite" && body.length === length + 1 && this.has("eepAfterVerifiedWriteIgnored")) ||
      (body.length === length && this.has("eepBeforeCrcTakenForEop"));
    if (eep && !eepMissed) errors.push(STATUS.eep);
    else if (body.length <= length) errors.push(STATUS.earlyEop);
    if (body.length > length + 1) errors.push(STATUS.tooMuchData);
    if (body.length > length && checkOf(this.settings.faults)(body.subarray(0, length + 1)) !== 0) {
      errors.push(STATUS.dataCrc);
    }
    return errors;
  }

  private identityErrors({ kind, logicalAddress, key, traits }: Command): number[] {
    const errors: number[] = [];
    if (logicalAddress !== this.logicalAddress && !traits.logicalAddresses.includes(logicalAddress)) {
      errors.push(STATUS.logicalAddress);
    }
    const keyChecked = !(kind === "readModifyWrite" && this.has("rmwKeyUnchecked"));
    if (keyChecked && key !== this.key && !traits.keys.includes(key)) errors.push(STATUS.key);
    return errors;
  }

  private authorisationErrors(command: Command): number[] {
    const errors = this.identityErrors(command);
    return this.isAccepted(command) ? errors : [...errors, STATUS.notAuthorised];
  }

  private isAccepted(command: Command): boolean {
    const { traits, address, instruction } = command;
    const { wordSize, addressUnit } = traits;
    const size = sizeOf(command);
    if (!traits.supported || size > traits.maxLength || size % wordSize !== 0) return false;
    if (!traits.increment.includes(instruction & INCREMENT ? "incrementing" : "single")) return false;
    if (traits.aligned && (address * addressUnit) % wordSize !== 0) return false;
    if (this.variant && command.length === 0) return false;
    const span = instruction & INCREMENT || this.variant ? size : Math.min(size, wordSize);
    if (this.has("endAddressWraps") && address + span / addressUnit > LAST_ADDRESS) return false;
    return covers([this.range, ...traits.addressRanges], address, Math.max(1, Math.ceil(span / addressUnit)));
  }

  /** How many of `size` octets are moved, in whole words, before a broken address is met. */
  private reach(command: Command, size: number): number {
    const { wordSize, addressUnit } = command.traits;
    const span = this.increments(command) ? size : Math.min(size, wordSize);
    let reach = size;
    for (const address of this.broken) {
      const offset = (address - command.address) * addressUnit;
      if (offset >= 0 && offset < span) reach = Math.min(reach, offset - (offset % wordSize));
    }
    return reach;
  }

  private load(command: Command, size: number): Buffer {
    const { address, traits } = command;
    const start = address * traits.addressUnit;
    const data = this.increments(command)
      ? this.memory.read(start, size)
      : Buffer.alloc(size, this.memory.read(start, traits.wordSize));
    return reordered(data, traits, this.settings.readings.memoryOrder);
  }

  private store(command: Command, data: Buffer): void {
    const { address, traits } = command;
    const start = address * traits.addressUnit;
    const words = this.increments(command) ? data : data.subarray(-traits.wordSize);
    const octets = reordered(words, traits, this.settings.readings.memoryOrder);
    const widest = Math.max(...traits.wordSizes);
    if (traits.wordSize < widest && this.has("narrowWriteClearsWord"))
      this.memory.write(start - (start % widest), Buffer.alloc(widest));
    const bank = 2 ** 32 * traits.addressUnit;
    const room = this.has("writeCarryLost") ? bank - (start % bank) : octets.length;
    this.memory.write(start, octets.subarray(0, room));
    this.memory.write(start - (start % bank), octets.subarray(room));
  }

  private increments({ kind, instruction }: Command): boolean {
    if (instruction & INCREMENT) return true;
    return this.has(kind === "read" ? "singleReadIncrements" : "singleWriteIncrements");
  }

  private has(fault: AnyFault): boolean {
    return this.settings.faults.has(fault);
  }
}
