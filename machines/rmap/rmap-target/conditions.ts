import { vocabulary } from "../../table/cells.js";
import type { Condition, ConditionOn } from "../../table/table.js";
import { BIT, type Command, type Operation, operationOf, PACKET_TYPE, RMAP } from "../packet.js";
import * as command from "./command.js";
import { held, operation } from "./command.js";
import type { RmapTarget } from "./variables.js";

const { condition, not } = vocabulary<RmapTarget>();

function arriving(
  name: string,
  holds: (packet: Command, eep: boolean) => boolean,
): ConditionOn<RmapTarget, "packet"> {
  return condition<"packet">(name, ({ input }) => holds(command.commandOf(input.packet), input.eep === true));
}

export const notRmap = arriving(
  "Another Protocol Identifier",
  ({ size, protocol }) => size >= 2 && protocol !== RMAP,
);
export const isRmap = not(notRmap, "RMAP");
export const isReply = arriving(
  "A reply",
  ({ size, packetType }) => size >= 3 && packetType === PACKET_TYPE.reply,
);
export const notReply = not(isReply, "Not a reply");
export const completeHeader = arriving("Complete header", (packet) => packet.headerIsComplete);
export const incompleteHeader = not(completeHeader, "Incomplete header");
export const goodHeaderCrc = arriving("Header CRC correct", (packet) => packet.headerCrcIsGood);
export const badHeaderCrc = not(goodHeaderCrc, "Header CRC error");
export const isCommand = arriving("A command", ({ packetType }) => packetType === PACKET_TYPE.command);
export const reservedType = not(isCommand, "Unused packet type");
export const eepAfterHeader = arriving(
  "EEP straight after the header",
  ({ rest }, eep) => eep && rest === "",
);
export const noEepAfterHeader = not(eepAfterHeader, "No EEP straight after the header");
export const invalidCode = arriving("Invalid command code", ({ code }) => operationOf(code) === undefined);
export const readCode = arriving("Read", ({ code }) => operationOf(code) === "read");
export const writeCode = arriving("Write", ({ code }) => (code & BIT.write) !== 0);
export const rmwCode = arriving("Read-modify-write", ({ code }) => operationOf(code) === "readModifyWrite");
export const dataFollows = arriving("Data after the header", ({ rest }) => rest !== "");
export const noDataFollows = not(dataFollows, "No data after the header");

function performs(kind: Operation, name: string): Condition<RmapTarget> {
  return condition(name, (s) => operation(s) === kind);
}

export const isVerifiedWrite = performs("verifiedWrite", "Verified write");
export const isUnverifiedWrite = performs("write", "Unverified write");
export const isRead = performs("read", "Read command");
export const isRmw = performs("readModifyWrite", "Read-modify-write command");
export const isWrite = condition("Write command", (s) => (held(s).code & BIT.write) !== 0);
export const isNoWrite = not(isWrite, "Read or read-modify-write command");

export const validKey = condition("Valid key", command.hasValidKey);
export const invalidKey = not(validKey, "Invalid key");
export const validAddress = condition("Valid logical address", command.hasValidAddress);
export const invalidAddress = not(validAddress, "Invalid logical address");
export const authorised = condition("Authorised", (s) => command.authorisation(s) === "yes");
export const notAuthorised = condition(
  "Not implemented or not authorised",
  (s) => command.authorisation(s) === "no",
);
export const mayBeAuthorised = condition(
  "Length 0, or one address with a length past the end of memory",
  (s) => command.authorisation(s) === "either",
);
export const declines = condition("The target chooses to refuse", (s) => s.choose(2) === 1);

export const exceedsBuffer = condition("Longer than the verify buffer", (s) =>
  command.overflows(s, held(s).length),
);
export const fitsBuffer = not(exceedsBuffer, "Within the verify buffer");
export const endsInEep = condition("EEP", (s) => s.vars.eep);
export const endsInEop = not(endsInEep, "EOP");
export const tooLittle = condition("Less data than declared", command.isTooLittle);
export const tooMuch = condition("More data than declared", command.isTooMuch);
export const rightAmount = condition(
  "As much data as declared",
  (s) => !command.isTooLittle(s) && !command.isTooMuch(s),
);
export const goodDataCrc = condition("Data CRC correct", (s) => held(s).dataCrcIsGood);
export const badDataCrc = not(goodDataCrc, "Data CRC error");
export const goodRmwLength = condition("Data Length 0, 2, 4, 6 or 8", command.hasRmwLength);
export const badRmwLength = not(goodRmwLength, "Invalid Data Length");

export const memoryWorks = condition("Memory works", (s) => command.firstFault(s) === undefined);
export const memoryFails = not(memoryWorks, "Memory fails");

export const replyWanted = condition("Reply bit set", (s) => (held(s).code & BIT.reply) !== 0);
export const noReplyWanted = not(replyWanted, "Reply bit clear");
export const refusedForCode = condition(
  "Refused for its command code",
  (s) => held(s).packetType === PACKET_TYPE.command && s.vars.status === 2,
);
export const wellFormed = condition(
  "Valid packet type and command code",
  (s) => held(s).packetType === PACKET_TYPE.command && operation(s) !== undefined,
);
export const unusedTypeOrCode = not(wellFormed, "Unused packet type or command code");
