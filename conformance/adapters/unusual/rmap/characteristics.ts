// The product characteristics (5.8.2) of the streaming core, and the authorisation that follows from them.
import { type AddressRange, contains, type Target } from "./design.js";
import { type Command, type Operation, Status } from "./packets.js";

interface Characteristics {
  wordSize: number[];
  maxLength: number;
  increment: string[];
  keys: number[];
  statusCodes: number[];
}

// 5.3.3.6.14 NOTE: an address holds two octets, fewer than the widest word.
export const ADDRESS_UNIT: number = 2;
// 5.1.2 NOTE 3: the target has two more logical addresses.
export const REPLY_LOGICAL_ADDRESS: number = 0x21;
const LOGICAL_ADDRESSES: number[] = [0xfe, REPLY_LOGICAL_ADDRESS];
// Table 5-8, 5.1.9: a second range, across a carry into the Extended Address.
const ADDRESS_RANGES: AddressRange[] = [{ base: 0x7b_ffff_fff0, size: 40 }];

const COMMON: Characteristics = {
  // Table 5-6: accesses of 16 and 64 bits, but not of 32.
  wordSize: [2, 8],
  maxLength: 248,
  increment: ["incrementing", "single"],
  keys: [0xa5],
  statusCodes: [1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12],
};

const OVERRIDES: Record<Exclude<Operation, "write">, Partial<Characteristics>> = {
  // 5.7.2a: a single address can be written only without verification.
  verifiedWrite: { maxLength: 64, increment: ["incrementing"] },
  // Table 5-8 is apart from table 5-6: a read has one more key, and can be longer.
  read: { maxLength: 264, keys: [0xa5, 0xff] },
  // Table 5-4, code 1: a read-modify-write does not tell too little data from too much.
  readModifyWrite: { wordSize: [2, 4], maxLength: 4, statusCodes: [1, 2, 3, 4, 7, 9, 10, 11, 12] },
};

const BY_OPERATION: Record<Operation, Characteristics> = {
  write: COMMON,
  verifiedWrite: { ...COMMON, ...OVERRIDES.verifiedWrite },
  read: { ...COMMON, ...OVERRIDES.read },
  readModifyWrite: { ...COMMON, ...OVERRIDES.readModifyWrite },
};

export const DECLARED: Record<string, unknown> = {
  ...COMMON,
  addressUnit: ADDRESS_UNIT,
  aligned: true,
  // 5.1.13 NOTE: wire and memory are both big-endian, so a word's lowest address holds its top.
  endian: "big",
  logicalAddresses: LOGICAL_ADDRESSES,
  addressRanges: ADDRESS_RANGES,
  replyLogicalAddress: "target",
  rmwOperation: "probed",
  ...OVERRIDES,
};

export function recognises(target: Target, logicalAddress: number): boolean {
  return logicalAddress === target.logicalAddress || LOGICAL_ADDRESSES.includes(logicalAddress);
}

/** The word in which an access of this length would be made. */
export function wordSizeFor(operation: Operation, length: number): number {
  const sizes: number[] = BY_OPERATION[operation].wordSize;
  return sizes.includes(length) ? length : Math.max(...sizes);
}

export function reportable(operation: Operation, status: number): number {
  const known: boolean = status === Status.success || BY_OPERATION[operation].statusCodes.includes(status);
  return known ? status : Status.generalError;
}

function supports(target: Target, command: Command, operation: Operation, length: number): boolean {
  const { maxLength, increment } = BY_OPERATION[operation];
  const wordSize: number = wordSizeFor(operation, length);
  if (length > maxLength || length % wordSize !== 0) {
    return false;
  }
  if (!increment.includes(command.increment ? "incrementing" : "single")) {
    return false;
  }
  // 5.3.1.12 NOTE: a length of zero has no word to align.
  if (length > 0 && (command.address * ADDRESS_UNIT) % wordSize !== 0) {
    return false;
  }
  const octets: number = command.increment ? length : Math.min(length, wordSize);
  // 5.3.3.5.4 NOTE 1: even a length of zero needs an address that exists.
  const count: number = Math.max(octets / ADDRESS_UNIT, 1);
  return [target.range, ...ADDRESS_RANGES].some((range: AddressRange): boolean =>
    contains(range, command.address, count),
  );
}

export function authorise(target: Target, command: Command, operation: Operation, length: number): number {
  // 5.6.1d: an unsupported access outranks a wrong logical address, and the key comes last.
  if (!supports(target, command, operation, length)) {
    return Status.notAuthorised;
  }
  if (!recognises(target, command.targetLogicalAddress)) {
    return Status.invalidTargetLogicalAddress;
  }
  const keyAccepted: boolean =
    command.key === target.key || BY_OPERATION[operation].keys.includes(command.key);
  return keyAccepted ? Status.success : Status.invalidKey;
}
