import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { RmapTarget } from "../../../machines/rmap/rmap-target/variables.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Observable, Vocabulary } from "../contract/vocabulary.js";
import type { Fields } from "../contract/wire.js";

type At = Snapshot<RmapTarget>;

const LONGEST_FAULTY_READ = 300;
export const BANK = 2 ** 32;

export const CARRY = "the access passes a multiple of 2³²";
export const EXTENDED_ADDRESS = "the Extended Address";
export const INCREMENTS = "the command increments the address";

/** Of the octets that a command reaches: the first address, and the one after the last. */
function ofAccess<V>(
  name: string,
  of: (at: At, first: number, past: number) => V,
): Observable<RmapTarget, V> {
  return {
    name,
    of: (at, { command }, input) => {
      if (input.type !== "packet" || command === undefined) return undefined;
      const { address, length } = commandOf(input.packet);
      return of(at, address, address + (command === "readModifyWrite" ? length >> 1 : length));
    },
  };
}

function hasDataError({ command, dataCrc, octetsMissing, octetsTooMany, end }: Fields): boolean {
  return command !== "read" && (dataCrc ?? octetsMissing ?? octetsTooMany ?? end) !== undefined;
}

export const vocabulary: Vocabulary<RmapTarget> = {
  corners: [ofAccess(CARRY, (_, first, past) => Math.floor(first / BANK) < Math.floor((past - 1) / BANK))],
  quantities: [
    { name: "the data has an error", of: (_, input) => hasDataError(input) },
    ofAccess("the memory there has been written", ({ vars }, first, past) =>
      vars.memory.some(({ at, data }) => at < past && first < at + data.length / 2),
    ),
    ofAccess(
      "the number of octets past the end of memory",
      ({ vars }, _, past) => past - vars.memoryBase - vars.memorySize,
    ),
    ofAccess(EXTENDED_ADDRESS, (_, first) => Math.floor(first / BANK)),
    ofAccess(
      "the number of octets beyond the verify buffer",
      ({ vars }, first, past) => past - first - vars.verifyBufferSize,
    ),
    { name: INCREMENTS, of: (_, { code }) => code && String(code).endsWith("1") },
    { name: "the command asks for a reply", of: (_, { code }) => code && String(code)[2] === "1" },
  ],
  bounds: ["memoryBase", "memorySize", "verifyBufferSize"],
  // A read that meets a fault may end after any octet, and each way is a reply to compare with.
  isTooLarge: ({ vars }, { length }) => vars.faults.length > 0 && Number(length) > LONGEST_FAULTY_READ,
  variables: { memory: "memory" },
};
