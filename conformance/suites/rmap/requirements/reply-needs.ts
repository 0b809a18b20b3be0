import { lengthOf } from "../../../../machines/octets/hex.js";
import { type Profile, pinned } from "../../../profile/profile.js";
import { allOf, asEvidence } from "../../requirements.js";
import * as c from "./circumstances.js";
import * as flaws from "./flaws.js";
import { KINDS, type Kind, type Needed } from "./kinds.js";
import { DAMAGED, NO_REPLY, WRONG_OUTCOME, WRONG_STATUS } from "./signs.js";

/** Without a kind, a need is of the replies to all commands. */
type Of = Kind | undefined;

const DEFAULT_ADDRESS = 254;
const REPLY_ADDRESS_SIZES = [4, 8, 12];

export function field(kind: Of, fields: string, when?: c.When): Needed {
  return { cells: kind?.taken, output: "packet", fields, when, unless: DAMAGED };
}

export function damage(kind: Of, part: Parameters<typeof flaws.damageIn>[0]): Needed {
  return { cells: kind?.taken, output: "packet", fields: "damage", when: flaws.damageIn(part) };
}

export const layout = (kind: Kind): Needed[] => [
  { cells: kind.replied, when: c.is(kind), shows: /^field packet format/, unless: DAMAGED },
  field(kind, "reserved format"),
  damage(kind, "layout"),
];

export function ofResult(kind: Kind, fields: string, when?: c.When): Needed {
  return { ...field(kind, fields, when), unless: WRONG_OUTCOME };
}

/** A reply that is lost for some Reply Addresses only. */
export function unanswered(kind: Of, when: c.When): Needed {
  return {
    cells: kind?.replied,
    when: allOf(when, c.asksForReply, ...(kind ? [c.is(kind)] : [])),
    dependsOn: ["replyAddress"],
    shows: NO_REPLY,
  };
}

export const sizes = (kind: Of): Needed[] =>
  REPLY_ADDRESS_SIZES.map((size) => unanswered(kind, c.pathIn(size)));

const leadingZeros = c.replyAddress("has zeros before an address", (octets) => /^00.*[^0]/.test(octets));
const allZeros = c.replyAddress("is all zeros", (octets) => !/[^0]/.test(octets));
const notAllZeros = c.replyAddress("is not all zeros", (octets) => /[^0]/.test(octets));
const innerZero = c.replyAddress("has a zero between addresses", (octets) =>
  /^(00)*(?!00)(..)+00(?!00)../.test(octets),
);
const lastZero = c.replyAddress("has a zero after an address", (octets) => /[^0].*00$/.test(octets));
const full = c.replyAddress(
  "has 12 octets that count",
  (octets) => lengthOf(octets) === 12 && !octets.startsWith("00"),
);

const pathWhen = (kind: Of, when: c.When): Needed => field(kind, "replyAddress", when);

export const path = (kind: Of): Needed[] => [pathWhen(kind, c.pathIn(4)), field(kind, "replyAddress")];
export const routed = (kind: Of): Needed[] => asEvidence(pathWhen(kind, c.pathIn(4)));
export const zerosSkipped = (kind: Of): Needed => pathWhen(kind, allOf(leadingZeros, flaws.zeroKept));
export const zeroSent = (kind: Of): Needed => pathWhen(kind, allZeros);
export const logicalPath = (kind: Of): Needed => unanswered(kind, c.hasLogicalAddress);
export const restSent = (kind: Of): Needed[] => [
  pathWhen(kind, allOf(notAllZeros, flaws.noZeroKept)),
  logicalPath(kind),
  ...asEvidence(...[innerZero, lastZero, full].map((when) => pathWhen(kind, when))),
];
export const route = (kind: Of): Needed[] => [
  ...path(kind),
  logicalPath(kind),
  ...sizes(kind),
  ...asEvidence(...[leadingZeros, allZeros, innerZero, lastZero, full].map((when) => pathWhen(kind, when))),
];

export const replyAddressLength = (kind: Of): Needed[] => [
  field(kind, "replyAddressLength"),
  ...REPLY_ADDRESS_SIZES.map((size) => field(kind, "replyAddressLength", c.pathIn(size))),
];

const highInitiator = c.command(
  "the Initiator Logical Address is 254",
  ({ initiator }) => initiator === DEFAULT_ADDRESS,
);
export const initiator = (kind: Of): Needed[] => [
  field(kind, "initiator"),
  field(kind, "initiator", highInitiator),
];

const ownAddress: c.When = {
  name: "the target's logical address is not 254",
  holds: ({ from }) => from.vars.logicalAddress !== DEFAULT_ADDRESS,
};

/** A reply that always names the default address is wrong only for a target that can have another. */
export function target(profile: Profile, kind: Kind): Needed[] {
  const hasOther = pinned(profile, "logicalAddress") !== DEFAULT_ADDRESS;
  return [field(kind, "target"), ...(hasOther ? [field(kind, "target", ownAddress)] : [])];
}

const highTransaction = c.command(
  "the Transaction Identifier is 32,768 or more, and its octets differ",
  ({ transaction }) => transaction >= 0x8000 && transaction >> 8 !== (transaction & 0xff),
);
export const transaction = (kind: Of): Needed[] => [
  field(kind, "transaction"),
  field(kind, "transaction", highTransaction),
];
export const transactionOrder: Needed[] = [
  field(undefined, "transaction", flaws.firstOctetOf("transaction", 2)),
  ...asEvidence(field(undefined, "transaction", highTransaction)),
];

export const instruction = (kind: Of): Needed[] => [
  field(kind, "packetType code"),
  ...replyAddressLength(kind),
];

export const knownStatus = (kind: Of): Needed[] => [
  { ...field(kind, "status", allOf(kind ? c.is(kind) : c.arrives, flaws.reservedStatus)), cells: "E13" },
  field(kind, "status", flaws.reservedStatus),
];

export function success(kind: Kind): Needed {
  return {
    cells: `${kind.executed} ${kind.replied}`,
    when: allOf(c.executes(kind), c.asksForReply),
    shows: WRONG_STATUS,
    unless: DAMAGED,
  };
}

export function errorCode(kind: Kind): Needed {
  const when = allOf(c.fails(kind), c.asksForReply);
  return { cells: `${kind.taken} ${kind.errors}`, when, shows: WRONG_STATUS, unless: DAMAGED };
}

/** The three kinds share these cells, so a cell that passes may have been tested with another. */
export const refusals = (kind: Kind): Needed[] =>
  asEvidence(...["E12", "E13", "E14"].map((cells) => ({ ...errorCode(kind), cells })));

export const everyErrorCode: Needed = {
  cells: [...new Set(["E7", ...KINDS.flatMap(({ errors }) => errors.split(" "))])].join(" "),
  shows: WRONG_STATUS,
  unless: DAMAGED,
};

const noData: c.When = {
  name: "a reply has no data",
  holds: ({ step }) => lengthOf(step.outputs[0]?.packet ?? "") === c.READ_HEADER + 1,
};
export const emptyDataCrc: Needed = {
  ...field(undefined, "dataCrc", noData),
  cells: "E8 E9 E11",
  unless: /^field packet (status|end|data( |$))/,
};
