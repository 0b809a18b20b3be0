import type { Fault, Handler, PlainOptions } from "./adapter.js";
import { decoderFaults, decoderPlain } from "./decoders.js";
import { createFarm1 } from "./farm1.js";
import { farm1Faults } from "./farm1-faults.js";
import { createFop1 } from "./fop1.js";
import { fop1Faults } from "./fop1-faults.js";
import { createPac } from "./pac.js";
import { pacFaults } from "./pac-faults.js";
import { rddpFaults, rddpPlain } from "./rddp.js";
import { createRmapTarget } from "./rmap.js";
import { rmapFaults } from "./rmap-faults.js";
import { createSpwrRx } from "./spwr-rx.js";
import { spwrRxFaults } from "./spwr-rx-faults.js";
import { createSpwrTx } from "./spwr-tx.js";
import { spwrTxFaults } from "./spwr-tx-faults.js";

export type { Fault, Handler, Output, PlainOptions, Reply, Request } from "./adapter.js";

/** These share no code with the specification, so that agreement with it is evidence. */
export const plain: Record<string, (options: PlainOptions) => Handler> = {
  fop1: createFop1,
  farm1: createFarm1,
  pac: createPac,
  "spwr-tx": createSpwrTx,
  "spwr-rx": createSpwrRx,
  "rmap-target": createRmapTarget,
  ...rddpPlain,
  ...decoderPlain,
};

export const faults: Record<string, Fault[]> = {
  fop1: fop1Faults,
  farm1: farm1Faults,
  pac: pacFaults,
  "spwr-tx": spwrTxFaults,
  "spwr-rx": spwrRxFaults,
  "rmap-target": rmapFaults,
  ...rddpFaults,
  ...decoderFaults,
};
