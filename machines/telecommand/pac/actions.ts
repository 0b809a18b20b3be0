import { vocabulary } from "../../table/cells.js";
import { dataMapOf, type Pac, segmentOf } from "./variables.js";

const { action } = vocabulary<Pac>();

export const discard = action("Discard", () => {});

export const begin = action("Begin a unit", ({ vars, input }) => {
  vars.data = segmentOf(input.segment).data;
  vars.fresh = false;
});

export const append = action("Append the data", ({ vars, input }) => {
  vars.data = (vars.data ?? "") + segmentOf(input.segment).data;
});

export const deliver = action("Deliver the unit", (s) => {
  s.emit({ type: "deliver", map: dataMapOf(s), data: s.vars.data ?? "" });
  s.vars.data = undefined;
});

export const lock = action("Set the lockout flag", ({ vars }) => {
  vars.lockoutFlag = true;
  vars.data = undefined;
  vars.fresh = false;
});

export const reset = action("Discard any partial unit and clear both flags", ({ vars }) => {
  vars.lockoutFlag = false;
  vars.data = undefined;
  vars.fresh = true;
});

export const report = action("Report status", (s) => {
  const { data, lockoutFlag: lockout } = s.vars;
  s.emit(
    { type: "status", map: dataMapOf(s), reassembly: data !== undefined, lockout },
    lockout ? { free: ["reassembly"] } : undefined,
  );
});
