import { operationOf, RMAP } from "../../../../machines/rmap/packet.js";
import type { Profile } from "../../../profile/profile.js";
import { allOf, asEvidence } from "../../requirements.js";
import { upTo } from "../../scripts.js";
import { BANK, CARRY, EXTENDED_ADDRESS, INCREMENTS } from "../vocabulary.js";
import * as c from "./circumstances.js";
import { wrongSuccess } from "./flaws.js";
import { type Addressing, codesOf, type Kind, type Needed, READ, RMW, WRITE } from "./kinds.js";
import { ofResult } from "./reply-needs.js";
import {
  DAMAGED,
  MISHANDLED,
  MISREAD,
  NO_REPLY,
  takenFor,
  WRONG_MEMORY,
  WRONG_OUTCOME,
  WRONG_STATUS,
} from "./signs.js";

function ofKind(kind: Kind, cells: string, shows: RegExp, ...more: readonly c.When[]): Needed {
  return { cells, when: allOf(c.is(kind), ...more), shows, unless: DAMAGED };
}

/** All that a cell prescribes for one kind of command. */
export const handled = (kind: Kind, cells: string, ...more: readonly c.When[]): Needed =>
  ofKind(kind, cells, MISHANDLED, ...more);

export const misread = (kind: Kind, cells: string, ...more: readonly c.When[]): Needed =>
  ofKind(kind, cells, MISREAD, ...more);

/** A command that should be refused is answered with success. */
export const accepted = (kind: Kind, cells: string, ...more: readonly c.When[]): Needed =>
  ofKind(kind, cells, WRONG_STATUS, ...more, wrongSuccess);

export function inHeader(kind: Kind, cells: string, shows: RegExp = MISHANDLED): Needed[] {
  return [{ cells, when: c.mayBe(kind), shows }, ...asEvidence(handled(kind, cells))];
}

const beforeMemory = ({ taken, authorised, checked }: Kind): string =>
  `${taken} ${authorised} ${checked}`.trim();

/** A sound command, wherever on its way it goes wrong. */
function sound(kind: Kind, shows: RegExp, unless: RegExp, ...more: readonly c.When[]): Needed {
  const cells = `${beforeMemory(kind)} ${kind.executed} ${kind.replied}`;
  return { cells, when: allOf(c.executes(kind), ...more), shows, unless };
}

export const executed = (kind: Kind, ...more: readonly c.When[]): Needed[] =>
  asEvidence(handled(kind, kind.executed, ...more));

export const refused = (kind: Kind, cells = beforeMemory(kind)): Needed => ({
  ...sound(kind, WRONG_STATUS, DAMAGED),
  cells,
});

export const answered = (kind: Kind): Needed[] => [
  sound(kind, NO_REPLY, DAMAGED, c.asksForReply),
  ...executed(kind),
];

// A long command that is cut short by its own Data Length looks like another command.
const isShort = c.command("the Data Length has one octet", ({ length }) => length < 0x100);

export const mistakenFor = (kind: Kind, events: string, cells = kind.taken): Needed =>
  ofKind(kind, cells, takenFor(events), isShort);

/** Only the Write/Read bit chooses between the two formats of reply. */
export const direction = (kind: Kind): Needed[] => {
  const need = sound(kind, /^field packet format/, DAMAGED, c.asksForReply);
  return [{ ...need, cells: kind.replied }, need];
};

/** What a command leaves in memory shows only in a later read; and where a read looks, only after a write. */
export const readBack = (kind: Kind = READ): Needed[] =>
  asEvidence({ ...ofResult(kind, "data", c.hasUnlikeOctets), cells: kind.executed });

export const stored = (kind: Kind, ...more: readonly c.When[]): Needed[] => [
  sound(kind, WRONG_MEMORY, DAMAGED, ...more),
  ...executed(kind, ...more),
  ...readBack(),
];

export const fetched = (
  kind: Kind,
  shows = /^field packet data( |$)/,
  ...more: readonly c.When[]
): Needed[] => [sound(kind, shows, WRONG_OUTCOME, ...more), ...executed(kind, ...more), ...readBack(kind)];

/** A profile that places the memory itself need not have it lie across 32 bits. */
export function carry(profile: Profile, kind: Kind, shows: RegExp): Needed[] {
  const need: Needed = {
    cells: kind.executed,
    when: c.carries,
    dependsOn: [CARRY],
    shows,
    unless: WRONG_OUTCOME,
  };
  return profile.parameters.memoryBase ? [] : [need];
}

export function addressing(profile: Profile, kind: Kind, how: Addressing): Needed[] {
  const when = c.severalWords(how);
  const shows = kind === WRITE ? WRONG_MEMORY : /^field packet data$/;
  if (how === "single") return kind === WRITE ? stored(kind, when) : fetched(kind, shows, when);
  return [
    { cells: kind.executed, when, dependsOn: [INCREMENTS, "code"], shows, unless: WRONG_OUTCOME },
    ...carry(profile, kind, shows),
    ...readBack(),
  ];
}

