import { bitsOf, distance } from "../../../../../machines/octets/bits.js";
import { lengthOf } from "../../../../../machines/octets/hex.js";
import { leewayOf } from "../../../../../machines/table/leeway.js";
import { INFORMATION_OCTETS } from "../../../../../machines/telecommand/cltu.js";
import type { CltuReceiver } from "../../../../../machines/telecommand/cltu-receiver/variables.js";
import type { Circumstance, Observed } from "../../../contract/requirements.js";

/** What a receiver made of a codeblock shows only when the data of its CLTU is due. */
export function dataDue({ step }: Observed<CltuReceiver>): string {
  return step.outputs.find((output) => !leewayOf(output)?.optional)?.data ?? "";
}

/** The data of the first delivery in a reply, if the step was run and there is one. */
export function dataGiven({ reply = "" }: Observed<CltuReceiver>): string | undefined {
  return /"data"\s*:\s*"([\da-f]*)"/i.exec(reply)?.[1]?.toLowerCase();
}

/** Every clause on codeblocks shows in the one field, so only the way in which that is wrong tells them apart. */
function rightOr(name: string, holds: (given: string, due: string) => boolean): Circumstance<CltuReceiver> {
  return {
    name: `the data is right or ${name}`,
    holds: (observed) => {
      const due = dataDue(observed);
      const given = dataGiven(observed) ?? due;
      return given === due || holds(given, due);
    },
  };
}

const codeblocksIn = (data: string): number => lengthOf(data) / INFORMATION_OCTETS;
const isWhole = (data: string): boolean => Number.isInteger(codeblocksIn(data));

/** A correction changes at most one bit of a codeblock, and a wrong random sequence about half of them. */
function isSlight(given: string, due: string): boolean {
  return given.length === due.length && distance(bitsOf(given), bitsOf(due)) <= codeblocksIn(due);
}

export const miscorrected = rightOr("has a stray bit", isSlight);
export const scrambled = rightOr(
  "scrambled",
  (given, due) => given.length === due.length && !isSlight(given, due),
);
export const ragged = rightOr("not whole codeblocks", (given) => !isWhole(given));
export const overrun = rightOr(
  "has further codeblocks",
  (given, due) => isWhole(given) && given.length > due.length,
);
export const lacking = rightOr(
  "lacks codeblocks",
  (given, due) => isWhole(given) && given.length < due.length,
);
