// A word-oriented core that acts on a packet as it streams by, with a pipeline one word deep.
import {
  ADDRESS_UNIT,
  authorise,
  DECLARED,
  REPLY_LOGICAL_ADDRESS,
  recognises,
  reportable,
  wordSizeFor,
} from "./characteristics.js";
import type { Design, Target } from "./design.js";
import {
  type Answer,
  COMMAND_TYPE,
  type Command,
  crc,
  isRmwDataLength,
  NO_DATA,
  type Operation,
  Status,
} from "./packets.js";

type Outcome = Pick<Answer, "status" | "read">;

function offsetOf(command: Command, index: number): number {
  return command.address * ADDRESS_UNIT + (command.increment ? index : 0);
}

/** 5.6.1d: the first error in the stream wins, so a wrong Data CRC hides surplus data and an EEP. */
function streamStatus(command: Command): number {
  const expected: number = command.dataLength + 1;
  if (command.body.length < expected) {
    return command.eep ? Status.eep : Status.earlyEop;
  }
  if (crc(command.body.subarray(0, expected)) !== 0) {
    return Status.invalidDataCrc;
  }
  if (command.body.length > expected) {
    return Status.tooMuchData;
  }
  return command.eep ? Status.eep : Status.success;
}

function bufferedStatus(target: Target, command: Command): number {
  // 5.3.3.6.3a, 5.5.3.4.9a: the Data Length foretells an overrun, whatever then arrives.
  return command.dataLength > target.verifyBufferSize ? Status.verifyBufferOverrun : streamStatus(command);
}

function write(target: Target, command: Command, operation: Operation): number {
  const verified: number = command.verify ? bufferedStatus(target, command) : Status.success;
  // 5.6.1d: the verify buffer's complaint outranks a refusal.
  const refusal: number = verified || authorise(target, command, operation, command.dataLength);
  if (refusal !== Status.success) {
    return refusal;
  }
  const wordSize: number = wordSizeFor(operation, command.dataLength);
  // 5.3.3.6.11 NOTE: an early Data CRC is written if it fills a word; part of a word never is.
  let words: number = Math.floor(Math.min(command.body.length, command.dataLength) / wordSize);
  // 5.3.3.6.13a.1: an EEP also stops the whole word that is still in the pipeline.
  if (command.eep && command.body.length <= command.dataLength + 1) {
    words -= 1;
  }
  for (let index: number = 0; index < words * wordSize; index += wordSize) {
    // 5.3.3.10a: the bus fails a word at a time, so sound addresses before the fault are lost too.
    if (!target.memory.store(offsetOf(command, index), command.body.subarray(index, index + wordSize))) {
      return Status.generalError;
    }
  }
  return streamStatus(command);
}

function read(target: Target, command: Command): Outcome {
  const { dataLength } = command;
  const surplus: number = command.body.length > 0 ? Status.tooMuchData : Status.success;
  const status: number = authorise(target, command, "read", dataLength) || surplus;
  if (status !== Status.success) {
    // 5.4.2.12b: a refusal repeats the Data Length that was asked for, and carries no data.
    return { status, read: { dataLength, data: NO_DATA } };
  }
  const wordSize: number = wordSizeFor("read", dataLength);
  const data: Uint8Array = new Uint8Array(dataLength);
  for (let index: number = 0; index < dataLength; index += wordSize) {
    if (!target.memory.load(offsetOf(command, index), data.subarray(index, index + wordSize))) {
      // 5.4.3.10c.2: status 0 has left, the word in the pipeline has not, and a good CRC ends the reply.
      return { status, read: { dataLength, data: data.subarray(0, Math.max(index - wordSize, 0)) } };
    }
  }
  return { status, read: { dataLength, data } };
}

/** 5.5.3.7a NOTE: fetch and add, whose carry makes one octet depend on the next. */
function addMasked(old: Uint8Array, dataAndMask: Uint8Array): Uint8Array {
  const sum: Uint8Array = new Uint8Array(old.length);
  let carry: number = 0;
  for (let index: number = old.length - 1; index >= 0; index--) {
    const addend: number = (dataAndMask[index] ?? 0) & (dataAndMask[old.length + index] ?? 0);
    const total: number = (old[index] ?? 0) + addend + carry;
    sum[index] = total & 0xff;
    carry = total >> 8;
  }
  return sum;
}

function readModifyWrite(target: Target, command: Command): Outcome {
  const dataLength: number = command.dataLength / 2;
  const lengthStatus: number = isRmwDataLength(command.dataLength)
    ? Status.success
    : Status.rmwDataLengthError;
  // 5.6.1d: an invalid Data Length is reported only if the buffer has no complaint.
  const status: number =
    bufferedStatus(target, command) ||
    lengthStatus ||
    authorise(target, command, "readModifyWrite", dataLength);
  if (status !== Status.success) {
    return { status, read: { dataLength: 0, data: NO_DATA } };
  }
  const old: Uint8Array = new Uint8Array(dataLength);
  if (!target.memory.load(offsetOf(command, 0), old)) {
    // 5.5.3.11c.2 and its NOTE: only the missing data tells of the fault.
    return { status, read: { dataLength, data: NO_DATA } };
  }
  target.memory.store(offsetOf(command, 0), addMasked(old, command.body));
  return { status, read: { dataLength, data: old } };
}

function perform(target: Target, command: Command, operation: Operation): Outcome {
  switch (operation) {
    case "read":
      return read(target, command);
    case "readModifyWrite":
      return readModifyWrite(target, command);
    default:
      return { status: write(target, command, operation) };
  }
}

/** Undefined if there is no reply, whatever the Reply bit says. */
function decide(target: Target, command: Command): Outcome | undefined {
  if (command.eep && command.body.length === 0) {
    return undefined;
  }
  if (command.packetType !== COMMAND_TYPE) {
    // 5.3.3.4.6c is optional and names no format: only type 0b11 is answered, always as a write.
    return command.packetType === 0b11 ? { status: Status.unusedTypeOrCode } : undefined;
  }
  if (command.operation === undefined) {
    const forUs: boolean = recognises(target, command.targetLogicalAddress);
    // 5.4.3.4.7a.2 names no format, so it is a write reply; by 5.6.1d the logical address comes first.
    return { status: forUs ? Status.unusedTypeOrCode : Status.invalidTargetLogicalAddress };
  }
  const outcome: Outcome = perform(target, command, command.operation);
  return { ...outcome, status: reportable(command.operation, outcome.status) };
}

function execute(target: Target, command: Command): Answer | undefined {
  const outcome: Outcome | undefined = decide(target, command);
  if (outcome === undefined || !command.reply) {
    return undefined;
  }
  // 5.3.2.7a.2, 5.4.2.8a.2, 5.5.2.8a.2: any of its addresses will do, so not that of `reset`.
  return { ...outcome, targetLogicalAddress: REPLY_LOGICAL_ADDRESS };
}

export const FPGA: Design = {
  profile: {
    clock: "virtual",
    // 5.3.3.6.2 NOTE: the verify buffer is small, and can be less than a word.
    parameters: { verifyBufferSize: { min: 2, max: 32, step: 2 } },
    characteristics: DECLARED,
  },
  addressUnit: ADDRESS_UNIT,
  responseMs: 0,
  maxPacketLength: Number.POSITIVE_INFINITY,
  execute,
};
