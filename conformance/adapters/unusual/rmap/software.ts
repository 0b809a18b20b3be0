// A target with default characteristics that has the whole packet before it looks at any of it.
import { contains, type Design, type Target } from "./design.js";
import { type Answer, COMMAND_TYPE, type Command, crc, isRmwDataLength, NO_DATA, Status } from "./packets.js";

const RESPONSE_MS: number = 7;
const MAX_PACKET_LENGTH: number = 1499;

interface Outcome {
  errors: number[];
  data?: Uint8Array;
  readFailed?: boolean;
}

function refusals(target: Target, command: Command, length: number): number[] {
  const errors: number[] = [];
  // 5.3.1.12 and 5.4.1.12, NOTEs: a length of zero touches no memory, so any address will do.
  if (length > 0 && !contains(target.range, command.address, command.increment ? length : 1)) {
    errors.push(Status.notAuthorised);
  }
  if (command.key !== target.key) {
    errors.push(Status.invalidKey);
  }
  if (command.targetLogicalAddress !== target.logicalAddress) {
    errors.push(Status.invalidTargetLogicalAddress);
  }
  return errors;
}

/** Figure 5-1: the Data CRC is whatever comes last, wherever the Data Length would put it. */
function receivedLength(command: Command): number {
  return Math.max(command.body.length - 1, 0);
}

function dataErrors(command: Command): number[] {
  const received: number = receivedLength(command);
  const errors: number[] = [];
  if (command.eep) {
    errors.push(Status.eep);
  } else if (received < command.dataLength) {
    errors.push(Status.earlyEop);
  }
  if (received > command.dataLength) {
    errors.push(Status.tooMuchData);
  }
  const hasCrcPlace: boolean = !command.eep || command.body.length === command.dataLength + 1;
  // 5.1.15, 5.6.1d: a packet of the wrong length can have a wrong or missing Data CRC as well.
  if (hasCrcPlace && (command.body.length === 0 || crc(command.body) !== 0)) {
    errors.push(Status.invalidDataCrc);
  }
  return errors;
}

function store(target: Target, command: Command, data: Uint8Array): boolean {
  let stored: boolean = true;
  for (let index: number = 0; index < data.length; index++) {
    const offset: number = command.address + (command.increment ? index : 0);
    // 5.3.3.10a only recommends stopping, so the octets after a fault are still written.
    stored = target.memory.store(offset, data.subarray(index, index + 1)) && stored;
  }
  return stored;
}

function load(target: Target, command: Command, length: number): Outcome {
  const data: Uint8Array = new Uint8Array(length);
  for (let index: number = 0; index < length; index++) {
    const offset: number = command.address + (command.increment ? index : 0);
    if (!target.memory.load(offset, data.subarray(index, index + 1))) {
      // 5.4.2.1a.3, 5.5.2.1a.3: an error code together with the data from before the fault.
      return { errors: [Status.generalError], data: data.subarray(0, index), readFailed: true };
    }
  }
  return { errors: [], data };
}

function write(target: Target, command: Command): Outcome {
  const refused: number[] = refusals(target, command, command.dataLength);
  const errors: number[] = [...dataErrors(command), ...refused];
  const received: number = receivedLength(command);
  // 5.3.3.6.3a speaks of the data, so only octets that arrive can overrun the buffer.
  if (command.verify && received > target.verifyBufferSize) {
    errors.push(Status.verifyBufferOverrun);
  }
  // 5.3.3.6.9 permits buffering, so 5.3.3.6.11 and 5.3.3.6.13 stop a transfer that has not begun.
  const cutShort: boolean = received < command.dataLength || (command.eep && received === command.dataLength);
  const blocked: boolean = command.verify ? errors.length > 0 : refused.length > 0 || cutShort;
  if (!blocked && !store(target, command, command.body.subarray(0, command.dataLength))) {
    errors.push(Status.generalError);
  }
  return { errors };
}

