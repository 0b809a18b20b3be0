import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Profile } from "../../../profile/profile.js";
import { asEvidence, dutyOf, shall, untestable } from "../../requirements.js";
import * as c from "./circumstances.js";
import * as n from "./command-needs.js";
import {
  ifAddressing,
  ifReachable,
  ifSupported,
  type Kind,
  type Needed,
  READ,
  RMW,
  type Row,
  UNVERIFIED,
  VERIFIED,
  WRITE,
} from "./kinds.js";
import * as r from "./reply-needs.js";
import { DAMAGED, MISHANDLED, MISREAD, WRONG_MEMORY } from "./signs.js";

const OFF_THE_LINK = "What the user application is told, and what is recorded, do not show on the link";
const WRONG_OCTETS = /^field packet data( too short)?$/;

function row(kind: Kind, number: string, subject: string, ...needs: readonly Needed[]): Row {
  return shall(`${kind.section}.3.${number}`, `${kind.title}: ${subject}`, ...needs);
}

function unseen(kind: Kind, number: string, subject: string): Row {
  return untestable(`${kind.section}.3.${number}`, `${kind.title}: ${subject}`, OFF_THE_LINK);
}

/** That a command has left memory alone is not shown until memory is read. */
const harmless = (kind: Kind): Needed[] => (kind === READ ? [] : n.readBack());

function error(
  kind: Kind,
  number: string,
  subject: string,
  event: string,
  ...more: readonly Needed[]
): Row[] {
  const answered = asEvidence(n.handled(kind, event, c.asksForReply));
  return ifReachable(
    event,
    row(kind, number, subject, n.handled(kind, event), ...answered, ...more, ...harmless(kind)),
  );
}

const ofType = (type: number): c.When =>
  c.command(`the Packet Type is ${type}`, ({ packetType }) => packetType === type);

const invalidCode: Needed[] = [
  { cells: "E7", shows: MISHANDLED, unless: DAMAGED },
  {
    cells: "E43 E46",
    when: c.passes("E7", "the command code is invalid"),
    shows: MISHANDLED,
    unless: DAMAGED,
  },
  ...n.invalidCodes,
];

function header(kind: Kind): Row[] {
  const dropped = (number: string, subject: string, event: string, ...cases: readonly c.When[]): Row =>
    row(
      kind,
      number,
      subject,
      ...n.inHeader(kind, event),
      ...asEvidence(...cases.map((when) => n.handled(kind, event, when))),
      ...harmless(kind),
    );
  return [
    ...dutyOf("protocolCheck", row(kind, "4.1a", "Protocol Identifier 1 marks RMAP", ...n.protocolId(kind))),
    dropped("4.2a", "a header that is cut short is dropped", "E3", c.endsIn("EOP"), c.endsIn("EEP")),
    ...dutyOf("eep", dropped("4.3a", "with an EEP straight after the header, it is dropped", "E6")),
    row(kind, "4.4a", "the Header CRC is checked", ...n.inHeader(kind, "E4", MISREAD)),
    dropped("4.5a", "with a wrong Header CRC, it is dropped", "E4"),
    dropped("4.6a", "with a reserved Packet Type, it is dropped", "E5", ofType(2), ofType(3)),
    row(kind, "4.7a", "an invalid command code is refused", ...invalidCode),
  ];
}

function authorisation(kind: Kind): Row[] {
  return [
    ...dutyOf(
      "authorisation",
      row(
        kind,
        "5.1a",
        "the user application decides whether it is executed",
        n.refused(kind, kind.authorised),
        n.accepted(kind, "E14"),
        ...n.executed(kind),
      ),
      ...error(kind, "5.2a", "a wrong Key is refused", "E12"),
      ...error(kind, "5.4a", "what the user application does not accept is refused", "E14"),
    ),
    ...dutyOf("addressCheck", ...error(kind, "5.3a", "an unknown Target Logical Address is refused", "E13")),
  ];
}

