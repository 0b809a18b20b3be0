import { crc8, withCrc8 } from "../octets/crc8.js";
import { hexOf, lengthOf, numberAt, octetAt, slice } from "../octets/hex.js";

/** 5.2 */
export const rmapCrc = crc8(0, true);
export const withCrc = (hex: string): string => withCrc8(rmapCrc, hex);

export const RMAP = 1;
export const PACKET_TYPE = { reply: 0, command: 1 } as const;
/** The bits of the Command field (table 5-1). */
export const BIT = { write: 8, verify: 4, reply: 2, increment: 1 } as const;

export type Operation = "write" | "verifiedWrite" | "read" | "readModifyWrite";

export function operationOf(code: number): Operation | undefined {
  if (code & BIT.write) return code & BIT.verify ? "verifiedWrite" : "write";
  if (code === 0b0111) return "readModifyWrite";
  return code >> 1 === 1 ? "read" : undefined;
}

export interface CommandHeader {
  readonly target: number;
  readonly protocol: number;
  readonly packetType: number;
  readonly code: number;
  readonly key: number;
  /** The field as it is sent: 0, 4, 8 or 12 octets. */
  readonly replyAddress: string;
  readonly initiator: number;
  readonly transaction: number;
  /** With the Extended Address: 40 bits. */
  readonly address: number;
  readonly length: number;
}

export interface Command extends CommandHeader {
  readonly size: number;
  readonly headerIsComplete: boolean;
  readonly headerCrcIsGood: boolean;
  /** All that follows the Header CRC. */
  readonly rest: string;
  /** The part of `rest` within the declared length. */
  readonly data: string;
  /** False also while the Data CRC has not arrived. */
  readonly dataCrcIsGood: boolean;
}

/** The header with its CRC. */
export function encodeHeader(header: CommandHeader): string {
  const { target, protocol, packetType, code, key, replyAddress, initiator, transaction, address, length } =
    header;
  const instruction = (packetType << 6) | (code << 2) | (lengthOf(replyAddress) >> 2);
  return withCrc(
    hexOf(target) +
      hexOf(protocol) +
      hexOf(instruction) +
      hexOf(key) +
      replyAddress +
      hexOf(initiator) +
      hexOf(transaction, 2) +
      hexOf(address, 5) +
      hexOf(length, 3),
  );
}

export function decodeCommand(hex: string): Command {
  const instruction = octetAt(hex, 2);
  const at = 4 + 4 * (instruction & 3);
  const length = numberAt(hex, at + 8, 3);
  const rest = slice(hex, at + 12);
  return {
    target: octetAt(hex, 0),
    protocol: octetAt(hex, 1),
    packetType: instruction >> 6,
    code: (instruction >> 2) & 15,
    key: octetAt(hex, 3),
    replyAddress: slice(hex, 4, at),
    initiator: octetAt(hex, at),
    transaction: numberAt(hex, at + 1, 2),
    address: numberAt(hex, at + 3, 5),
    length,
    size: lengthOf(hex),
    headerIsComplete: lengthOf(hex) >= at + 12,
    headerCrcIsGood: rmapCrc(slice(hex, 0, at + 12)) === 0,
    rest,
    data: slice(rest, 0, length),
    dataCrcIsGood: lengthOf(rest) > length && rmapCrc(slice(rest, 0, length + 1)) === 0,
  };
}

/** The Reply SpaceWire Address that a Reply Address field stands for (5.1.6). */
export function replyPathOf(replyAddress: string): string {
  return replyAddress.replace(/^(00)+(?=..)/, "");
}

/** A reply's header with its path and CRC. With a `length` it has the format of a read reply. */
export function encodeReplyHeader(
  command: CommandHeader,
  status: number,
  target: number,
  length?: number,
): string {
  const instruction = (command.code << 2) | (lengthOf(command.replyAddress) >> 2);
  const start =
    hexOf(command.initiator) +
    hexOf(RMAP) +
    hexOf(instruction) +
    hexOf(status) +
    hexOf(target) +
    hexOf(command.transaction, 2);
  return (
    replyPathOf(command.replyAddress) +
    withCrc(length === undefined ? start : `${start}00${hexOf(length, 3)}`)
  );
}

export interface Reply {
  readonly path: string;
  readonly initiator: number;
  readonly instruction: number;
  readonly status: number;
  readonly target: number;
  readonly transaction: number;
  /** These three only in the format of a read reply. */
  readonly reserved?: number;
  readonly length?: number;
  readonly rest?: string;
}

/**
 * Nothing in a reply says how long its path is, so each length is tried until a header with a good
 * CRC appears. The path can be no longer than the instruction's Reply Address field.
 */
export function decodeReply(hex: string): Reply | undefined {
  let fallback: Reply | undefined;
  for (let at = 0; at <= 16 && at + 8 <= lengthOf(hex); at++) {
    const isShort = lengthOf(hex) === at + 8;
    const size = isShort ? 8 : 12;
    if (
      octetAt(hex, at + 1) !== RMAP ||
      lengthOf(hex) < at + size ||
      rmapCrc(slice(hex, at, at + size)) !== 0
    )
      continue;
    const instruction = octetAt(hex, at + 2);
    const head = {
      path: slice(hex, 0, at),
      initiator: octetAt(hex, at),
      instruction,
      status: octetAt(hex, at + 3),
      target: octetAt(hex, at + 4),
      transaction: numberAt(hex, at + 5, 2),
    };
    const reply = isShort
      ? head
      : {
          ...head,
          reserved: octetAt(hex, at + 7),
          length: numberAt(hex, at + 8, 3),
          rest: slice(hex, at + 12),
        };
    if (instruction >> 6 === PACKET_TYPE.reply && at <= 4 * (instruction & 3)) return reply;
    fallback ??= reply;
  }
  return fallback;
}
