import { lengthOf, octetAt } from "../../../../../machines/octets/hex.js";
import { decodeControlCommand } from "../../../../../machines/telecommand/control-command.js";
import { allOf } from "../../../requirements.js";
import { asTypeA, carrying, type Flaw, formatIn, isSound, undamaged, whole } from "./replies.js";
import { type Needed, newFrame, SENDING_NEW, type When, when } from "./steps.js";

const SENDING_AD = "E2 E6 E8 E10 E16 E104 E19 E41";
const SENDING = `${SENDING_AD} E21 E25 E27 E43`;
const COMMANDS = "S6/E25 S6/E27";

const isBare: Flaw = ({ octets, got, want }) => !isSound(got) && octets.length <= want.data.length;
const hasWrongLength: Flaw = (frame) => !isBare(frame) && frame.got.length !== lengthOf(frame.octets);
const lacksFecf: Flaw = (frame) =>
  isBare(frame) || frame.octets.slice(2 * frame.format.header) === frame.want.data;

/** One wrong field may have a wrong value. Several are out of place. */
const isJumbled: Flaw = (frame) => {
  const wrong = (["version", "spare", "scid", "vcid"] as const).filter(
    (key) => frame.got[key] !== frame.want[key],
  );
  return isBare(frame) || wrong.length + Number(hasWrongLength(frame)) > 1;
};

const values = whole("the values of its header", (frame) => !isBare(frame));
const counted = whole("its Frame Length", hasWrongLength);

function inFrame(fields: string, circumstance: When, cells = SENDING): Needed {
  return { cells, output: "transmit", fields, when: circumstance };
}

const scidIsHigh = when("the SCID is 512 or more", ({ step }) => step.vars.scid >= 512);
const vcidIsHigh = when("the VCID is 32 or more", ({ step }) => step.vars.vcid >= 32);
// A wrong 255 is more likely a fault of the wrap than of the field.
const numberIsHigh = when("N(S) is from 128 to 254", ({ from: { vars } }) => vars.vs >= 128 && vars.vs < 255);
const isLong = when("the frame is longer than 256 octets", (seen) => {
  const { header, fecf } = formatIn(seen);
  return seen.step.outputs.some((one) => one.type === "transmit" && header + lengthOf(one.data) + fecf > 256);
});

const headed = whole("its header", isBare);
/** A field is known to be absent only when the whole header is. */
export const present = (field = ""): Needed => inFrame(`damage ${field}`.trim(), headed);

export const version = inFrame("version", values);
export const spare = inFrame("spare", values);
export const scid = inFrame("scid", values);
export const highScid = inFrame("scid", allOf(scidIsHigh, values));
export const vcid = inFrame("vcid", values);
export const highVcid = inFrame("vcid", allOf(vcidIsHigh, values));
export const length = inFrame("fill damage", counted);
export const longFrame = inFrame("fill damage", allOf(isLong, counted));
export const number = inFrame("ns", allOf(newFrame, asTypeA, values), SENDING_NEW);
export const highNumber = inFrame("ns", allOf(numberIsHigh, newFrame, asTypeA, values), SENDING_NEW);

// While V(S) is 0, a frame that is numbered with it looks right.
const hasMoved = when("V(S) is not 0", ({ step }) => step.vars.vs !== 0);
const asTypeB = whole(
  "its number as a type-B frame",
  (frame) => !isBare(frame) && frame.got.frameType.startsWith("B"),
);
export const unnumbered = [
  inFrame("ns", asTypeB, `E21 ${COMMANDS}`),
  ...["E21", COMMANDS].map((cells) => inFrame("ns", allOf(hasMoved, asTypeB), cells)),
];

const inOrder = whole("the fields of its header in order", isJumbled);
export const headerLayout = [scidIsHigh, vcidIsHigh, isLong].map((wide) =>
  inFrame("scid vcid damage", allOf(wide, inOrder)),
);

