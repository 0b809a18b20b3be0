import type { Farm1 } from "../../../../machines/telecommand/farm1/variables.js";
import type { Reading } from "../../contract/claims.js";
import { hasCheck } from "./damage.js";

export const readings: Record<string, Reading<Farm1>> = {
  waitInLockout: {
    values: ["kept", "cleared"],
    clause: { ecss: "table 7-9, 6.3.11", ccsds: "ISO 2.5.2, ISO 2.2.2.3" },
    meanings: {
      kept: "The Wait flag stays set when the Wait state gives way to Lockout.",
      cleared: "The Wait flag is cleared when the Wait state gives way to Lockout.",
    },
    applies: (profile) => !profile.without.includes("buffer"),
    probes: [
      { script: ["no buffer", "AD expected", "AD opposite"] },
      { script: ["no buffer", "AD expected", "AD past positive window"] },
    ],
  },
  emptyFrame: {
    values: ["discard", "accept"],
    clause: "232.0 4.1.3.1.2, 232.0 4.4.8.3.3",
    meanings: {
      discard: "A frame without data is discarded.",
      accept: "An AD or BD frame without data is taken as any other.",
    },
    applies: (profile) => profile.edition === "ccsds" && hasCheck(profile, "lengthCheck"),
    probes: [{ script: ["AD, no data field"] }, { script: ["BD, no data field"] }],
  },
};
