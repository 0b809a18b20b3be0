import type { Fault, Handler, PlainOptions } from "./adapter.js";
import { createPacketExtractor, packetExtractorFaults } from "./packets/packet-extractor.js";
import { createSpwPacketTransfer, spwPacketTransferFaults } from "./packets/spw-packet-transfer.js";
import { cltuReceiverFaults, createCltuReceiver } from "./telecommand/cltu-receiver.js";
import { createTimeCode, timeCodeFaults } from "./time-code/decoder.js";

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
