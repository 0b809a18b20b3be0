// The command and reply formats of ECSS-E-ST-50-52C.

/** Table 5-4. */
export const Status = {
  success: 0,
  generalError: 1,
  unusedTypeOrCode: 2,
  invalidKey: 3,
  invalidDataCrc: 4,
  earlyEop: 5,
  tooMuchData: 6,
  eep: 7,
  verifyBufferOverrun: 9,
  notAuthorised: 10,
  rmwDataLengthError: 11,
  invalidTargetLogicalAddress: 12,
} as const;

export const COMMAND_TYPE: number = 0b01;
export const NO_DATA: Uint8Array = new Uint8Array(0);

const REPLY_TYPE: number = 0b00;
const PROTOCOL_IDENTIFIER: number = 1;
const SHORTEST_HEADER: number = 16;

export type Operation = "write" | "verifiedWrite" | "read" | "readModifyWrite";

export interface Command {
  targetLogicalAddress: number;
  instruction: number;
  packetType: number;
  /** Undefined for an invalid command code. */
  operation: Operation | undefined;
  write: boolean;
  verify: boolean;
  reply: boolean;
  increment: boolean;
  key: number;
  replyAddress: Uint8Array;
  initiatorLogicalAddress: number;
  transactionIdentifier: number;
  /** With the Extended Address. */
  address: number;
  dataLength: number;
  /** All that follows the Header CRC. */
  body: Uint8Array;
  eep: boolean;
}

export interface Answer {
  status: number;
  targetLogicalAddress: number;
  /** Left out for the format of a write reply. */
  read?: { dataLength: number; data: Uint8Array };
  /** An EEP takes the place of the Data CRC and the EOP. */
  eep?: boolean;
}

const CRC_TABLE: Uint8Array = Uint8Array.from({ length: 256 }, (_: unknown, octet: number): number => {
  let remainder: number = octet;
  for (let bit: number = 0; bit < 8; bit++) {
    remainder = remainder & 1 ? (remainder >> 1) ^ 0xe0 : remainder >> 1;
  }
  return remainder;
});

export function crc(octets: Iterable<number>): number {
  let remainder: number = 0;
  for (const octet of octets) {
    remainder = CRC_TABLE[remainder ^ octet] ?? 0;
  }
  return remainder;
}

export function isRmwDataLength(dataLength: number): boolean {
  return dataLength <= 8 && dataLength % 2 === 0;
}

function operationOf(code: number): Operation | undefined {
  if (code >= 0b1100) {
    return "verifiedWrite";
  }
  if (code >= 0b1000) {
    return "write";
  }
  if (code === 0b0111) {
    return "readModifyWrite";
  }
  return code >> 1 === 0b001 ? "read" : undefined;
}

/** Undefined for another protocol, a reply, or a header that is incomplete or corrupt. */
export function decodeCommand(packet: Buffer, eep: boolean): Command | undefined {
  if (packet.length < SHORTEST_HEADER || packet[1] !== PROTOCOL_IDENTIFIER) {
    return undefined;
  }
  const instruction: number = packet.readUInt8(2);
  const shift: number = 4 * (instruction & 0b11);
  const headerLength: number = SHORTEST_HEADER + shift;
  if (instruction >> 6 === REPLY_TYPE || packet.length < headerLength) {
    return undefined;
  }
  if (crc(packet.subarray(0, headerLength)) !== 0) {
    return undefined;
  }
  return {
    targetLogicalAddress: packet.readUInt8(0),
    instruction,
    packetType: instruction >> 6,
    operation: operationOf((instruction >> 2) & 0b1111),
    write: (instruction & 0x20) !== 0,
    verify: (instruction & 0x10) !== 0,
    reply: (instruction & 0x08) !== 0,
    increment: (instruction & 0x04) !== 0,
    key: packet.readUInt8(3),
    replyAddress: packet.subarray(4, 4 + shift),
    initiatorLogicalAddress: packet.readUInt8(4 + shift),
    transactionIdentifier: packet.readUInt16BE(5 + shift),
    address: packet.readUIntBE(7 + shift, 5),
    dataLength: packet.readUIntBE(12 + shift, 3),
    body: packet.subarray(headerLength),
    eep,
  };
}

function replySpaceWireAddress(replyAddress: Uint8Array): Uint8Array {
  const start: number = replyAddress.findIndex((octet: number): boolean => octet !== 0);
  // A start of -1 keeps the one zero that 5.1.6d asks for.
  return replyAddress.subarray(start);
}

export function encodeReply(command: Command, answer: Answer): Buffer {
  const header: number[] = [
    command.initiatorLogicalAddress,
    PROTOCOL_IDENTIFIER,
    command.instruction & 0x3f,
    answer.status,
    answer.targetLogicalAddress,
    command.transactionIdentifier >> 8,
    command.transactionIdentifier & 0xff,
  ];
  const tail: Uint8Array[] = [];
  if (answer.read !== undefined) {
    const { dataLength, data } = answer.read;
    header.push(0, dataLength >> 16, (dataLength >> 8) & 0xff, dataLength & 0xff);
    tail.push(data, answer.eep ? NO_DATA : Uint8Array.of(crc(data)));
  }
  header.push(crc(header));
  return Buffer.concat([replySpaceWireAddress(command.replyAddress), Uint8Array.from(header), ...tail]);
}
