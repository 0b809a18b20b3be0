import type { Fault, Handler, PlainOptions } from "./adapter.js";
import { createFarm1 } from "./farm1.js";
import { farm1Faults } from "./farm1-faults.js";
import { createFop1 } from "./fop1.js";
import { fop1Faults } from "./fop1-faults.js";
import { createRmapTarget } from "./rmap.js";
import { rmapFaults } from "./rmap-faults.js";

export type { Fault, Handler, Output, PlainOptions, Reply, Request } from "./adapter.js";

/** These share no code with the specification, so that agreement with it is evidence. */
export const plain: Record<string, (options: PlainOptions) => Handler> = {
  fop1: createFop1,
  farm1: createFarm1,
  "rmap-target": createRmapTarget,
};

export const faults: Record<string, Fault[]> = {
  fop1: fop1Faults,
  farm1: farm1Faults,
  "rmap-target": rmapFaults,
};
