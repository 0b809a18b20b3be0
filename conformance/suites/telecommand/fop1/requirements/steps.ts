import { leewayOf } from "../../../../../machines/table/leeway.js";
import type { Fop1Output } from "../../../../../machines/telecommand/fop1/messages.js";
import type { Fop1 } from "../../../../../machines/telecommand/fop1/variables.js";
import type { Circumstance, Need, Observed } from "../../../contract/requirements.js";

export type Needed = Need<Fop1>;
export type When = Circumstance<Fop1>;
export type Seen = Observed<Fop1>;

/** The events in which an FDU can go down for the first time. */
export const SENDING_NEW = "E2 E6 E19 E41";

export const when = (name: string, holds: When["holds"]): When => ({ name, holds });

/** Whether the step must give such an output, under the profile. */
export function isDue({ step }: Seen, isIt: (output: Fop1Output) => boolean): boolean {
  return step.outputs.some((output) => isIt(output) && !leewayOf(output)?.optional);
}

/** The steps that show what an earlier one did unseen. They are evidence, and take no blame. */
export function evidence(need: Needed): Needed {
  return { ...need, shows: /(?!)/ };
}

export const newFrame = when(
  "an FDU goes down for the first time",
  ({ from, step }) => step.vars.vs !== from.vars.vs,
);
