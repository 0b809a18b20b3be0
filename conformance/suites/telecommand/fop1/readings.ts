import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Reading } from "../../contract/claims.js";
import { DEADLINE, PARTWAY } from "../../waits.js";
import { FOR_AD_SERVICE, FOR_BOTH_SERVICES, hasLower } from "./lower-layer.js";

const isCcsds = (profile: Profile): boolean => profile.edition === "ccsds";
const purge = ["Initiate", "AD", "AD_Accept", "Terminate", "CLCW Lockout", "Initiate"];

/** How a CLCW of this kind is treated. The class with this label gives one. */
function wrongClcw(kind: string, label: string): Reading<Fop1> {
  const starts = [["Initiate", "AD"], ["Initiate with CLCW check"], ["Initiate with Unlock"]];
  return {
    values: ["alert", "discard", "process"],
    clause: "ISO 2.1.2.1",
    meanings: {
      alert: `A CLCW ${kind} causes Alert CLCW.`,
      discard: `A CLCW ${kind} is discarded.`,
      process: `A CLCW ${kind} is taken as any other.`,
    },
    applies: isCcsds,
    probes: starts.map((start) => ({ script: [...start, label] })),
  };
}

const all: Record<string, Reading<Fop1>> = {
  nnrAfterPurge: {
    values: ["vs", "kept"],
    clause: { ecss: "7.9.2.17, table 7-8", ccsds: "ISO 2.5.1" },
    meanings: {
      vs: "Initialise sets NN(R) to V(S), as the cells that are not applicable in S4 and S5 presume.",
      kept: "Initialise leaves NN(R) as it was. What depends on NN(R) is then not judged until it is set again.",
    },
    cautious: "kept",
    probes: [{ script: [...purge, "CLCW one too few"] }, { parameters: { k: 1 }, script: [...purge, "AD"] }],
  },
  outFlagAfterReject: {
    values: ["notReady", "ready", "later"],
    clause: { ecss: "7.2.2.7, table 7-8", ccsds: "ISO 2.2.1.8" },
    meanings: {
      notReady: "The Out flag stays Not_Ready after the lower layer rejects a frame.",
      ready: "The Out flag returns to Ready when the lower layer rejects a frame.",
      later:
        "After a Reject, the Out flags return to Ready at other times, such as at Initialise. What depends on such a flag is not judged.",
    },
    applies: (profile) => hasLower(profile) || profile.with.includes("rejectNext"),
    probes: [
      { script: ["reject next BD", "BD", "BD_Reject", "BD"] },
      { script: ["reject next BC", "Initiate with Unlock", "BC_Reject", "Initiate with Unlock"] },
      { script: ["Initiate", "reject next AD", "AD", "AD_Reject", "Set V(S) 0", "Initiate", "AD"] },
    ],
  },
  timerOnRetransmit: {
    values: ["no", "restart"],
    clause: { ecss: "7.2.2.9, 7.9.2.15, 7.9.2.16", ccsds: "ISO 2.2.1.11, ISO 2.5.1" },
    meanings: {
      no: "Passing down a frame that is retransmitted does not start the timer again.",
      restart: "Passing down a frame that is retransmitted starts the timer again.",
    },
    applies: (profile) => hasLower(profile) && profile.clock !== "none",
    probes: [
      { script: ["Initiate", "AD", DEADLINE, PARTWAY, "AD_Accept", DEADLINE, "AD_Accept"] },
      { script: ["Initiate with Unlock", DEADLINE, PARTWAY, "BC_Accept", DEADLINE, "BC_Accept"] },
    ],
  },
  bdAccept: {
    values: ["both", "request", "lower"],
    clause: "ISO 2.3.1.3, ISO 2.5.1",
    meanings: {
      both: "A BD request is accepted when it is made, and again when the lower layer accepts its frame.",
      request: "A BD request is accepted when it is made.",
      lower: "A BD request is accepted when the lower layer accepts its frame.",
    },
    applies: isCcsds,
    probes: [{ script: ["BD", "BD_Accept"] }, { script: ["Initiate", "BD", "BD_Accept"] }],
  },
  foreignClcw: {
    ...wrongClcw("of another virtual channel", "CLCW of channel ^2"),
    values: ["alert", "discard"],
    clause: "7.9.2.2, 6.3.6",
    applies: (profile) => !isCcsds(profile),
  },
  clcwType: wrongClcw("with a wrong Control Word Type", "CLCW Control Word Type 1"),
  clcwVersion: wrongClcw("with a wrong version number", "CLCW version 1"),
  clcwSpare: wrongClcw("with a spare bit set", "CLCW spare bit 23"),
  clcwCop: { ...wrongClcw("with another COP in Effect", "CLCW COP 2"), values: ["discard", "alert"] },
  clcwVcid: {
    ...wrongClcw("of another virtual channel", "CLCW of channel ^2"),
    values: ["discard", "alert"],
  },
};

function whenReady({ probes }: Reading<Fop1>): Reading<Fop1>["probes"] {
  return probes.map((probe) => {
    const prologue = probe.script.includes("BD") ? FOR_BOTH_SERVICES : FOR_AD_SERVICE;
    return { ...probe, script: [...prologue, ...probe.script] };
  });
}

/** Where the Out flags start Not_Ready, a Reject can come before any frame, and so before any fault in sending one. */
const EARLY_REJECTS = [
  { script: ["BD_Reject", "BD"] },
  { script: ["BC_Reject", "Initiate with Set V(R)"] },
  { script: ["AD_Reject", "Initiate", "AD"] },
];

export const readings: Record<string, Reading<Fop1>> = Object.fromEntries(
  Object.entries(all).map(([name, reading]) => {
    const probes = [...whenReady(reading), ...(name === "outFlagAfterReject" ? EARLY_REJECTS : [])];
    return [name, { ...reading, probes }];
  }),
);
