import { lengthOf, octetAt, slice } from "../../../../../machines/octets/hex.js";
import {
  decodeEncapsulationHeader,
  ENCAPSULATION_VERSION,
} from "../../../../../machines/packets/encapsulation.js";
import { firstLength } from "../../../../../machines/packets/extractor/conditions.js";
import {
  COUNTS,
  lastCount,
  type PacketExtractor,
} from "../../../../../machines/packets/extractor/variables.js";
import { decodeSpaceHeader, PRIMARY_HEADER } from "../../../../../machines/packets/space-packet.js";
import { leewayOf } from "../../../../../machines/table/leeway.js";
import type { Circumstance, Need } from "../../../contract/requirements.js";
import { asEvidence } from "../../../requirements.js";

type Needed = Need<PacketExtractor>;
type When = Circumstance<PacketExtractor>;

const DELIVERY = /^(missing|field) deliver/;
const WRONG_LENGTH = /^field deliver packet too/;
const [SPACE, ENCAPSULATION] = ["E1 E2", "E4 E5"];

const versionOf = (data: string): number => octetAt(data, 0) >> 5;
const headerOf = (data: string): number => decodeEncapsulationHeader(data).header;

/** A unit that begins with a whole packet of this version, in a step whose deliveries are judged. */
function leading(version: number, name: string, holds: (data: string, length: number) => boolean): When {
  return {
    name,
    holds: ({ raw: { data }, step }) =>
      step.outputs.length > 0 &&
      versionOf(data) === version &&
      holds(data, firstLength(data) ?? 0) &&
      step.outputs.some((output) => output.type === "deliver" && !leewayOf(output)?.optional),
  };
}

const isAlone = (data: string, length: number): boolean => length === lengthOf(data);

function space(name: string, holds: (length: number) => boolean): Needed {
  return { cells: SPACE, when: leading(0, name, (_, length) => holds(length)), shows: DELIVERY };
}

function encapsulation(name: string, holds: (data: string, length: number) => boolean): Needed {
  return { cells: ENCAPSULATION, when: leading(ENCAPSULATION_VERSION, name, holds), shows: DELIVERY };
}

const alone = (cells: string, when: When): Needed => ({ cells, when, output: "deliver", fields: "packet" });
const loneSpace = alone(SPACE, leading(0, "a Space Packet fills the unit", isAlone));
const loneEncapsulation = alone(
  "E4",
  leading(ENCAPSULATION_VERSION, "an Encapsulation Packet fills the unit", isAlone),
);

export const spaceOctets: Needed = { ...loneSpace, shows: /^field deliver packet$/ };
export const encapsulationOctets: Needed = { ...loneEncapsulation, shows: /^field deliver packet$/ };

/** Only a packet that another follows shows that its length field is used, and not the unit's length. */
export const spaceLength: Needed[] = [
  { ...loneSpace, shows: WRONG_LENGTH },
  {
    ...alone(
      SPACE,
      leading(
        0,
        "a Space Packet follows another",
        (data, length) => length < lengthOf(data) && versionOf(slice(data, length, length + 1)) === 0,
      ),
    ),
    shows: WRONG_LENGTH,
  },
];

const followed = (header: number): Needed =>
  encapsulation(
    `a packet follows one with a header of ${header} octets`,
    (data, length) => headerOf(data) === header && length < lengthOf(data),
  );
const HEADERS = [1, 2, 4, 8];
export const everyHeader = asEvidence(...HEADERS.map(followed));
export const encapsulationLength: Needed[] = [{ ...loneEncapsulation, shows: WRONG_LENGTH }, ...everyHeader];

export const shortestSpace = space(
  "a Space Packet has one octet of data",
  (length) => length === PRIMARY_HEADER + 1,
);
export const longestSpace = space("a Space Packet has 65,542 octets", (length) => length === 65_542);
export const longSpace = space("a Packet Data Length is 256", (length) => length === PRIMARY_HEADER + 257);
export const topBitOfLength = space(
  "a Packet Data Length is 32,768",
  (length) => length === PRIMARY_HEADER + 32_769,
);

export const longEncapsulation = encapsulation("a Packet Length is 256", (_, length) => length === 256);
export const longestEncapsulation = encapsulation(
  "a Packet Length needs more than two octets",
  (_, length) => length > 0xffff,
);
export const oneOctet = followed(1);
export const headerOnly = encapsulation(
  "a Packet Length is that of the header",
  (data, length) => length > 1 && length === headerOf(data) && length < lengthOf(data),
);
export const userDefined = encapsulation(
  "the User Defined field is not zero",
  (data) => headerOf(data) > 2 && octetAt(data, 1) > 0xf,
);
export const extension = encapsulation(
  "the Protocol ID Extension is not zero",
  (data) => headerOf(data) > 2 && (octetAt(data, 1) & 0xf) > 0,
);
export const changingHeader = encapsulation("headers of two sizes follow each other", (data, length) => {
  const next = slice(data, length, length + 1);
  return versionOf(next) === ENCAPSULATION_VERSION && headerOf(next) !== headerOf(data);
});

const loneWith = (header: number): Needed => ({
  ...encapsulation(
    `a packet with a header of ${header} octets fills the unit`,
    (data, length) => headerOf(data) === header && isAlone(data, length),
  ),
  cells: "E4",
});

/** What goes wrong with every header is shown with the shortest, and is no fault of the Length of Length. */
export const lengthOfLength: Needed[] = [loneWith(4), loneWith(8), ...everyHeader];
export const longestHeader: Needed[] = [loneWith(8), ...asEvidence(followed(8))];

/** Only a Space Packet has a count. */
export const takenForSpace: Needed = { cells: "E4", when: loneEncapsulation.when, shows: /^unexpected gap/ };

/** An extractor that delivers Idle Packets does not show that it knows them. */
export const idle = (cells: string): Needed => ({
  cells,
  when: {
    name: "an Idle Packet fills the unit, and is discarded",
    holds: ({ step }) => step.cells.length === 1 && step.outputs.length === 0,
  },
  shows: /^unexpected deliver/,
});

function damaged(name: string, holds: (data: string) => boolean): Needed {
  return { cells: "E6", when: { name, holds: ({ raw }) => holds(raw.data) }, shows: /^unexpected deliver/ };
}

export const cutShort = damaged(
  "a Space Packet is longer than its unit",
  (data) => versionOf(data) === 0 && lengthOf(data) >= PRIMARY_HEADER,
);
export const encapsulationCutShort: Needed = damaged(
  "an Encapsulation Packet is longer than its unit",
  (data) => versionOf(data) === ENCAPSULATION_VERSION && firstLength(data) !== undefined,
);
export const otherVersion = damaged(
  "the Packet Version Number is neither 000 nor 111",
  (data) => ![0, ENCAPSULATION_VERSION].includes(versionOf(data)),
);

function counted(
  name: string,
  cells: string,
  holds: (last: number | undefined, apids: number) => boolean,
): Needed {
  return {
    cells,
    when: {
      name,
      holds: ({ raw, from: { vars }, step }) =>
        step.cells.length === 1 &&
        holds(lastCount(vars, decodeSpaceHeader(raw.data).apid), vars.counts.length),
    },
  };
}

export const continuity: Needed[] = [
  { cells: "E1 E2 E3 E4 E5 E6", shows: /^(later )?\w+ gap/ },
  ...asEvidence(
    { cells: "E2", output: "gap" },
    counted("a count goes from 16383 to 0", "E1", (last) => last === COUNTS - 1),
    counted(
      "a count follows on, and another APID is in use",
      "E1",
      (last, apids) => last !== undefined && apids > 1,
    ),
  ),
];
