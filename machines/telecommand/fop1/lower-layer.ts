import { vocabulary } from "../../table/cells.js";
import type { StepOn } from "../../table/table.js";
import type { FrameType } from "../frame.js";
import type { Fop1, PerFrameType } from "./variables.js";

const { action } = vocabulary<Fop1>();

export function set(flags: PerFrameType, frameType: FrameType, value: boolean): PerFrameType {
  if (flags[frameType] === value) return flags;
  const { AD, BC, BD } = flags;
  return {
    AD: frameType === "AD" ? value : AD,
    BC: frameType === "BC" ? value : BC,
    BD: frameType === "BD" ? value : BD,
  };
}

/** A Transmit Request for Frame (7.6.2), with the Out flag that goes with it. */
export function passDown(s: StepOn<Fop1>, frameType: FrameType, data: string, ns = 0): void {
  const { vars } = s;
  vars.ready = set(vars.ready, frameType, false);
  vars.outstanding = set(vars.outstanding, frameType, true);
  s.emit(
    frameType === "AD" ? { type: "transmit", frameType, ns, data } : { type: "transmit", frameType, data },
  );
  if (!s.options.immediateLower) return;
  s.raise({ type: "lower", frameType, accept: !vars.rejectNext[frameType] });
  vars.rejectNext = set(vars.rejectNext, frameType, false);
}

export const noteAnswer = action<"lower">("Note the lower layer's answer", ({ input, vars, options }) => {
  vars.outstanding = set(vars.outstanding, input.frameType, false);
  if (input.accept) return;
  if (options.outFlagAfterReject === "ready") vars.ready = set(vars.ready, input.frameType, true);
  if (options.outFlagAfterReject === "later") vars.rejected = { ...vars.rejected, [input.frameType]: true };
});

export const noteRejectNext = action<"rejectNext">("Note a coming Reject", ({ input, vars }) => {
  vars.rejectNext = set(vars.rejectNext, input.frameType, true);
});
