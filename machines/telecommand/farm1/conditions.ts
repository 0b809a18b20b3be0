import { vocabulary } from "../../table/cells.js";
import type { StepOn } from "../../table/table.js";
import { decodeControlCommand } from "../control-command.js";
import type { Candidate } from "../frame.js";
import { formatOf } from "../frame-format.js";
import type { Farm1 } from "./variables.js";

const { condition, not } = vocabulary<Farm1>();
type OnFrame = StepOn<Farm1, "frame">;

export const frameOf = ({ input, options }: OnFrame): Candidate => formatOf(options).decode(input.frame);

/** What is left of a candidate frame after 6.6 to 6.8 and 7.8. */
function kindOf(s: OnFrame): "AD" | "BD" | "unlock" | "setVr" | "invalid" {
  const { vars, options } = s;
  const { damage, isEmpty, version, scid, vcid, frameType, data } = frameOf(s);
  if (damage && !(isEmpty && options.emptyFrame === "accept")) return "invalid";
  if (version !== formatOf(options).version || frameType === "AC") return "invalid";
  if (scid !== vars.scid || vcid !== vars.vcid) return "invalid";
  return frameType === "BC" ? (decodeControlCommand(data)?.command ?? "invalid") : frameType;
}

const ahead = (s: OnFrame): number => s.math.mod(frameOf(s).ns - s.vars.vr, 256);
const behind = (s: OnFrame): number => s.math.mod(s.vars.vr - frameOf(s).ns, 256);

export const isAdFrame = condition<"frame">("Valid type-AD frame", (s) => kindOf(s) === "AD");
export const isBdFrame = condition<"frame">("Valid type-BD frame", (s) => kindOf(s) === "BD");
export const isUnlock = condition<"frame">("Valid Unlock type-BC frame", (s) => kindOf(s) === "unlock");
export const isSetVr = condition<"frame">("Valid Set V(R) type-BC frame", (s) => kindOf(s) === "setVr");
export const isInvalid = condition<"frame">("Invalid frame", (s) => kindOf(s) === "invalid");

export const isExpectedNumber = condition<"frame">("N(S) = V(R)", (s) => frameOf(s).ns === s.vars.vr);
export const inPositiveWindow = condition<"frame">(
  "V(R) < N(S) ≤ V(R) + PW − 1",
  (s) => s.math.less(0, ahead(s)) && s.math.less(ahead(s), s.vars.positiveWidth),
);
export const inNegativeWindow = condition<"frame">(
  "V(R) − NW ≤ N(S) < V(R)",
  (s) => s.math.less(0, behind(s)) && s.math.atMost(behind(s), s.vars.negativeWidth),
);
export const outsideWindow = condition<"frame">(
  "N(S) outside the sliding window",
  (s) => s.math.atMost(s.vars.positiveWidth, ahead(s)) && s.math.less(s.vars.negativeWidth, behind(s)),
);

export const bufferAvailable = condition("A buffer is available", (s) => s.vars.bufferFree);
export const noBufferAvailable = not(bufferAvailable, "No buffer is available");
export const isRelease = condition<"buffer">("Release signal", (s) => s.input.free);

export const clearsWaitInLockout = condition(
  "Reading waitInLockout: cleared",
  (s) => s.options.waitInLockout === "cleared",
);
