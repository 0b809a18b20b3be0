import { bitsOf, distance } from "../../../../../machines/octets/bits.js";
import type { Snapshot } from "../../../../../machines/table/step.js";
import type { Message } from "../../../../../machines/table/table.js";
import { CODEBLOCK_BITS, decodeCodeblock, START } from "../../../../../machines/telecommand/cltu.js";
import type { CltuReceiver } from "../../../../../machines/telecommand/cltu-receiver/variables.js";

/** What one input brings of the first CLTU that it has to do with. */
export interface Reception {
  /** Where in the input the Start Sequence begins, if a search finds it there. */
  readonly start?: number;
  /** The first sixteen bits that a search meets. */
  readonly head?: string;
  readonly accepted: readonly string[];
  readonly corrected?: string;
  readonly rejected?: string;
}

function codeblocksIn(bits: string, correction: boolean): Reception {
  const accepted: string[] = [];
  let corrected: string | undefined;
  for (let at = 0; at + CODEBLOCK_BITS <= bits.length; at += CODEBLOCK_BITS) {
    const block = bits.slice(at, at + CODEBLOCK_BITS);
    const { errors } = decodeCodeblock(block);
    if (errors === "more" || (errors === "one" && !correction))
      return { accepted, corrected, rejected: block };
    if (errors === "one") corrected = block;
    accepted.push(block);
  }
  return { accepted, corrected };
}

function receive({ state, vars }: Snapshot<CltuReceiver>, raw: CltuReceiver["input"]): Reception {
  if (raw.type !== "bits" || state === "S1") return { accepted: [] };
  const bits = bitsOf(raw.data).slice(0, raw.length);
  if (state === "S3") return codeblocksIn(vars.pending + bits, vars.correction);
  if (bits.length < START.length) return { accepted: [] };
  const head = bits.slice(0, START.length);
  const start = distance(head, START) <= vars.startErrors ? 0 : bits.indexOf(START);
  if (start < 0) return { head, accepted: [] };
  return { start, head, ...codeblocksIn(bits.slice(start + START.length), vars.correction) };
}

let last: { from: Snapshot<CltuReceiver>; raw: Message; reception: Reception } | undefined;

/** Many circumstances ask about the same step, one after another. */
export function receptionOf(from: Snapshot<CltuReceiver>, raw: CltuReceiver["input"]): Reception {
  if (last?.from !== from || last.raw !== raw) last = { from, raw, reception: receive(from, raw) };
  return last.reception;
}
