import type { Characteristics, Traits } from "./characteristics.js";
import type { RmapCornerFault } from "./corner-faults.js";
import type { RmapFault } from "./faults.js";
import {
  COMMAND,
  crc8,
  draftChecksum,
  REPLY,
  RESERVED_TYPE,
  RMW,
  STATUS,
  sealed,
  VERIFY,
  WRITE,
} from "./wire.js";

export type Faults = Pick<ReadonlySet<RmapFault | RmapCornerFault>, "has">;

export interface Command {
  kind: keyof Characteristics;
  traits: Traits;
  logicalAddress: number;
  instruction: number;
  key: number;
  replyAddress: Buffer;
  initiator: number;
  transaction: number;
  address: number;
  length: number;
  /** All that follows the Header CRC. */
  body: Buffer;
  eep: boolean;
}

export interface Outcome {
  status: number;
  /** Present in the read-reply format only. */
  read?: { length: number; data: Buffer; eep?: boolean };
}

/** The draft has no code for an EEP or for a wrong logical address. */
const DRAFT_STATUS: Record<number, number> = { 7: 1, 9: 7, 10: 8, 11: 9, 12: 8 };

export function checkOf(faults: Faults): (octets: Uint8Array) => number {
  return faults.has("earlyDraft") ? draftChecksum : crc8;
}

/** Undefined for a packet that has no intact command header. */
export function parseCommand(
  packet: Buffer,
  eep: boolean,
  all: Characteristics,
  faults: Faults,
): Command | undefined {
  if (packet.length < 16) return undefined;
  if (packet.readUInt8(1) !== 1 && !faults.has("protocolUnchecked")) return undefined;
  const instruction = packet.readUInt8(2);
  if (!(instruction & (RESERVED_TYPE | COMMAND))) return undefined;
  const at = 4 + 4 * (instruction & 3);
  if (packet.length < at + 12) return undefined;
  if (checkOf(faults)(packet.subarray(0, at + 12)) !== 0) {
    if (faults.has("dataAfterBadHeaderTakenForCommand"))
      return parseCommand(packet.subarray(at + 12), eep, all, faults);
    if (!(faults.has("zeroHeaderCrcUnchecked") && packet[at + 11] === 0)) return undefined;
  }

  let length = packet.readUIntBE(at + 8, 3);
  if (faults.has("lengthTopOctetIgnored")) length &= 0x00ffff;
  if (faults.has("lengthMiddleOctetIgnored")) length &= 0xff00ff;
  const kind = kindOf(instruction, faults);
  return {
    kind,
    traits: all[kind],
    logicalAddress: packet.readUInt8(0),
    instruction,
    key: packet.readUInt8(3),
    replyAddress: packet.subarray(4, at),
    initiator: packet.readUInt8(at),
    transaction: faults.has("transactionSwapped") ? packet.readUInt16LE(at + 1) : packet.readUInt16BE(at + 1),
    address: faults.has("extendedAddressIgnored")
      ? packet.readUInt32BE(at + 4)
      : packet.readUIntBE(at + 3, 5),
    length,
    body: packet.subarray(at + 12),
    eep,
  };
}

function kindOf(instruction: number, faults: Faults): Command["kind"] {
  if (instruction & RESERVED_TYPE) return "unused";
  const mistaken = faults.has("verifiedWriteTakenForRmw") || faults.has("verifiedWriteCrashes");
  if ((instruction & RMW) === RMW && (mistaken || !(instruction & WRITE))) return "readModifyWrite";
  if (instruction & WRITE) return instruction & VERIFY ? "verifiedWrite" : "write";
  return (instruction & (VERIFY | REPLY)) === REPLY ? "read" : "unused";
}

/** 5.1.6c to e. */
function replyPath(field: Buffer, faults: Faults): Uint8Array {
  const octets = faults.has("longReplyAddressCut") ? field.subarray(-8) : field;
  const first = octets.findIndex((octet) => octet !== 0);
  if (first < 0) return octets.subarray(0, faults.has("zeroReplyAddressDropped") ? 0 : 1);
  return faults.has("innerZeroDropped") ? octets.filter((octet) => octet !== 0) : octets.subarray(first);
}

function statusOnWire({ kind, traits }: Command, status: number, faults: Faults): number {
  if (status !== STATUS.ok && traits.statusCodes?.includes(status) === false) return STATUS.general;
  if (!faults.has("earlyDraft")) return status;
  const mismatch =
    kind === "readModifyWrite" && (status === STATUS.earlyEop || status === STATUS.tooMuchData);
  return DRAFT_STATUS[mismatch ? STATUS.rmwLength : status] ?? status;
}

export function buildReply(
  command: Command,
  { status, read }: Outcome,
  ownAddress: number,
  faults: Faults,
): Buffer {
  const check = checkOf(faults);
  const header = Buffer.alloc(read ? 11 : 7);
  header.set([
    command.initiator,
    1,
    command.instruction & 0x3f,
    statusOnWire(command, status, faults),
    command.traits.replyLogicalAddress === "target" ? ownAddress : command.logicalAddress,
  ]);
  header.writeUInt16BE(command.transaction & (faults.has("transactionHighOctetLost") ? 0xff : 0xffff), 5);
  if (read) header.writeUIntBE(read.length, 8, 3);
  const parts = [replyPath(command.replyAddress, faults), sealed(header, check)];
  if (read) parts.push(read.eep ? read.data : sealed(read.data, check));
  return Buffer.concat(parts);
}
