import { memo } from "../../octets/memo.js";
import { vocabulary } from "../../table/cells.js";
import type { Action } from "../../table/table.js";
import { encodeClcw } from "../clcw.js";
import { decodeControlCommand } from "../control-command.js";
import { frameOf } from "./conditions.js";
import type { Farm1, Farm1Output } from "./variables.js";

const { action } = vocabulary<Farm1>();

export const acceptFrame = action<"frame">("Accept frame", (s) => {
  const { data } = frameOf(s);
  s.emit(
    s.options.singleBuffer
      ? { type: "deliver", data, aborted: !s.vars.bufferFree }
      : { type: "deliver", data },
    data === "" ? { optional: true } : undefined,
  );
});

export const discard = action("Discard", () => {});

export const incrementVr = action("V(R) := V(R) + 1", ({ vars, math }) => {
  vars.vr = math.mod(vars.vr + 1, 256);
});

export const setVr = action<"frame">("V(R) := V*(R)", (s) => {
  const command = decodeControlCommand(frameOf(s).data);
  if (command?.command === "setVr") s.vars.vr = command.vr;
});

export const incrementFarmB = action("Increment FARM-B_Counter", ({ vars, math }) => {
  vars.farmBCounter = math.mod(vars.farmBCounter + 1, 4);
});

function assign(
  name: string,
  flag: "lockoutFlag" | "waitFlag" | "retransmitFlag",
  value: boolean,
): Action<Farm1> {
  return action(`${name} := ${Number(value)}`, ({ vars }) => {
    vars[flag] = value;
  });
}

export const setRetransmitFlag = assign("Retransmit_Flag", "retransmitFlag", true);
export const clearRetransmitFlag = assign("Retransmit_Flag", "retransmitFlag", false);
export const setWaitFlag = assign("Wait_Flag", "waitFlag", true);
export const clearWaitFlag = assign("Wait_Flag", "waitFlag", false);
export const setLockoutFlag = assign("Lockout_Flag", "lockoutFlag", true);
export const clearLockoutFlag = assign("Lockout_Flag", "lockoutFlag", false);

const clcwFor = memo((bits: number): Farm1Output => {
  const flags = { lockout: (bits >> 12) & 1, wait: (bits >> 11) & 1, retransmit: (bits >> 10) & 1 };
  return {
    type: "clcw",
    clcw: encodeClcw({ vcid: bits >> 13, ...flags, farmB: (bits >> 8) & 3, nr: bits & 0xff }),
  };
});

export const report = action("Report V(R), flags and FARM-B_Counter", (s) => {
  const { vcid, lockoutFlag, waitFlag, retransmitFlag, farmBCounter, vr } = s.vars;
  const flags = (Number(lockoutFlag) << 2) | (Number(waitFlag) << 1) | Number(retransmitFlag);
  s.emit(clcwFor((vcid << 13) | (flags << 10) | ((farmBCounter & 3) << 8) | (vr & 0xff)));
});

export const noteBuffer = action<"buffer">("Note whether a buffer is free", ({ input, vars }) => {
  vars.bufferFree = input.free;
});