const eepInData = c.command(
  "the EEP comes before the Data CRC",
  ({ rest, length }) => lengthOf(rest) <= length,
);
const eepAfterData = c.command(
  "the EEP follows the Data CRC",
  ({ rest, length }) => lengthOf(rest) === length + 1,
);

function eep(kind: Kind, number: string, subject: string, event: string): Row[] {
  const places = asEvidence(...[eepInData, eepAfterData].map((when) => ({ cells: event, when })));
  return dutyOf("eep", ...error(kind, number, subject, event, ...places));
}

function checkedFirst(kind: Kind, event: string): Needed[] {
  return [
    n.accepted(kind, event),
    { ...n.handled(kind, event), shows: WRONG_MEMORY },
    ...n.executed(kind),
    ...n.readBack(),
  ];
}

function whenMemoryFails(kind: Kind, number: string, subject: string, event: string): Row[] {
  const shows =
    kind === WRITE
      ? /^(missing|field packet status|error|crash|hang)/
      : /^(?!later|field packet (?!status|data( |$)|end))/;
  return dutyOf(
    "memoryFault",
    row(kind, number, subject, { cells: event, when: c.asksForReply, shows, unless: DAMAGED }),
  );
}

const committed = (kind: Kind): Needed[] => [...n.stored(kind), n.refused(kind, kind.checked)];

function write(profile: Profile): Row[] {
  const unasked = (...more: readonly c.When[]): Needed => ({
    ...n.handled(WRITE, "E43", ...more),
    shows: /^unexpected/,
  });
  return [
    unseen(WRITE, "4.8a", "the header is passed to the user application"),
    row(
      WRITE,
      "6.1a",
      "once authorised, the data is stored at its address",
      ...n.stored(WRITE),
      n.refused(WRITE),
    ),
    ...ifSupported(
      VERIFIED,
      row(VERIFIED, "6.2a", "the data is checked before it is stored", ...checkedFirst(VERIFIED, "E23")),
      ...dutyOf("verifyBuffer", ...error(VERIFIED, "6.3a", "more than the buffer holds is refused", "E19")),
      row(VERIFIED, "6.4a", "sound data is stored", ...committed(VERIFIED)),
      ...error(VERIFIED, "6.5a", "a wrong Data CRC is refused", "E23"),
      ...error(VERIFIED, "6.6a", "too little data is refused", "E21"),
      ...error(VERIFIED, "6.7a", "too much data is refused", "E22"),
      ...eep(VERIFIED, "6.8a", "with an EEP, it is refused", "E20"),
    ),
    ...ifSupported(
      UNVERIFIED,
      row(UNVERIFIED, "6.9a", "the data goes straight to memory", ...committed(UNVERIFIED)),
      ...error(UNVERIFIED, "6.10a", "a wrong Data CRC is reported (its recording is not seen)", "E28"),
      ...error(UNVERIFIED, "6.11a", "an early EOP stops it, and is reported", "E26"),
      ...error(UNVERIFIED, "6.12a", "surplus data is dropped, and reported", "E27"),
      ...eep(UNVERIFIED, "6.13a", "an EEP stops it, and is reported", "E25"),
    ),
    ...ifAddressing(
      WRITE,
      "single",
      row(
        WRITE,
        "6.14a",
        "without Increment, all goes to one address",
        ...n.addressing(profile, WRITE, "single"),
      ),
    ),
    ...ifAddressing(
      WRITE,
      "incrementing",
      row(
        WRITE,
        "6.14b",
        "with Increment, it goes to successive addresses",
        ...n.addressing(profile, WRITE, "incrementing"),
      ),
    ),
    row(
      WRITE,
      "8a",
      "success is answered, if a reply is asked for",
      ...n.answered(WRITE),
      ...r.routed(WRITE),
      r.success(WRITE),
    ),
    row(
      WRITE,
      "8b",
      "no reply is sent unless one is asked for",
      unasked(),
      unasked(c.executes(WRITE)),
      unasked(c.passes("E12", "the Key is wrong")),
    ),
    ...whenMemoryFails(WRITE, "10c", "a failure of memory is a general error", "E38"),
  ];
}

