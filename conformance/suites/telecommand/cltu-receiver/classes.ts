import { hexOfBits, inverted } from "../../../../machines/octets/bits.js";
import { lengthOf, slice } from "../../../../machines/octets/hex.js";
import {
  CODEBLOCK_BITS,
  encodeCodeblock,
  INFORMATION_OCTETS,
  START,
  TAIL,
} from "../../../../machines/telecommand/cltu.js";
import type {
  CltuReceiver,
  CltuReceiverVariables,
} from "../../../../machines/telecommand/cltu-receiver/variables.js";
import type { InputClass, Turn } from "../../contract/generation.js";
import { pattern } from "../../payloads.js";
import { upTo } from "../../scripts.js";

type Bits = (vars: Readonly<CltuReceiverVariables>, turn: Turn) => string | undefined;

const codeblock = (serial: number): string => encodeCodeblock(pattern(serial, INFORMATION_OCTETS));
const codeblocks = (count: number, serial: number): string =>
  upTo(count)
    .map((at) => codeblock(serial + 31 * at))
    .join("");
const idle = (length: number): string => "01".repeat(length).slice(0, length);
const LONGEST_WORTH_SENDING = 400;

/** The last codeblock is filled as a sender fills it. */
export function cltuOf(data: string): string {
  const blocks = upTo(Math.ceil(lengthOf(data) / INFORMATION_OCTETS)).map((at) =>
    slice(data, at * INFORMATION_OCTETS, (at + 1) * INFORMATION_OCTETS).padEnd(2 * INFORMATION_OCTETS, "5"),
  );
  return START + blocks.map(encodeCodeblock).join("") + TAIL;
}

function bits(label: string, tags: readonly string[], weight: number, make: Bits): InputClass<CltuReceiver> {
  return {
    label,
    tags,
    weight,
    make: ({ vars }, turn) => {
      const stream = make(vars, turn);
      return stream ? { type: "bits", data: hexOfBits(stream), length: stream.length } : undefined;
    },
  };
}

/** The damage is in the second codeblock, so that the first shows where the CLTU ended. */
const damaged =
  (...places: number[]): Bits =>
  (_, { serial }) =>
    START + codeblock(serial) + inverted(codeblock(serial + 1), places) + TAIL;

const sized =
  (count: (most: number) => number): Bits =>
  ({ maxCodeblocks }, { serial }) =>
    count(maxCodeblocks) > LONGEST_WORTH_SENDING
      ? undefined
      : START + codeblocks(count(maxCodeblocks), serial) + TAIL;

/** The rest of a codeblock whose first bits have come, if it can still be a good one. */
const completion: Bits = ({ pending }) =>
  pending && pending.length <= 56
    ? encodeCodeblock(hexOfBits(pending.padEnd(56, "0110"))).slice(pending.length)
    : undefined;

export function classes(): InputClass<CltuReceiver>[] {
  const [core, sweep, errors] = [["core"], ["sweep"], ["errors"]];
  const pairs = (count: number): number[][] => upTo(count).flatMap((b) => upTo(b).map((a) => [a, b]));
  return [
    { label: "activate", tags: core, weight: 8, make: () => ({ type: "activate" }) },
    { label: "deactivate", tags: core, weight: 0.5, make: () => ({ type: "deactivate" }) },
    bits("CLTU", core, 4, (_, { serial, pick }) => START + codeblocks(1 + (pick % 4), serial) + TAIL),
    bits("CLTU with one error", core, 2, (vars, turn) => damaged((turn.pick + 9) % 63)(vars, turn)),
    bits("CLTU with two errors", core, 2, (vars, turn) =>
      damaged(turn.pick % 30, 30 + (turn.pick % 33))(vars, turn),
    ),
    bits("start", core, 4, () => START),
    bits("first half of a start", core, 1, () => START.slice(0, 8)),
    bits("second half of a start", core, 1, () => START.slice(8)),
    bits("codeblock", core, 6, (_, { serial }) => codeblock(serial)),
    bits("part of a codeblock", core, 1, (_, { serial, pick }) =>
      codeblock(serial).slice(0, 1 + ((pick + 23) % 56)),
    ),
    bits("rest of the codeblock", core, 6, completion),
    bits("tail", core, 3, () => TAIL),
    bits("idle", core, 2, (_, { pick }) => idle(3 + (pick % 40))),
    bits("a codeblock but for its last bit", sweep, 0.2, (_, { serial }) => codeblock(serial).slice(0, -1)),
    bits("a tail but for its last bit", sweep, 0.2, () => TAIL.slice(0, -1)),
    bits("CLTU with given data", [], 0, (_, { data }) => data && cltuOf(data)),
    bits("inverted CLTU", ["unjudged"], 0, (_, { serial }) => {
      const cltu = START + codeblock(serial) + TAIL;
      return inverted(cltu, upTo(cltu.length));
    }),
    bits("empty CLTU", sweep, 0.5, () => START + TAIL),
    bits("two CLTUs", sweep, 1, (_, { serial }) =>
      [serial, serial + 1].map((each) => START + codeblock(each) + TAIL).join(""),
    ),
    bits("CLTU that holds a start", sweep, 0.5, () => START + encodeCodeblock("11eb9022eb9033") + TAIL),
    bits(
      "longest CLTU",
      ["sweep", "sizes"],
      0.2,
      sized((most) => most),
    ),
    bits(
      "too long a CLTU",
      ["sweep", "sizes"],
      0.2,
      sized((most) => most + 2),
    ),
    bits("codeblocks to the limit", [], 0, ({ maxCodeblocks, data }, { serial }) =>
      maxCodeblocks > LONGEST_WORTH_SENDING
        ? undefined
        : codeblocks(maxCodeblocks - lengthOf(data) / INFORMATION_OCTETS, serial),
    ),
    ...upTo(17).map((offset) =>
      bits(
        `CLTU after ${offset + 1} idle bits`,
        sweep,
        0.1,
        (_, { serial }) => idle(offset + 1) + START + codeblock(serial) + TAIL,
      ),
    ),
    ...[...upTo(16).map((at) => [at]), ...pairs(16)].map((places) =>
      bits(
        `start with bits ${places} wrong`,
        errors,
        0,
        (_, { serial }) => inverted(START, places) + codeblock(serial) + TAIL,
      ),
    ),
    ...[...upTo(CODEBLOCK_BITS).map((at) => [at]), ...pairs(CODEBLOCK_BITS)].map((places) =>
      bits(`codeblock with bits ${places} wrong`, errors, 0, damaged(...places)),
    ),
    // Table D-5: a tail with one error is still rejected, and one with two is taken for a codeblock.
    ...upTo(63).flatMap((at) =>
      [[at], [at, (at + 7) % 63]].map((places) =>
        bits(
          `tail with bits ${places} wrong`,
          errors,
          0,
          (_, { serial }) => START + codeblock(serial) + inverted(TAIL, places) + TAIL,
        ),
      ),
    ),
  ];
}
