import { hexOf, lengthOf, slice } from "../../../machines/octets/hex.js";
import { memo } from "../../../machines/octets/memo.js";
import { decodeReply, operationOf, PACKET_TYPE, RMAP, rmapCrc } from "../../../machines/rmap/packet.js";
import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { Message } from "../../../machines/table/table.js";
import type { Fields, Form } from "../contract/wire.js";
import { maskWithout, unless } from "../fields.js";

const binary = (code: number): string => code.toString(2).padStart(4, "0");

function commandFields(octets: string, eep: boolean): Fields {
  const command = commandOf(octets);
  const operation = operationOf(command.code);
  const end = eep ? "EEP" : undefined;
  if (!command.headerIsComplete) return { type: "packet", damage: "incomplete header", octets, end };
  const carriesData = operation !== undefined && operation !== "read";
  const surplus = lengthOf(command.rest) - (carriesData ? command.length + 1 : 0);
  return {
    type: "packet",
    command: operation ?? "invalid",
    code: binary(command.code),
    packetType: unless(command.packetType, PACKET_TYPE.command),
    protocol: unless(command.protocol, RMAP),
    target: command.target,
    key: command.key,
    replyAddress: unless(command.replyAddress, ""),
    address: hexOf(command.address, 5),
    length: command.length,
    data: unless(command.data, ""),
    headerCrc: command.headerCrcIsGood ? undefined : "wrong",
    dataCrc: carriesData && surplus >= 0 && !command.dataCrcIsGood ? "wrong" : undefined,
    [surplus < 0 ? "octetsMissing" : "octetsTooMany"]: unless(Math.abs(surplus), 0),
    end,
  };
}

function replyFields(octets: string, eep: boolean): Fields {
  const reply = decodeReply(octets);
  const end = eep ? "EEP" : undefined;
  if (!reply) return { type: "packet", damage: "no reply header with a good CRC", octets, end };
  const { rest, instruction } = reply;
  const hasCrc = rest !== undefined && !eep;
  return {
    type: "packet",
    status: reply.status,
    format: rest === undefined ? "write reply" : "read reply",
    code: binary((instruction >> 2) & 15),
    packetType: unless(instruction >> 6, PACKET_TYPE.reply),
    replyAddressLength: unless(instruction & 3, 0),
    replyAddress: unless(reply.path, ""),
    initiator: reply.initiator,
    target: reply.target,
    transaction: reply.transaction,
    reserved: unless(reply.reserved, 0),
    length: reply.length,
    data: hasCrc ? slice(rest, 0, -1) : rest,
    dataCrc: !hasCrc || (rest !== "" && rmapCrc(rest) === 0) ? undefined : rest ? "wrong" : "missing",
    end,
  };
}

// The same few alternatives are compared again for every state that the target may be in.
const afterEop = memo((octets: string) => replyFields(octets.toLowerCase(), false));
const afterEep = memo((octets: string) => replyFields(octets.toLowerCase(), true));

export function fields(message: Message, _: unknown, isInput = false): Fields {
  const { packet, eep = false, address } = message as { packet?: string; eep?: boolean; address?: number };
  if (packet === undefined) return { type: message.type, address: hexOf(address ?? 0, 5) };
  if (isInput) return commandFields(packet, eep);
  return eep ? afterEep(packet) : afterEop(packet);
}

export function forms(given: Form["fields"], free: readonly string[]): Form[] {
  const packet = String(given.packet);
  const reply = decodeReply(packet);
  const all = { eep: false, ...given };
  if (!free.includes("length") || reply?.length === undefined) return [{ fields: all }];
  // The Header CRC follows the length, and changes with it.
  return [{ fields: all, masks: { packet: maskWithout(packet, lengthOf(reply.path) + 8, 4) } }];
}