function result(kind: Kind, number: string): Row[] {
  return [
    row(kind, `${number}a`, "success is answered", ...n.answered(kind), ...r.routed(kind)),
    row(
      kind,
      `${number}b`,
      "that reply has status 0, the length and the data",
      ...n.fetched(kind),
      r.success(kind),
      r.ofResult(kind, "length"),
    ),
  ];
}

function read(profile: Profile): Row[] {
  return [
    unseen(READ, "4.5b", "a wrong Header CRC is recorded"),
    ...error(READ, "4.8a", "data after the header is refused", "E8"),
    unseen(READ, "4.9a", "the header is passed to the user application"),
    row(
      READ,
      "6a",
      "once authorised, the data is taken from its address",
      ...n.fetched(READ, WRONG_OCTETS),
      n.refused(READ),
    ),
    ...ifAddressing(
      READ,
      "single",
      row(
        READ,
        "6b",
        "without Increment, all comes from one address",
        ...n.addressing(profile, READ, "single"),
      ),
    ),
    ...ifAddressing(
      READ,
      "incrementing",
      row(
        READ,
        "6c",
        "with Increment, it comes from successive addresses",
        ...n.addressing(profile, READ, "incrementing"),
      ),
    ),
    unseen(READ, "7b", "the user application is told of a failure"),
    ...result(READ, "8"),
    ...whenMemoryFails(READ, "10c", "a failure of memory cuts the reply short", "E40"),
  ];
}

const ofSeveral = c.command("more than one octet is read", ({ length }) => length > 2);

function readModifyWrite(profile: Profile): Row[] {
  return [
    row(RMW, "4.8a", "data and mask are checked before they are used", ...checkedFirst(RMW, "E34")),
    ...dutyOf("verifyBuffer", ...error(RMW, "4.9a", "more than the buffer holds is refused", "E35")),
    ...error(RMW, "4.10a", "a wrong Data CRC is refused", "E34"),
    ...error(RMW, "4.11a", "too little data is refused", "E32"),
    ...error(RMW, "4.12a", "too much data is refused", "E33"),
    ...error(RMW, "4.13a", "an odd Data Length, or one over 8, is refused", "E30", ...n.badRmwLengths),
    ...eep(RMW, "4.14a", "with an EEP, it is refused", "E31"),
    unseen(RMW, "4.15a", "the header is passed to the user application"),
    row(
      RMW,
      "6a",
      "once authorised, the old value is taken from its address",
      ...n.fetched(RMW, /^field packet data too short/),
      n.refused(RMW),
    ),
    row(
      RMW,
      "6b",
      "it is taken from successive addresses",
      ...n.carry(profile, RMW, WRONG_OCTETS),
      ...n.executed(RMW, ofSeveral),
      ...n.readBack(RMW),
    ),
    row(RMW, "7a", "the new value is made of the old one, the data and the mask", ...n.stored(RMW)),
    row(RMW, "7b", "it is stored where the old one was", ...n.stored(RMW)),
    ...result(RMW, "9"),
    ...whenMemoryFails(RMW, "11c", "a failure of memory cuts the reply short", "E42"),
  ];
}

/** What a target does with each kind of command: 5.3.3, 5.4.3 and 5.5.3. */
export function actions(profile: Profile): Row[] {
  const all = (kind: Kind, own: readonly Row[]): Row[] =>
    ifSupported(kind, ...header(kind), ...authorisation(kind), ...own);
  return [...all(WRITE, write(profile)), ...all(READ, read(profile)), ...all(RMW, readModifyWrite(profile))];
}
