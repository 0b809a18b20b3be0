import { bitsOf, distance } from "../../../../../machines/octets/bits.js";
import { lengthOf } from "../../../../../machines/octets/hex.js";
import { decodeCodeblock, encodeCodeblock, START, TAIL } from "../../../../../machines/telecommand/cltu.js";
import type { CltuReceiver } from "../../../../../machines/telecommand/cltu-receiver/variables.js";
import type { Circumstance, Need, Observed } from "../../../contract/requirements.js";
import { allOf, asEvidence, parameterIs } from "../../../requirements.js";
import { upTo } from "../../../scripts.js";
import { type Reception, receptionOf } from "./reception.js";
import { dataDue, dataGiven, lacking, miscorrected, overrun, ragged, scrambled } from "./replies.js";

type Needed = Need<CltuReceiver>;
type When = Circumstance<CltuReceiver>;

export const BINDS_SENDER = "It binds whoever builds the CLTU; what the receiver must do has rows of its own";

/** A whole CLTU passes these in one step, and a fault in it may be blamed on any of them. */
const ON_THE_WAY = "S2/E8 E3 S3/E8 E5 E6 E4";
const WRONG_DATA = /^field deliver data/;
const MISSING = /^missing deliver/;

type Holds = (reception: Reception, observed: Observed<CltuReceiver>) => boolean;

function delivering(name: string, holds: Holds): When {
  return {
    name,
    holds: (observed) =>
      dataDue(observed) !== "" && holds(receptionOf(observed.from, observed.raw), observed),
  };
}

/** Nothing but this CLTU can be the cause of what goes wrong with it. */
function first(name: string, holds: Holds): When {
  const when = delivering(`the first input is a CLTU ${name}`, holds);
  return {
    name: when.name,
    holds: (observed) =>
      observed.from.vars.recent === "" && observed.step.outputs.length === 1 && when.holds(observed),
  };
}

const showing = (shows: RegExp, when: When): Needed => ({ cells: ON_THE_WAY, when, shows });

/** Wrong data is a breach, whether or not a patch explains it. */
function inData(...circumstances: readonly When[]): Needed[] {
  const need = showing(WRONG_DATA, allOf(...circumstances));
  return [{ ...need, output: "deliver", fields: "data" }, need];
}

const isFlawless = ({ head, corrected, rejected }: Reception): boolean =>
  head === START && !corrected && rejected === TAIL;
const flawless = first("without errors", isFlawless);
const randomised = parameterIs<CltuReceiver>("randomised", true);

export const everyCell: Needed = { cells: "S1 S2 S3" };
export const sevenOctets = inData(flawless, ragged);
export const goodParity = inData(flawless, miscorrected);
export const tail = inData(flawless, overrun);
export const derandomised = inData(flawless, randomised, scrambled);
export const leftAsItIs = inData(flawless, parameterIs("randomised", false), scrambled);

export const wholeSequence = asEvidence<CltuReceiver>({
  cells: "E4",
  when: delivering(
    "randomised data outlasts the 255 bits of the random sequence",
    (_, observed) => observed.from.vars.randomised && 8 * lengthOf(dataDue(observed)) > 255,
  ),
});

const afterAnother = delivering("a CLTU without errors follows the end of another", (reception, observed) => {
  const { from, step } = observed;
  const isSecond =
    step.outputs.length > 1
      ? (dataGiven(observed) ?? dataDue(observed)) === dataDue(observed)
      : from.vars.recent !== "" && TAIL.endsWith(from.vars.recent);
  return isSecond && isFlawless(reception);
});

export const preset: Needed[] = [
  showing(/^field deliver data$/, allOf(afterAnother, randomised)),
  showing(/^later field deliver data$/, allOf(flawless, randomised)),
  ...asEvidence<CltuReceiver>({ cells: "S3/E2" }),
];

export const several = asEvidence<CltuReceiver>({
  cells: "E4",
  when: delivering("a CLTU has several codeblocks", ({ accepted }) => accepted.length > 1),
});

const LOST = /^missing deliver|^field deliver data too short/;

export const filler = showing(
  LOST,
  first(
    "with a Filler bit of 1",
    (reception) => isFlawless(reception) && reception.accepted.some((block) => block.endsWith("1")),
  ),
);

