import type { Fault, Handler, PlainOptions } from "./adapter.js";
import { decoderFaults, decoderPlain } from "./decoders.js";
import { rddpFaults, rddpPlain } from "./rddp/index.js";
import { rmapFaults } from "./rmap/faults.js";
import { createRmapTarget } from "./rmap/target.js";
import { createSpwrRx } from "./spacewire-r/rx.js";
import { spwrRxFaults } from "./spacewire-r/rx-faults.js";
import { createSpwrTx } from "./spacewire-r/tx.js";
import { spwrTxFaults } from "./spacewire-r/tx-faults.js";
import { createFarm1 } from "./telecommand/farm1.js";
import { farm1Faults } from "./telecommand/farm1-faults.js";
import { createFop1 } from "./telecommand/fop1.js";
import { fop1Faults } from "./telecommand/fop1-faults.js";
import { createPac } from "./telecommand/pac.js";
import { pacFaults } from "./telecommand/pac-faults.js";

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
