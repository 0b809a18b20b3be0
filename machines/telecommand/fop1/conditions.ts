import { memo } from "../../octets/memo.js";
import { vocabulary } from "../../table/cells.js";
import type { Condition, ConditionOn, StepOn } from "../../table/table.js";
import { decodeClcw } from "../clcw.js";
import type { FrameType } from "../frame.js";
import type { Directive } from "./messages.js";
import type { Fop1 } from "./variables.js";

const { condition, not } = vocabulary<Fop1>();
type OnClcw = StepOn<Fop1, "clcw">;

export const clcwOf = memo(decodeClcw);

/** What the checks of 7.9.2.2 make of a CLCW, by edition and reading. */
export function patternOf({ input, vars, options }: OnClcw): "process" | "alert" | "discard" {
  const { controlWordType, version, cop, vcid, spare14, spare23 } = clcwOf(input.clcw);
  const spare = spare14 !== 0 || spare23 !== 0;
  if (options.edition === "ecss") {
    if (vcid !== vars.vcid) return options.foreignClcw;
    return controlWordType !== 0 || version !== 0 || cop !== 1 || spare ? "alert" : "process";
  }
  if (vcid !== vars.vcid) return options.clcwVcid;
  if (cop !== 1) return options.clcwCop;
  if (controlWordType !== 0 && options.clcwType !== "process") return options.clcwType;
  if (version !== 0 && options.clcwVersion !== "process") return options.clcwVersion;
  return spare ? options.clcwSpare : "process";
}

export const validPattern = condition<"clcw">("Valid COP-1 pattern", (s) => patternOf(s) === "process");
export const invalidPattern = condition<"clcw">("Invalid pattern of bits", (s) => patternOf(s) === "alert");

export const lockout = condition<"clcw">("Lockout Flag = 1", (s) => clcwOf(s.input.clcw).lockout === 1);
export const noLockout = not(lockout, "Lockout Flag = 0");
export const retransmit = condition<"clcw">(
  "Retransmit Flag = 1",
  (s) => clcwOf(s.input.clcw).retransmit === 1,
);
export const noRetransmit = not(retransmit, "Retransmit Flag = 0");
export const wait = condition<"clcw">("Wait Flag = 1", (s) => clcwOf(s.input.clcw).wait === 1);
export const noWait = not(wait, "Wait Flag = 0");

// Distances from NN(R) keep the comparisons right when K exceeds 127 (7.9.2.3b).
const acknowledged = ({ input, vars, math }: OnClcw): number =>
  math.mod(clcwOf(input.clcw).nr - vars.nnr, 256);
const outstanding = ({ vars, math }: OnClcw): number => math.mod(vars.vs - vars.nnr, 256);

export const allAcknowledged = condition<"clcw">("N(R) = V(S)", (s) => clcwOf(s.input.clcw).nr === s.vars.vs);
export const someOutstanding = condition<"clcw">("NN(R) ≤ N(R) < V(S)", (s) =>
  s.math.less(acknowledged(s), outstanding(s)),
);
export const invalidNr = condition<"clcw">("Invalid N(R)", (s) =>
  s.math.less(outstanding(s), acknowledged(s)),
);
export const noneNew = condition<"clcw">("N(R) = NN(R)", (s) => clcwOf(s.input.clcw).nr === s.vars.nnr);
export const someNew = not(noneNew, "N(R) ≠ NN(R)");

export const limitAboveOne = condition("Transmission_Limit > 1", (s) =>
  s.math.less(1, s.vars.transmissionLimit),
);
export const limitIsOne = not(limitAboveOne, "Transmission_Limit = 1");
export const belowLimit = condition("Transmission_Count < Transmission_Limit", ({ vars, math }) =>
  math.less(vars.transmissionCount, vars.transmissionLimit),
);
export const atLimit = not(belowLimit, "Transmission_Count ≥ Transmission_Limit");
export const timeoutAlerts = condition("Timeout_Type = 0", (s) => s.vars.timeoutType === 0);
export const timeoutSuspends = not(timeoutAlerts, "Timeout_Type = 1");

export const adService = condition<"transfer">("AD Service", (s) => s.input.service === "AD");
export const bdService = not(adService, "BD Service");
export const waitQueueEmpty = condition("Wait_Queue empty", (s) => s.vars.waitQueue === undefined);
export const waitQueueNotEmpty = not(waitQueueEmpty, "Wait_Queue not empty");
export const bdReady = condition("BD_Out_Flag = Ready", (s) => s.vars.ready.BD);
export const bdNotReady = not(bdReady, "BD_Out_Flag = Not_Ready");
export const bcReady = condition("BC_Out_Flag = Ready", (s) => s.vars.ready.BC);
export const bcNotReady = not(bcReady, "BC_Out_Flag = Not_Ready");

export function suspendState(value: number): Condition<Fop1> {
  return condition(`SS = ${value}`, (s) => s.vars.suspendState === value);
}

const QUALIFIERS: Partial<Record<Directive, readonly [number, number]>> = {
  initiateWithSetVr: [0, 255],
  setVs: [0, 255],
  setWindow: [1, 255],
  setT1: [1, Number.MAX_SAFE_INTEGER],
  setTransmissionLimit: [1, Number.MAX_SAFE_INTEGER],
  setTimeoutType: [0, 1],
};

/** A directive whose qualifier is out of range is an invalid directive (7.4.2.2d). */
export function directiveOf({ input, math }: StepOn<Fop1, "directive">): Directive {
  const range = QUALIFIERS[input.directive];
  if (!range) return input.directive;
  const { value } = input;
  const legal = value !== undefined && math.atMost(range[0], value) && math.atMost(value, range[1]);
  return legal ? input.directive : "invalid";
}

function directive(type: Directive, name: string): ConditionOn<Fop1, "directive"> {
  return condition<"directive">(name, (s) => directiveOf(s) === type);
}

export const initiate = directive("initiate", "Initiate AD Service (without CLCW check)");
export const initiateWithClcwCheck = directive(
  "initiateWithClcwCheck",
  "Initiate AD Service (with CLCW check)",
);
export const initiateWithUnlock = directive("initiateWithUnlock", "Initiate AD Service (with Unlock)");
export const initiateWithSetVr = directive("initiateWithSetVr", "Initiate AD Service (with Set V(R))");
export const terminate = directive("terminate", "Terminate AD Service");
export const resume = directive("resume", "Resume AD Service");
export const setVs = directive("setVs", "Set V(S) to V*(S)");
export const setWindow = directive("setWindow", "Set FOP_Sliding_Window_Width");
export const setT1 = directive("setT1", "Set T1_Initial");
export const setTransmissionLimit = directive("setTransmissionLimit", "Set Transmission_Limit");
export const setTimeoutType = directive("setTimeoutType", "Set Timeout_Type");
export const invalidDirective = directive("invalid", "Invalid Directive");

export function lower(frameType: FrameType, answer: "Accept" | "Reject"): ConditionOn<Fop1, "lower"> {
  return condition<"lower">(
    `${frameType}_${answer}`,
    ({ input }) => input.frameType === frameType && input.accept === (answer === "Accept"),
  );
}
