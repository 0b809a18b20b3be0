import type { Handler, Reply, Request } from "../../plain/adapter.js";
import { RESPONSE_MS, Receiver } from "./receiver.js";
import { CCSDS_MAX_FRAME_LENGTH } from "./validation.js";

const PROFILES: Record<"ecss" | "ccsds", Record<string, unknown>> = {
  ecss: {
    edition: "ecss",
    clock: "virtual",
    // ECSS 7.9.1.2 orders events and does not time them.
    responseMs: RESPONSE_MS,
    // ECSS 7.5.4: one back-end buffer is enough.
    with: ["singleBuffer", "segmentHeader"],
    // ECSS 7.2.3.8.2: the mission fixes W, and 254 leaves two numbers in the lockout area.
    parameters: {
      positiveWidth: [127],
      negativeWidth: [127],
    },
  },
  ccsds: {
    edition: "ccsds",
    clock: "virtual",
    // ISO 2.2.2.9, note: the two windows may differ.
    with: ["specialWindows"],
    // TC 4.1.4, 4.4.8.3.3: the FECF is optional, and the VCID is checked elsewhere.
    without: ["fecf", "vcidCheck"],
    // TC 5.1: the longest frame is a managed parameter.
    limits: { maxFrameLength: CCSDS_MAX_FRAME_LENGTH },
    // TC 4.1.2.6: any VCID will do, the extremes too.
    parameters: { vcid: [63, 0] },
  },
};

export function createUnusualFarm1(edition: "ecss" | "ccsds"): Handler {
  let receiver: Receiver | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") {
      return {
        protocol: 1,
        name: `unusual-farm1-${edition}`,
        version: "1",
        profile: PROFILES[edition],
      };
    }
    if (request.in === "reset") receiver = new Receiver(edition, request);
    return receiver?.handle(request) ?? { error: "an input came before reset" };
  };
}
