import { type CornerFault, cornerCatalogue, type Fault, type Handler, type PlainOptions } from "./adapter.js";
import { decoderFaults, decoderPlain } from "./decoders.js";
import { packetExtractorCornerEntries, spwPacketTransferCornerEntries } from "./packets/corner-faults.js";
import { rddpCornerEntries } from "./rddp/corner-faults.js";
import { rddpFaults, rddpPlain } from "./rddp/index.js";
import { rmapCornerEntries } from "./rmap/corner-faults.js";
import { rmapFaults } from "./rmap/faults.js";
import { createRmapTarget } from "./rmap/target.js";
import { spwrRxCornerEntries, spwrTxCornerEntries } from "./spacewire-r/corner-faults.js";
import { createSpwrRx } from "./spacewire-r/rx.js";
import { spwrRxFaults } from "./spacewire-r/rx-faults.js";
import { createSpwrTx } from "./spacewire-r/tx.js";
import { spwrTxFaults } from "./spacewire-r/tx-faults.js";
import {
  cltuReceiverCornerEntries,
  farm1CornerEntries,
  pacCornerEntries,
} from "./telecommand/corner-faults.js";
import { createFarm1 } from "./telecommand/farm1.js";
import { farm1Faults } from "./telecommand/farm1-faults.js";
import { createFop1 } from "./telecommand/fop1.js";
import { fop1CornerEntries } from "./telecommand/fop1-corner-faults.js";
import { fop1Faults } from "./telecommand/fop1-faults.js";
import { createPac } from "./telecommand/pac.js";
import { pacFaults } from "./telecommand/pac-faults.js";
import { timeCodeCornerEntries } from "./time-code/corner-faults.js";

export type { CornerFault, Fault, Handler, Output, PlainOptions, Reply, Request } from "./adapter.js";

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

export const cornerFaults: Record<string, CornerFault[]> = {
  fop1: cornerCatalogue(fop1CornerEntries),
  farm1: cornerCatalogue(farm1CornerEntries),
  pac: cornerCatalogue(pacCornerEntries),
  "spwr-tx": cornerCatalogue(spwrTxCornerEntries),
  "spwr-rx": cornerCatalogue(spwrRxCornerEntries),
  "rmap-target": cornerCatalogue(rmapCornerEntries),
  "grddp-tx": cornerCatalogue(rddpCornerEntries["grddp-tx"]),
  "grddp-rx": cornerCatalogue(rddpCornerEntries["grddp-rx"]),
  "jrddp-tx": cornerCatalogue(rddpCornerEntries["jrddp-tx"]),
  "jrddp-rx": cornerCatalogue(rddpCornerEntries["jrddp-rx"]),
  "cltu-receiver": cornerCatalogue(cltuReceiverCornerEntries),
  "spw-packet-transfer": cornerCatalogue(spwPacketTransferCornerEntries),
  "packet-extractor": cornerCatalogue(packetExtractorCornerEntries),
  "time-code": cornerCatalogue(timeCodeCornerEntries),
};