const inUpperHalf = c.command(
  "the Target Logical Address is wrong in its upper four bits alone",
  ({ target }, { from }) => ((target ^ from.vars.logicalAddress) & 0x0f) === 0,
);
export const logicalAddress = (kind: Kind): Needed[] => [
  accepted(kind, "E13", inUpperHalf),
  mistakenFor(kind, "E13", kind.authorised),
];

const inTopBit = c.command(
  "the Key is wrong in its top bit alone",
  ({ key }, { from }) => (key ^ from.vars.key) === 0x80,
);
export const key = (kind: Kind): Needed[] => [
  accepted(kind, "E12"),
  mistakenFor(kind, "E12", kind.authorised),
  ...asEvidence(handled(kind, "E12", inTopBit)),
];

const highProtocol = c.command("the Protocol Identifier is 129", ({ protocol }) => protocol === RMAP + 0x80);
export const wholeProtocolId: Needed = { cells: "E1", when: highProtocol, shows: MISHANDLED };
export const protocolId = (kind: Kind): Needed[] => [...inHeader(kind, "E1"), ...executed(kind)];

export const packetType = (kind: Kind): Needed[] => [
  misread(kind, "E2"),
  misread(kind, "E5"),
  ...executed(kind),
];

const OTHER_COMMANDS = "E7 E8 E9 E10 E11";
export const commandCode = (kind: Kind): Needed =>
  mistakenFor(
    kind,
    OTHER_COMMANDS.split(" ")
      .filter((event) => !kind.taken.split(" ").includes(event))
      .join(" "),
  );

export const invalidCodes: Needed[] = asEvidence(
  ...upTo(16).flatMap((code) => (operationOf(code) ? [] : { cells: "E7", when: c.hasCode(code) })),
);

export const everyCode = (kind: Kind): Needed[] =>
  asEvidence(
    ...codesOf(kind).flatMap((isOwn, code) => (isOwn ? { cells: kind.taken, when: c.hasCode(code) } : [])),
  );

/** An address outside memory is accepted, when only this octet of it is off. */
const aliased = (kind: Kind, octet: number): Needed => accepted(kind, "E14", c.addressOffIn(octet));
const isHigh = c.command("the Extended Address is not 0", ({ address }) => address >= BANK);

export const extendedAddress = (kind: Kind): Needed[] => [
  aliased(kind, 4),
  {
    cells: kind.taken,
    when: isHigh,
    dependsOn: [EXTENDED_ADDRESS],
    shows: WRONG_STATUS,
    unless: DAMAGED,
  },
];

export const highMemory = (kind: Kind): Needed[] => executed(kind, isHigh);

const insideMemory = c.command(
  "the address is past the start of memory",
  ({ address }, { from }) => address > from.vars.memoryBase,
);
export const address = (kind: Kind): Needed[] => [
  ...[3, 2, 1].map((octet) => aliased(kind, octet)),
  ...executed(kind, insideMemory),
];

export const dataLength = (kind: Kind): Needed[] =>
  [0x100, 0x10000, 0x800000].map((least, at, all) => ({
    cells: kind.taken,
    when: c.command(
      `the Data Length has ${["two octets", "three octets", "its top bit set"][at]}`,
      ({ length }) => length >= least && length < (all[at + 1] ?? 2 * least),
    ),
    dependsOn: ["length"],
    shows: /^field packet (status|length)/,
    unless: DAMAGED,
  }));

export const headerCrc = (kind: Kind): Needed[] => [...inHeader(kind, "E4", MISREAD), ...executed(kind)];

export function dataCrc(kind: Kind): Needed[] {
  const { wrongDataCrc } = kind;
  return wrongDataCrc ? [accepted(kind, wrongDataCrc), mistakenFor(kind, wrongDataCrc, kind.checked)] : [];
}

export const endOfPacket = (kind: Kind): Needed[] => [
  { ...misread(kind, kind.endsInEep), unless: takenFor("E19 E20 E25 E30 E31") },
  ...executed(kind),
];

export const rmwLengths: Needed[] = [
  accepted(RMW, "E30"),
  mistakenFor(RMW, "E30", RMW.checked),
  ...asEvidence(...[0, 2, 4, 6, 8].map((length) => ({ cells: RMW.checked, when: c.hasLength(length) }))),
];

export const badRmwLengths: Needed[] = asEvidence(
  ...[1, 3, 5, 7, 9, 10].map((length) => ({ cells: "E30", when: c.hasLength(length) })),
);

/** The value that is stored is wrong, and not merely missing. */
export const modified: Needed[] = stored(RMW).map((need) => ({
  ...need,
  unless: /is left out|does not update/,
}));
