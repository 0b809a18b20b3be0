import { bitsOf, distance } from "../../octets/bits.js";
import { lengthOf } from "../../octets/hex.js";
import { vocabulary } from "../../table/cells.js";
import type { StepOn } from "../../table/table.js";
import { CODEBLOCK_BITS, decodeCodeblock, randomise, START } from "../cltu.js";
import type { CltuReceiver } from "./variables.js";

const { action } = vocabulary<CltuReceiver>();

/** Fewer bits than this cannot pass for a Start Sequence, whatever a shift register is preset to. */
const SUGGESTIVE = 12;

function take({ vars, input }: StepOn<CltuReceiver, "bits">): void {
  vars.pending += bitsOf(input.data).slice(0, input.length);
}

export const search = action<"bits">("Search bit by bit", (s) => {
  const { vars } = s;
  take(s);
  for (let at = 0; at < vars.pending.length; at++) {
    vars.recent = (vars.recent + vars.pending[at]).slice(-START.length);
    vars.searched = Math.min(vars.searched + 1, START.length);
    const errors = distance(vars.recent, START);
    if (vars.searched < START.length) {
      const seen = vars.searched < SUGGESTIVE ? vars.recent : vars.recent.slice(-vars.searched);
      if (seen.length >= SUGGESTIVE && distance(seen, START) <= vars.startErrors)
        s.leaveUnjudged("a Start Sequence that begins before the search");
    } else if (s.math.atMost(errors, vars.startErrors)) {
      vars.pending = vars.pending.slice(at + 1);
      s.raise({ type: "start" });
      return;
    } else if (START.length - errors <= vars.startErrors) s.leaveUnjudged("an inverted Start Sequence");
  }
  vars.pending = "";
});

export const collect = action<"bits">("Collect a codeblock", (s) => {
  const { vars } = s;
  take(s);
  if (s.math.less(vars.pending.length, CODEBLOCK_BITS)) return;
  const bits = vars.pending.slice(0, CODEBLOCK_BITS);
  vars.pending = vars.pending.slice(CODEBLOCK_BITS);
  vars.recent = bits.slice(-START.length);
  vars.searched = 0;
  s.raise({ type: "codeblock", bits });
});

export const readOn = action("Read on", (s) => {
  if (s.vars.pending) s.raise({ type: "bits", data: "", length: 0 });
});

/** The data so far gives the place in the random sequence, so ending a CLTU presets the BTG (8.4.4). */
function dataOf({ randomised, data }: CltuReceiver["vars"], bits: string): string {
  const { information } = decodeCodeblock(bits);
  return randomised ? randomise(information, lengthOf(data)) : information;
}

export const transfer = action<"codeblock">("Derandomise and transfer the data", ({ vars, input }) => {
  vars.data += dataOf(vars, input.bits);
});

export const end = action("End the CLTU", (s) => {
  if (s.vars.data) s.emit({ type: "deliver", data: s.vars.data });
  s.vars.data = "";
});

export const abandon = action("Abandon the CLTU", (s) => {
  const { vars, input } = s;
  const further = {
    type: "deliver",
    data: vars.data + (input.type === "codeblock" ? dataOf(vars, input.bits) : ""),
  };
  if (vars.data)
    s.emit({ type: "deliver", data: vars.data }, { optional: true, omitted: true, or: [further] });
  vars.data = "";
});

/** Neither text says where the search resumes, so any Start Sequence within the codeblock may be found. */
export const mayGoBack = action<"codeblock">("Search the codeblock too (optional)", (s) => {
  const { vars, input } = s;
  const starts: number[] = [];
  for (let at = 0; at + START.length <= input.bits.length; at++) {
    const errors = distance(input.bits.slice(at, at + START.length), START);
    if (errors <= vars.startErrors) starts.push(at);
  }
  const start = starts[s.choose(starts.length + 1) - 1];
  if (start === undefined) return;
  vars.pending = input.bits.slice(start) + vars.pending;
  vars.recent = "";
});

/** They are noted only to tell when a Start Sequence overlaps the activation. */
export const overlook = action<"bits">("Ignore", ({ vars, input }) => {
  vars.recent = (vars.recent + bitsOf(input.data).slice(0, input.length)).slice(-START.length);
});

export const forget = action("Forget the bits so far", ({ vars }) => {
  vars.recent = (vars.recent + vars.pending).slice(-START.length);
  vars.pending = "";
  vars.searched = 0;
});
