import type { Profile } from "../../../profile/profile.js";
import { asEvidence, dutyOf, shall, untestable } from "../../requirements.js";
import * as c from "./circumstances.js";
import * as n from "./command-needs.js";
import * as flaws from "./flaws.js";
import {
  hasAddressing,
  ifSupported,
  type Kind,
  type Needed,
  READ,
  RMW,
  type Row,
  VERIFIED,
  WRITE,
} from "./kinds.js";
import * as r from "./reply-needs.js";
import { NO_REPLY, WRONG_MEMORY, WRONG_STATUS } from "./signs.js";

export const BINDS_INITIATOR = "It binds the initiator, which builds the command";
const OTHERWISE_INVALID = `${BINDS_INITIATOR}; without the bit, the code is invalid, which has a row of its own`;

type Make = (number: string, subject: string, ...needs: readonly Needed[]) => Row;

const rowsIn =
  (clause: string, title: string): Make =>
  (number, subject, ...needs) =>
    shall(`${clause}.${number}`, `${title}: ${subject}`, ...needs);

const inCommand = ({ section, title }: Kind): Make => rowsIn(`${section}.1`, `${title} command`);
const inReply = ({ section, title }: Kind): Make => rowsIn(`${section}.2`, `${title} reply`);
const unseen = ({ clause, subject }: Row, reason: string): Row => untestable(clause, subject, reason);

function incrementBit(profile: Profile, kind: Kind): Needed[] {
  const supported = (["single", "incrementing"] as const).filter((how) => hasAddressing(profile, kind, how));
  return [...supported.flatMap((how) => n.addressing(profile, kind, how)), ...n.executed(kind)];
}

function header(kind: Kind): Row[] {
  const row = inCommand(kind);
  return [
    row("1a", "order and widths of the fields", ...r.sizes(kind), ...n.executed(kind)),
    ...dutyOf("addressCheck", row("3a", "Target Logical Address", ...n.logicalAddress(kind))),
    ...dutyOf("protocolCheck", row("4a", "Protocol Identifier", ...n.protocolId(kind))),
    row(
      "5.1a",
      "parts of the Instruction field",
      n.commandCode(kind),
      ...n.packetType(kind),
      ...r.sizes(kind),
    ),
    row("5.2a", "the Packet Type is 01", ...n.packetType(kind)),
    unseen(row("5.4a", "the Reply Address is as short as it can be"), BINDS_INITIATOR),
    ...dutyOf("authorisation", row("6a", "Key", ...n.key(kind))),
    row("7a", "Reply Address", ...r.route(kind)),
    row("8a", "Initiator Logical Address", ...r.initiator(kind)),
    row("9a", "Transaction Identifier", ...r.transaction(kind)),
    row("10a", "Extended Address", ...n.extendedAddress(kind)),
    row(
      "10b",
      "the Extended Address is the top of the first address",
      ...n.extendedAddress(kind),
      ...n.highMemory(kind),
    ),
    row("11a", "Address", ...n.address(kind)),
    row("11b", "the Address is the rest of the first address", ...n.address(kind), ...n.readBack()),
    row("12a", "Data Length", ...n.dataLength(kind)),
    row("13a", "Header CRC", ...n.headerCrc(kind)),
  ];
}

function writeCommand(profile: Profile): Row[] {
  const row = inCommand(WRITE);
  return [
    row(
      "5.3a",
      "the Write/Read bit is 1",
      n.commandCode(WRITE),
      ...n.direction(WRITE),
      ...n.everyCode(WRITE),
    ),
    ...ifSupported(
      VERIFIED,
      row(
        "5.3b",
        "the Verify bit asks for a check before writing",
        { ...n.handled(VERIFIED, "E23"), shows: WRONG_MEMORY },
        ...n.readBack(),
      ),
    ),
    row(
      "5.3c",
      "the Reply bit asks for a reply",
      { ...n.handled(WRITE, "E43"), shows: /^unexpected/ },
      { cells: "E44", shows: NO_REPLY },
      ...asEvidence(n.handled(WRITE, "E43", c.executes(WRITE))),
    ),
    row("5.3d", "the Increment bit chooses successive addresses or one", ...incrementBit(profile, WRITE)),
    row(
      "14a",
      "Data, of zero or more octets",
      ...n.stored(WRITE),
      ...asEvidence(n.handled(WRITE, "E15", c.hasLength(0))),
    ),
    row("15a", "Data CRC", ...n.dataCrc(WRITE)),
    row("16a", "it ends in EOP", ...n.endOfPacket(WRITE)),
  ];
}

function readCommand(profile: Profile): Row[] {
  const row = inCommand(READ);
  return [
    row("5.3a", "the Write/Read bit is 0", n.mistakenFor(WRITE, READ.taken), ...n.direction(READ)),
    row("5.3b", "the Verify bit is 0", n.mistakenFor(RMW, READ.taken), ...n.executed(READ)),
    unseen(row("5.3c", "the Reply bit is 1"), OTHERWISE_INVALID),
    row("5.3d", "the Increment bit chooses successive addresses or one", ...incrementBit(profile, READ)),
    row("14a", "it ends in EOP", ...n.endOfPacket(READ)),
  ];
}