export const fill: Needed = {
  cells: "E4",
  output: "deliver",
  fields: "data",
  when: allOf(
    delivering("the data of a CLTU ends as fill does", (_, observed) => dataDue(observed).endsWith("55")),
    ragged,
  ),
  shows: /^field deliver data too short/,
};

export const startInData = showing(
  LOST,
  first("whose data holds the Start Sequence", ({ accepted }) =>
    accepted.some((block) => block.startsWith(START, 8)),
  ),
);

function wrongBit(block: string): number {
  const right = encodeCodeblock(decodeCodeblock(block).information);
  return [...block].findIndex((bit, at) => bit !== right[at]);
}

const wrongAt = (bit: number): When =>
  first(
    `with an error in bit ${bit} of a codeblock`,
    ({ corrected }) => corrected !== undefined && wrongBit(corrected) === bit,
  );
const oneError = first("with one error to correct", ({ corrected }) => corrected !== undefined);

export const parityBits = [56, 62].flatMap((bit) => inData(wrongAt(bit), miscorrected));

export const correction: Needed[] = [
  ...inData(oneError, miscorrected),
  ...inData(oneError, lacking),
  ...asEvidence<CltuReceiver>(...[0, 55, 56, 62].map((bit) => ({ cells: "E6", when: wrongAt(bit) }))),
];

function rejecting(name: string, holds: (block: string) => boolean): Needed[] {
  return inData(
    first(name, ({ rejected }) => rejected !== undefined && holds(rejected)),
    overrun,
  );
}

/** Two errors leave the 63 bits with an odd weight, as none does: the seven Parity bits are complemented. */
const hasOddWeight = (block: string): boolean => block.slice(0, -1).split("1").length % 2 === 0;

export const twoErrors = rejecting("with two errors in a codeblock", hasOddWeight);
/** Three errors have the syndrome of one error or of the Tail Sequence, so they need no test of their own. */
export const oneErrorDetected = rejecting(
  "with one error to detect",
  (block) => decodeCodeblock(block).errors === "one",
);

export const exactStart = asEvidence<CltuReceiver>({ cells: "E3", when: flawless });

export const everyOffset = asEvidence<CltuReceiver>(
  ...upTo(8).map((offset) => ({
    cells: "E3",
    when: delivering(
      `the Start Sequence begins at bit ${offset} of an octet`,
      ({ start }) => start !== undefined && start % 8 === offset,
    ),
  })),
);

export const withinAnOctet = showing(
  MISSING,
  first("that begins within an octet", ({ start = 0 }) => start % 8 > 0),
);

const startWith = (name: string, holds: (head: string) => boolean): When =>
  first(name, ({ start, head = START }) => start === 0 && holds(head));

export const oneErrorInStart: Needed[] = [
  showing(
    MISSING,
    startWith("with one wrong bit in its Start Sequence", (head) => head !== START),
  ),
  ...asEvidence<CltuReceiver>(
    ...upTo(START.length).map((bit) => ({
      cells: "E3",
      when: startWith(`with bit ${bit} of its Start Sequence wrong`, (head) => head[bit] !== START[bit]),
    })),
  ),
];

const SHORTEST_CLTU = START.length + 2 * TAIL.length;

function undelivered(name: string, cells: string, holds: When["holds"]): Needed {
  return { cells, when: { name, holds }, shows: /^unexpected deliver/ };
}

export const nearStart = undelivered(
  "a CLTU has one wrong bit too many in its Start Sequence",
  "S2/E8",
  ({ from, raw }) => {
    if (raw.type !== "bits" || raw.length < SHORTEST_CLTU) return false;
    const { head } = receptionOf(from, raw);
    return head !== undefined && distance(head, START) === from.vars.startErrors + 1;
  },
);

export const searching = undelivered(
  "a Tail Sequence ends bits that had no Start Sequence",
  "S2/E8",
  ({ from, raw }) =>
    from.state === "S2" &&
    from.vars.searched > 0 &&
    raw.type === "bits" &&
    raw.length === TAIL.length &&
    bitsOf(raw.data) === TAIL,
);

export const inactive = undelivered(
  "a CLTU arrives on an inactive channel",
  "S1/E8",
  ({ raw }) => raw.type === "bits" && raw.length >= SHORTEST_CLTU,
);
