import type { SpwrRx, SpwrRxVariables } from "../../../../machines/spacewire-r/rx/variables.js";
import type { Circumstance } from "../../contract/requirements.js";
import { sequenceOf } from "../requirements/needs.js";

type When = Circumstance<SpwrRx>;

/** Of a Data Packet that lies so far ahead of the start of the window, modulo 256. */
function lying(name: string, holds: (ahead: number, vars: Readonly<SpwrRxVariables>) => boolean): When {
  return {
    name,
    holds: ({ raw, from: { vars } }) => holds((sequenceOf(raw) - vars.expected) & 0xff, vars),
  };
}

export const atWindowEnd = lying(
  "the packet is numbered n + k − 1",
  (ahead, { window }) => ahead === window - 1,
);
export const pastWindow = lying("the packet is numbered n + k", (ahead, { window }) => ahead === window);
export const justBehind = lying("the packet is numbered n − 1", (ahead) => ahead === 255);
export const windowBehind = lying(
  "the packet is numbered n − k",
  (ahead, { window }) => ahead === 256 - window,
);
export const tooFarBehind = lying(
  "the packet is numbered n − k − 1",
  (ahead, { window }) => ahead === 255 - window,
);
export const behindTheWrap = lying(
  "the packet lies behind the wrap",
  (ahead, { expected }) => expected + ahead < 256,
);
export const atMasn = lying(
  "the packet is numbered as the MASN",
  (ahead, { room, window }) => ahead === Math.min(room, window) - 1,
);
export const aboveMasn = lying(
  "the packet is in the window, above the MASN",
  (ahead, { window }) => ahead < window,
);

export const windowWraps: When = {
  name: "the window passes 255",
  holds: ({ from, step }) => step.vars.expected < from.vars.expected,
};
export const windowJumps: When = {
  name: "the window advances by more than 1",
  holds: ({ from, step }) => step.vars.received.length < from.vars.received.length,
};
export const reopened: When = {
  name: "an earlier opening took data",
  holds: ({ from }) => from.vars.expected !== 1,
};
export const roomBeyondWindow: When = {
  name: "there is room for more than the window",
  holds: ({ step }) => step.vars.room > step.vars.window,
};