function rmwCommand(): Row[] {
  const row = inCommand(RMW);
  return [
    row("5.3a", "the Write/Read bit is 0", ...n.direction(RMW)),
    row("5.3b", "the Verify bit is 1", n.mistakenFor(RMW, READ.taken), ...n.executed(RMW)),
    unseen(row("5.3c", "the Reply bit is 1"), OTHERWISE_INVALID),
    unseen(row("5.3d", "the Increment bit is 1"), OTHERWISE_INVALID),
    row("12b", "the Data Length counts data and mask", n.mistakenFor(RMW, "E32 E33", RMW.checked)),
    row(
      "12c",
      "the Data Length is twice what is read and written",
      ...n.fetched(RMW, /^field packet data too/),
    ),
    row("12d", "the Data Length is 0, 2, 4, 6 or 8", ...n.rmwLengths, ...n.badRmwLengths),
    row("14a", "the Data goes into the value that is stored", ...n.stored(RMW)),
    row("14b", "the Data comes before the Mask", ...n.modified),
    row("15a", "the Mask governs the value that is stored", ...n.stored(RMW)),
    row("16a", "Data CRC", ...n.dataCrc(RMW)),
    row(
      "16b",
      "the Data CRC covers data and mask",
      n.mistakenFor(RMW, "E34", RMW.checked),
      ...asEvidence(n.handled(RMW, "E34")),
    ),
    row("17a", "it ends in EOP", ...n.endOfPacket(RMW)),
  ];
}

/** The write reply lacks the first clause of the other two, and so is numbered one lower. */
function reply(profile: Profile, kind: Kind): Row[] {
  const shift = kind === WRITE ? 0 : 1;
  const row = (number: number, letter: string, subject: string, ...needs: readonly Needed[]): Row =>
    inReply(kind)(`${number + shift}${letter}`, subject, ...needs);
  const [headerCrc, end] = kind === WRITE ? ["9a", "10a"] : ["11a", "14a"];
  return [
    row(1, "a", "order and widths of the fields", ...r.layout(kind)),
    row(2, "a", "it begins with its route, if it has one", ...r.path(kind)),
    row(2, "b", "the route is made from the Reply Address", ...r.route(kind)),
    row(3, "a", "Initiator Logical Address", ...r.initiator(kind)),
    row(4, "a", "Protocol Identifier", r.damage(kind, "Protocol Identifier")),
    row(5, "a", "parts of the Instruction field", ...r.instruction(kind)),
    row(5, "b", "the Packet Type is 00", r.field(kind, "packetType")),
    row(5, "c", "the Command field is the command's", r.field(kind, "code"), ...n.everyCode(kind)),
    row(5, "d", "the Reply Address Length is the command's", ...r.replyAddressLength(kind)),
    row(6, "a", "the Status is a defined code", ...r.knownStatus(kind)),
    row(
      6,
      "b",
      "the Status is 0 on success, and otherwise an error code",
      r.success(kind),
      r.errorCode(kind),
      ...r.refusals(kind),
    ),
    row(7, "a", "the Target Logical Address is the command's or the target's", ...r.target(profile, kind)),
    row(8, "a", "the Transaction Identifier is the command's", ...r.transaction(kind)),
    inReply(kind)(headerCrc, "Header CRC", r.damage(kind, "Header CRC"), ...r.routed(kind)),
    inReply(kind)(end, "it ends in EOP", { ...r.field(kind, "end"), unless: WRONG_STATUS }),
  ];
}

export const replyLength = (kind: Kind): Needed[] => [
  r.ofResult(kind, "length"),
  ...n.fetched(kind, /^field packet data too/),
];

function replyData(kind: Kind): Row[] {
  const row = inReply(kind);
  return [
    row(
      "1a",
      "it has data, an error code or both",
      ...n.fetched(kind, /^field packet data too short/),
      ...asEvidence(r.errorCode(kind)),
    ),
    row("10a", "Data Length", ...replyLength(kind)),
    row("12a", "the Data is what was read", ...n.fetched(kind)),
    row("13a", "Data CRC", r.ofResult(kind, "dataCrc"), ...n.readBack(kind)),
  ];
}

/** The formats of commands and replies: 5.3.1, 5.3.2, 5.4.1, 5.4.2, 5.5.1 and 5.5.2. */
export function formats(profile: Profile): Row[] {
  return [
    ...ifSupported(WRITE, ...header(WRITE), ...writeCommand(profile), ...reply(profile, WRITE)),
    ...ifSupported(
      READ,
      ...header(READ),
      ...readCommand(profile),
      ...reply(profile, READ),
      ...replyData(READ),
    ),
    ...ifSupported(
      RMW,
      ...header(RMW),
      ...rmwCommand(),
      ...reply(profile, RMW),
      ...replyData(RMW),
      inReply(RMW)("10b", "the Data Length counts the octets returned", ...replyLength(RMW)),
      inReply(RMW)(
        "10c",
        "the Data Length is at most 4",
        r.field(RMW, "length", flaws.longRmwReply),
        ...n.executed(RMW, c.hasLength(8)),
        ...n.badRmwLengths,
      ),
    ),
  ];
}
