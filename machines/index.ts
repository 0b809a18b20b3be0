/**
 * Spacecraft link protocols as XState machines.
 *
 * @module
 */
import type { Wait } from "./table/table.js";
import { type ProtocolMachine, toXState } from "./table/xstate.js";
import { farm1Table } from "./telecommand/farm1/table.js";
import type {
  Farm1,
  Farm1Input,
  Farm1Options,
  Farm1Output,
  Farm1Parameters,
} from "./telecommand/farm1/variables.js";
import type { Fop1Input, Fop1Output } from "./telecommand/fop1/messages.js";
import { fop1Table } from "./telecommand/fop1/table.js";
import type { Fop1, Fop1Options, Fop1Parameters } from "./telecommand/fop1/variables.js";

export type { Farm1Input, Farm1Output, Fop1Input, Fop1Output };

/** FOP-1, the sending end of COP-1. */
export const fop1Machine: ProtocolMachine<
  Fop1["state"],
  Fop1["vars"],
  Fop1Input | Wait,
  Fop1Output,
  Fop1Parameters & Fop1Options
> = toXState(fop1Table);

/** FARM-1, the receiving end of COP-1. Send `report` for a CLCW. */
export const farm1Machine: ProtocolMachine<
  Farm1["state"],
  Farm1["vars"],
  Farm1Input,
  Farm1Output,
  Farm1Parameters & Farm1Options
> = toXState(farm1Table);
