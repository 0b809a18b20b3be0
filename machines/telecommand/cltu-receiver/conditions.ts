import { lengthOf } from "../../octets/hex.js";
import { vocabulary } from "../../table/cells.js";
import { decodeCodeblock, INFORMATION_OCTETS } from "../cltu.js";
import type { CltuReceiver } from "./variables.js";

const { condition, not } = vocabulary<CltuReceiver>();

export const errorFree = condition<"codeblock">(
  "No error",
  (s) => decodeCodeblock(s.input.bits).errors === "none",
);
export const correctable = condition<"codeblock">(
  "One error, in error-correcting mode",
  (s) => s.vars.correction && decodeCodeblock(s.input.bits).errors === "one",
);
export const accepted = condition<"codeblock">(
  "No uncorrected error",
  (s) => errorFree.holds(s) || correctable.holds(s),
);
export const rejected = not(accepted, "Uncorrected errors");
export const withinLimit = condition(
  "Within the limit of codeblocks",
  ({ vars, math, options }) =>
    math.less(lengthOf(vars.data) / INFORMATION_OCTETS, vars.maxCodeblocks) ||
    options.codeblockLimit === "none",
);
export const pastLimit = not(withinLimit, "Past the limit of codeblocks");