const inOctetOrder = whole("its most significant octets first", ({ octets, want, format }) =>
  [0, 2].some((at) => {
    const right = format.encode(want);
    const [high, low] = [octetAt(right, at), octetAt(right, at + 1)];
    return high !== low && octetAt(octets, at) === low && octetAt(octets, at + 1) === high;
  }),
);
export const octetOrder = inFrame("scid vcid damage", allOf(isLong, inOctetOrder));

/** The letters of a frame's type are its two flags. */
function flag(name: string, letter: number): (cells: string) => Needed {
  const shown = whole(
    `its ${name}`,
    (frame) => !isBare(frame) && frame.got.frameType[letter] !== frame.want.frameType[letter],
  );
  return (cells) => inFrame("frameType", shown, cells);
}

const bypass = flag("Bypass Flag", 0);
const control = flag("Control Command Flag", 1);
export const typeA = bypass(SENDING_NEW);
export const typeB = bypass(`E21 ${COMMANDS}`);
export const typeD = control(`${SENDING_NEW} E21`);
export const typeC = control(COMMANDS);
export const eachType = [SENDING_NEW, "E21", COMMANDS].map((cells) => inFrame("frameType", values, cells));

export const layout = inFrame(
  "fill damage",
  whole("its three parts", ({ octets, got, want }) => !isSound(got) && lengthOf(octets) !== want.length),
);
export const dataField = inFrame(
  "data",
  whole(
    "its data field",
    ({ octets, want, format }) =>
      lengthOf(octets) <= format.header + format.fecf && !octets.includes(want.data),
  ),
);

const isPrefixed = (got: string, want: string): boolean => got !== want && got.endsWith(want);
export const dataAfterHeader = inFrame(
  "data",
  whole("its data after its header", ({ got, want }) => isSound(got) && isPrefixed(got.data, want.data)),
);

const trailed = whole("its FECF", lacksFecf);
export const fecf = [SENDING_AD, "E21", COMMANDS].map((cells) => inFrame("damage", trailed, cells));
export const crc = inFrame(
  "damage",
  whole("the value of its FECF", (frame) => !lacksFecf(frame) && !hasWrongLength(frame)),
);

export const adFdu = inFrame("data", allOf(newFrame, undamaged), SENDING_NEW);
export const bdFdu = inFrame("data", undamaged, "E21");
export const adFrame = inFrame("ns frameType data", allOf(newFrame, undamaged), SENDING_NEW);
export const adNumber = inFrame("ns", allOf(newFrame, asTypeA, undamaged), SENDING_NEW);
export const bdFrame = inFrame("frameType data", undamaged, "E21");
export const unlockFrame = inFrame("frameType data", undamaged, "S6/E25");
export const setVrFrame = inFrame("frameType data", undamaged, "S6/E27");

const isUnknown = (data: string): boolean => decodeControlCommand(data) === undefined;
const aCommand = carrying("a control command", isUnknown);
const oneCommand = carrying(
  "one control command",
  (got, want) => isUnknown(got) && got.length !== want.length,
);
const unprefixed = carrying("nothing before its control command", isPrefixed);
const inBoth = (circumstance: When): Needed[] =>
  COMMANDS.split(" ").map((cell) => inFrame("data", circumstance, cell));

export const knownCommands = inBoth(aCommand);
export const singleCommands = inBoth(oneCommand);
export const noSegmentHeader = inBoth(unprefixed);
export const unlock = inFrame("data", aCommand, "S6/E25");
export const setVr = inFrame("data", aCommand, "S6/E27");
export const setVrLength = inFrame("data", oneCommand, "S6/E27");

function octetOfSetVr(ordinal: string, at: number): When {
  return carrying(
    `the ${ordinal} octet of Set V(R)`,
    (got, want) => got.length === want.length && octetAt(got, at) !== octetAt(want, at),
  );
}

export const firstOctet = inFrame("data", octetOfSetVr("first", 0), "S6/E27");
export const secondOctet = inFrame("data", octetOfSetVr("second", 1), "S6/E27");
const third = octetOfSetVr("third", 2);
export const thirdOctet = [
  third,
  allOf(
    when("V*(R) is 128 or more", ({ step }) => step.vars.vs >= 128),
    third,
  ),
].map((circumstance) => inFrame("data", circumstance, "S6/E27"));
