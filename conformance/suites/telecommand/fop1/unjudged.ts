import type { Snapshot, Step } from "../../../../machines/table/step.js";
import type { StepOn } from "../../../../machines/table/table.js";
import { clcwOf, directiveOf } from "../../../../machines/telecommand/fop1/conditions.js";
import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";

const WITH_BC_FRAME = ["initiateWithUnlock", "initiateWithSetVr"];
const WIDEST_PW = 127;

function dependsOnNnr(before: Snapshot<Fop1>, { cells, input, vars }: Step<Fop1>): boolean {
  if (before.state === "S6") return false;
  if (input.type === "clcw") return cells.some(({ event }) => event !== "E14" && event !== "E15");
  return vars.vs !== before.vars.vs || (vars.waitQueue !== undefined && vars.ready.AD);
}

function dependsOnRejectedFlag(before: Snapshot<Fop1>, { input, vars }: Step<Fop1>): boolean {
  const { AD, BC, BD } = before.vars.rejected ?? {};
  if (input.type === "transfer" && input.service === "BD") return BD === true;
  const sendsBc = input.type === "directive" && WITH_BC_FRAME.includes(input.directive);
  if (sendsBc && before.state === "S6" && BC) return true;
  return AD === true && vars.waitQueue !== undefined;
}

/** K is at most PW, which passes 127 only with a Transmission_Limit of 1 (7.2.2.12.2, 7.2.3.8). */
function widensBeyondPw({ input, vars }: StepOn<Fop1, "directive">): boolean {
  const isSetting = input.directive === "setWindow" || input.directive === "setTransmissionLimit";
  return isSetting && vars.k > WIDEST_PW && vars.transmissionLimit > 1;
}

/** Each check may have its own outcome, and no clause says which comes first. Under ECSS only the channel has its own. */
function failsSeveralChecks({ input, vars, options }: StepOn<Fop1, "clcw">): boolean {
  const { controlWordType, version, cop, vcid, spare14, spare23 } = clcwOf(input.clcw);
  const failed = [controlWordType !== 0, version !== 0, cop !== 1, spare14 + spare23 > 0].filter(
    Boolean,
  ).length;
  return (options.edition === "ecss" ? Math.min(failed, 1) : failed) + Number(vcid !== vars.vcid) > 1;
}

export function unjudged(before: Snapshot<Fop1>, step: Step<Fop1>): string | undefined {
  const { input } = step;
  if (input.type === "directive") {
    if (input.directive === "setT1" && input.value === 0) return "T1_Initial of 0";
    const isOutOfRange = directiveOf(step as StepOn<Fop1, "directive">) !== input.directive;
    if (isOutOfRange && step.options.edition === "ccsds")
      return "a qualifier out of range, which only ECSS refuses";
    if (!isOutOfRange && widensBeyondPw(step as StepOn<Fop1, "directive">))
      return "K above 127 with a Transmission_Limit above 1";
    if (before.vars.purgedWhileSuspended && (input.directive === "resume" || input.directive === "setVs")) {
      return "Resume or Set V(S) after an Alert while suspended";
    }
  }
  if (input.type === "clcw" && failsSeveralChecks(step as StepOn<Fop1, "clcw">))
    return "a CLCW that fails several checks";
  if (before.vars.rejected && dependsOnRejectedFlag(before, step)) return "an Out flag after a Reject";
  return before.vars.misaligned && dependsOnNnr(before, step)
    ? "NN(R) was left behind by a purge"
    : undefined;
}
