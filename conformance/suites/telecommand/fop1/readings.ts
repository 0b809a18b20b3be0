import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Reading } from "../../contract/claims.js";
import { DEADLINE, PARTWAY } from "../../waits.js";

const isCcsds = (profile: Profile): boolean => profile.edition === "ccsds";
const hasLower = (profile: Profile): boolean => !profile.without.includes("lower");
const purge = ["Initiate", "AD", "AD_Accept", "Terminate", "CLCW Lockout", "Initiate"];

function wrongClcw(values: string[], label: string, applies: (profile: Profile) => boolean): Reading<Fop1> {
  const starts = [["Initiate", "AD"], ["Initiate with CLCW check"], ["Initiate with Unlock"]];
  return { values, applies, probes: starts.map((start) => ({ script: [...start, label] })) };
}

const treatments = ["alert", "discard", "process"];

export const readings: Record<string, Reading<Fop1>> = {
  nnrAfterPurge: {
    values: ["vs", "kept"],
    cautious: "kept",
    probes: [{ script: [...purge, "CLCW one too few"] }, { parameters: { k: 1 }, script: [...purge, "AD"] }],
  },
  outFlagAfterReject: {
    values: ["notReady", "ready"],
    applies: (profile) => hasLower(profile) || profile.with.includes("rejectNext"),
    probes: [
      { script: ["reject next BD", "BD", "BD_Reject", "BD"] },
      { script: ["reject next BC", "Initiate with Unlock", "BC_Reject", "Initiate with Unlock"] },
      { script: ["Initiate", "reject next AD", "AD", "AD_Reject", "Set V(S) 0", "Initiate", "AD"] },
    ],
  },
  timerOnRetransmit: {
    values: ["no", "restart"],
    applies: (profile) => hasLower(profile) && profile.clock !== "none",
    probes: [
      { script: ["Initiate", "AD", DEADLINE, PARTWAY, "AD_Accept", DEADLINE, "AD_Accept"] },
      { script: ["Initiate with Unlock", DEADLINE, PARTWAY, "BC_Accept", DEADLINE, "BC_Accept"] },
    ],
  },
  bdAccept: {
    values: ["both", "request", "lower"],
    applies: isCcsds,
    probes: [{ script: ["BD", "BD_Accept"] }, { script: ["Initiate", "BD", "BD_Accept"] }],
  },
  foreignClcw: wrongClcw(["alert", "discard"], "CLCW of channel ^2", (profile) => !isCcsds(profile)),
  clcwType: wrongClcw(treatments, "CLCW Control Word Type 1", isCcsds),
  clcwVersion: wrongClcw(treatments, "CLCW version 1", isCcsds),
  clcwSpare: wrongClcw(treatments, "CLCW spare bit 23", isCcsds),
};
