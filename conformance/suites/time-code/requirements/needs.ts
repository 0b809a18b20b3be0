import { lengthOf, octetAt } from "../../../../machines/octets/hex.js";
import { decodeSpaceHeader, PRIMARY_HEADER } from "../../../../machines/packets/space-packet.js";
import { leewayOf } from "../../../../machines/table/leeway.js";
import type { Message } from "../../../../machines/table/table.js";
import type { TimeCode, TimeCodeInput } from "../../../../machines/time-code/messages.js";
import type { Circumstance, Need } from "../../contract/requirements.js";
import type { Observable } from "../../contract/vocabulary.js";
import { asEvidence } from "../../requirements.js";
import { upTo } from "../../scripts.js";

type Needed = Need<TimeCode>;
type When = Circumstance<TimeCode>;

/** Each cell that gives a time, with the type of that output. */
const TIMES: Readonly<Record<string, string>> = {
  E1: "cuc",
  E2: "cds",
  E4: "calendar",
  E8: "calendar",
  E10: "calendar",
  E13: "cuc",
};

const isOptional = (output: Message): boolean => leewayOf(output)?.optional === true;

/** Steps of a cell in which its output is due: the time, or the refusal. To leave that out is a breach. */
export function due(cell: string, { name, holds }: When): Needed {
  const type = TIMES[cell] ?? "invalid";
  return {
    cells: cell,
    when: { name, holds: (observed) => holds(observed) && !observed.step.outputs.some(isOptional) },
    shows: new RegExp(`^missing ${type}`),
  };
}

export function values(cell: string, fields: string, when?: When): Needed {
  return { cells: cell, output: TIMES[cell], fields, when };
}

const textOf = (raw: TimeCodeInput): string => (raw.type === "ascii" ? raw.text : "");
const packetOf = (raw: TimeCodeInput): string => (raw.type === "timePacket" ? raw.packet : "");
const preambleOf = (raw: TimeCodeInput): number =>
  raw.type === "binary" ? octetAt(raw.code, 0) : octetAt(packetOf(raw), PRIMARY_HEADER + 1);

/** Bits `first` to `last` of the P-field, which are numbered from its most significant. */
function bits(first: number, last: number, value: number): When {
  const width = last - first + 1;
  const places =
    width === 1 ? `bit ${first} of the P-field is` : `bits ${first} to ${last} of the P-field are`;
  return {
    name: `${places} ${value.toString(2).padStart(width, "0")}`,
    holds: ({ raw }) => (preambleOf(raw) >> (7 - last)) % 2 ** width === value,
  };
}

function each(cell: string, first: number, last: number, count = 2 ** (last - first + 1)): Needed[] {
  return asEvidence(...upTo(count).map((value) => due(cell, bits(first, last, value))));
}

function text(cell: string, name: string, pattern: RegExp): Needed {
  return due(cell, { name, holds: ({ raw }) => pattern.test(textOf(raw)) });
}

function packet(cell: string, name: string, holds: (octets: string) => boolean): Needed {
  return due(cell, { name, holds: ({ raw }) => holds(packetOf(raw)) });
}

export const severalCoarseOctets: Observable<TimeCode, boolean> = {
  name: "the coarse time has several octets",
  of: (_, __, raw) =>
    raw.type === "binary" && [1, 2].includes(preambleOf(raw) >> 4) && (preambleOf(raw) & 0x0c) > 0,
};
export const orderOfOctets: Needed = {
  cells: "E1",
  trigger: severalCoarseOctets.name,
  shows: /^field cuc coarse/,
};

export const reservedCodes = [0, 3, 7].map((code) => due("E7", bits(1, 3, code)));
export const everyCode = asEvidence(
  due("E1", bits(1, 3, 1)),
  due("E1", bits(1, 3, 2)),
  due("E2", bits(1, 3, 4)),
  due("E4", bits(1, 3, 5)),
);

export const octetCounts = (cell: string): Needed[] => [...each(cell, 4, 5), ...each(cell, 6, 7)];
export const cucEpochs = [1, 2].map((code) => values("E1", "epoch", bits(1, 3, code)));

export const cdsEpochs = [0, 1].map((epoch) => values("E2", "epoch", bits(4, 4, epoch)));
export const cdsOptions = [...each("E2", 5, 5), ...each("E2", 6, 7, 2)];
export const reservedCds = due("E7", bits(1, 3, 4));

export const byMonth = values("E4", "month day", bits(4, 4, 0));
export const byDay = values("E4", "dayOfYear", bits(4, 4, 1));
export const ccsVariations = [values("E4", "dayOfYear", bits(4, 4, 0)), values("E4", "month", bits(4, 4, 1))];
export const ccsResolutions = each("E4", 5, 7, 7);
export const reservedCcs = due("E7", bits(1, 3, 5));
export const notDecimal = due("E5", {
  name: "a digit is not decimal",
  holds: ({ raw }) => raw.type === "binary" && /^...*[a-f]/.test(raw.code),
});

export const terminator = (cell: string): Needed[] =>
  asEvidence(text(cell, "the code ends in Z", /Z$/), text(cell, "the code has no Z", /\d$/));
export const fractions = (cell: string): Needed[] => [
  values(cell, "fraction"),
  ...asEvidence(
    text(cell, "the fraction has one digit", /\.\dZ?$/),
    text(cell, "the fraction has twelve digits", /\.\d{12}/),
  ),
];
export const malformedA = text("E12", "a code A is malformed", /^\d+-\d+-\d+T/);
export const malformedB = text("E12", "a code B is malformed", /^\d+-\d+T/);
export const partialSubfields = [
  text("E12", "the year has two digits", /^\d\d-/),
  text("E12", "the second has one digit", /:\d\./),
];

const rateOf = (octets: string): number => octetAt(octets, PRIMARY_HEADER) & 15;

function endOfTime(octets: string): number {
  const preamble = octetAt(octets, PRIMARY_HEADER + 1);
  return PRIMARY_HEADER + 3 + ((preamble >> 2) & 3) + (preamble & 3);
}

export const otherCode = packet(
  "E14",
  "a time packet has another time code",
  (octets) => octetAt(octets, PRIMARY_HEADER + 1) >> 4 !== 2,
);
export const packetFormat = asEvidence(
  ...upTo(9).map((code) => packet("E13", `the rate is ${2 ** code}`, (octets) => rateOf(octets) === code)),
  packet("E13", "octets follow the T-field", (octets) => lengthOf(octets) > endOfTime(octets)),
  packet("E14", "the APID is not zero", (octets) => decodeSpaceHeader(octets).apid !== 0),
  packet(
    "E14",
    "the data field header flag is set",
    (octets) => decodeSpaceHeader(octets).hasSecondaryHeader,
  ),
);