function read(target: Target, command: Command): Outcome {
  const errors: number[] = refusals(target, command, command.dataLength);
  if (command.body.length > 0) {
    errors.push(Status.tooMuchData);
  }
  // Table 5-4 lists EEP for a read too.
  if (command.eep) {
    errors.push(Status.eep);
  }
  return errors.length > 0 ? { errors } : load(target, command, command.dataLength);
}

function readModifyWrite(target: Target, command: Command): Outcome {
  const errors: number[] = dataErrors(command);
  if (!isRmwDataLength(command.dataLength)) {
    errors.push(Status.rmwDataLengthError);
  }
  // 5.5.3.4.9a names the data alone, so the mask takes no room in the verify buffer.
  if (receivedLength(command) > 2 * target.verifyBufferSize) {
    errors.push(Status.verifyBufferOverrun);
  }
  const length: number = command.dataLength / 2;
  if (errors.length === 0) {
    errors.push(...refusals(target, command, length));
  }
  if (errors.length > 0) {
    return { errors };
  }
  const outcome: Outcome = load(target, command, length);
  if (outcome.data !== undefined && !outcome.readFailed) {
    const modified: Uint8Array = outcome.data.map((old: number, index: number): number => {
      const mask: number = command.body[length + index] ?? 0;
      return (mask & (command.body[index] ?? 0)) | (~mask & old);
    });
    store(target, command, modified);
  }
  return outcome;
}

/** Undefined if there is no reply. */
function perform(target: Target, command: Command): Outcome | undefined {
  const isCommand: boolean = command.packetType === COMMAND_TYPE;
  if (command.eep && command.body.length === 0) {
    // 5.5.3.4.3b only recommends silence for a read-modify-write, and 5.5.3.4.14a asks for a reply.
    return isCommand && command.operation === "readModifyWrite" ? { errors: [Status.eep] } : undefined;
  }
  if (!isCommand) {
    // 5.3.3.4.6c: both reserved packet types are answered.
    return command.reply ? { errors: [Status.unusedTypeOrCode] } : undefined;
  }
  switch (command.operation) {
    case undefined:
      // 5.5.3.4.7a.2 does not depend on the Reply bit, so codes 0100 and 0101 are answered too.
      return command.verify ? { errors: [Status.unusedTypeOrCode] } : undefined;
    case "read":
      return read(target, command);
    case "readModifyWrite":
      return readModifyWrite(target, command);
    default: {
      const outcome: Outcome = write(target, command);
      return command.reply ? outcome : undefined;
    }
  }
}

function execute(target: Target, command: Command): Answer | undefined {
  const outcome: Outcome | undefined = perform(target, command);
  if (outcome === undefined) {
    return undefined;
  }
  const turn: number = target.repliesSent + command.transactionIdentifier;
  const data: Uint8Array = outcome.data ?? NO_DATA;
  return {
    // 5.6.1d: the errors that apply take turns, so one command can get different codes.
    status:
      outcome.errors.length === 0 ? Status.success : (outcome.errors[turn % outcome.errors.length] as number),
    // 5.3.2.7a, 5.4.2.8a, 5.5.2.8a: the choice is made anew for each reply.
    targetLogicalAddress: turn % 3 === 0 ? command.targetLogicalAddress : target.logicalAddress,
    // 5.4.2.10b, 5.5.2.10b: after a fault, the Data Length is that of the data returned.
    ...(command.write ? {} : { read: { dataLength: data.length, data } }),
    // 5.4.3.10c.1, 5.5.3.11c.1: an EEP, although the status has already told of the fault.
    eep: outcome.readFailed === true,
  };
}

export const SOFTWARE: Design = {
  profile: {
    clock: "virtual",
    // 5.3.3.8, 5.4.3.8 and 5.5.3.9 set no deadline: each reply comes at the last moment.
    responseMs: RESPONSE_MS,
    limits: { maxPacketLength: MAX_PACKET_LENGTH },
  },
  addressUnit: 1,
  responseMs: RESPONSE_MS,
  maxPacketLength: MAX_PACKET_LENGTH,
  execute,
};
