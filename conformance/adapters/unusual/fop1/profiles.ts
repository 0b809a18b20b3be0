import type { Edition } from "./types.js";

export const RESPONSE_MS = 7;
const ECSS_TOLERANCE_MS = 3;
const ECSS_TOLERANCE_PERCENT = 1;
const CCSDS_TOLERANCE_PERCENT = 4;

export const PROFILES: Record<Edition, Record<string, unknown>> = {
  ecss: {
    edition: "ecss",
    clock: "virtual",
    // ECSS 7.4.2.3b, 7.4.4.4b: responses are asynchronous, and no clause times an event.
    responseMs: RESPONSE_MS,
    timerToleranceMs: ECSS_TOLERANCE_MS,
    timerTolerancePercent: ECSS_TOLERANCE_PERCENT,
    with: ["segmentHeader", "outFlagsNotReady"],
  },
  ccsds: {
    edition: "ccsds",
    clock: "virtual",
    timerTolerancePercent: CCSDS_TOLERANCE_PERCENT,
    // ISO 2.3 and 2.4 give primitives and leave the form of the calls open.
    with: ["uslp", "pulledFrames", "blockingSend"],
    // TC 4.1.4: the FECF is optional.
    without: ["fecf"],
    // ISO 2.2.1.11 gives T1_Initial neither a unit nor a range.
    parameters: {
      t1Ms: { min: 1300, max: 130000, step: 650 },
      scid: [65535, 1024],
      vcid: [0, 62],
    },
  },
};

/** Neither ECSS 7.2.2.9 nor ISO 2.2.1.11 sets an accuracy, so each run is at an edge of the profile. */
export function timerLength(edition: Edition, t1Ms: number, starts: number): number {
  if (edition === "ccsds") return t1Ms - Math.floor((t1Ms * CCSDS_TOLERANCE_PERCENT) / 100);
  const drift = ECSS_TOLERANCE_MS + Math.floor((t1Ms * ECSS_TOLERANCE_PERCENT) / 100);
  // Late runs come in a row, so that their errors pile up.
  return starts % 7 < 5 ? t1Ms + drift + RESPONSE_MS : Math.max(1, t1Ms - drift);
}
