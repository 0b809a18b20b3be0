import { vocabulary } from "../../table/cells.js";
import type { Condition } from "../../table/table.js";
import { FIRST_CONTROL_MAP, type TcSegment } from "../segment.js";
import { type Pac, segmentOf } from "./variables.js";

const { condition, not } = vocabulary<Pac>();

function at(position: TcSegment["position"], name: string): Condition<Pac> {
  return condition(name, (s) => segmentOf(s.input.segment).position === position);
}

export const onDataMap = condition("On the data MAP", (s) =>
  s.math.less(segmentOf(s.input.segment).map, FIRST_CONTROL_MAP),
);
export const onControlMap = not(onDataMap, "On the control MAP");
export const unsegmented = at("unsegmented", "No segmentation (11)");
export const first = at("first", "First segment (01)");
export const continuing = at("continuing", "Continuing segment (00)");
export const last = at("last", "Last segment (10)");
export const afterReset = condition("At start-up or after a MAP reset", (s) => s.vars.fresh);
export const afterSegment = not(afterReset, "After another segment");
export const validControl = condition(
  "One octet with flags 11",
  (s) => unsegmented.holds(s) && segmentOf(s.input.segment).data === "",
);
export const invalidControl = not(validControl, "Invalid format");
export const discardsHeadless = condition(
  "Reading headlessSegment: discard",
  (s) => s.options.headlessSegment === "discard",
);
