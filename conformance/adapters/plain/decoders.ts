import type { Fault, Handler, PlainOptions } from "./adapter.js";
import { cltuReceiverFaults, createCltuReceiver } from "./cltu-receiver.js";
import { createPacketExtractor, packetExtractorFaults } from "./packet-extractor.js";
import { createSpwPacketTransfer, spwPacketTransferFaults } from "./spw-packet-transfer.js";
import { createTimeCode, timeCodeFaults } from "./time-code.js";

export const decoderPlain: Record<string, (options: PlainOptions) => Handler> = {
  "cltu-receiver": createCltuReceiver,
  "spw-packet-transfer": createSpwPacketTransfer,
  "packet-extractor": createPacketExtractor,
  "time-code": createTimeCode,
};

export const decoderFaults: Record<string, Fault[]> = {
  "cltu-receiver": cltuReceiverFaults,
  "spw-packet-transfer": spwPacketTransferFaults,
  "packet-extractor": packetExtractorFaults,
  "time-code": timeCodeFaults,
};
