import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import { dataForExtremeChecks } from "../../check-values.js";
import type { Abstraction } from "../../contract/abstraction.js";
import type { Changes, Families, Width } from "../../contract/families.js";
import type { Script } from "../../contract/generation.js";
import { onlyIf, times } from "../../scripts.js";
import { DEADLINE, expiriesPast, IDLE, NEARLY, PARTWAY } from "../../waits.js";
import { framesOf, LIKE_TELECOMMAND, mapOf, segmentHeaderOf } from "../frames.js";
import { unacknowledged } from "./clcw-classes.js";
import { FOR_AD_SERVICE } from "./lower-layer.js";
import { rawFor } from "./raw.js";
import { drain, startAt } from "./scopes.js";

const when = onlyIf<Fop1>;
const isBusy = ({ state, vars }: Snapshot<Fop1>): boolean => state !== "S1" || vars.sentQueue.length > 0;
const recover: Script<Fop1> = [
  "BD_Accept",
  drain,
  when(({ state }) => state === "S4" || state === "S5", "CLCW none"),
  { repeat: ["CLCW all", drain], most: 2, while: (at) => at.state !== "S6" && isBusy(at) },
  when((at) => at.state !== "S6" && isBusy(at), "Terminate"),
  when(({ state }) => state === "S6", "Initiate"),
];
const send = ["AD", "AD_Accept"];
const retransmitAll: Script<Fop1> = ["CLCW none, Retransmit", times(260, "AD_Accept")];
const work: Script<Fop1> = [
  ...send,
  ...send,
  ...retransmitAll,
  "CLCW all",
  "BD",
  "BD_Accept",
  ...send,
  DEADLINE,
];
const timerShown = [NEARLY, DEADLINE, "AD_Accept"];

const widths: Width<Fop1>[] = [
  {
    parameter: "k",
    // The graphs fill the wider windows.
    most: 17,
    script: (k) => [
      ...recover,
      times(k, ...send),
      "AD",
      ...retransmitAll,
      "CLCW all",
      "AD_Accept",
      "CLCW all",
    ],
  },
  {
    parameter: "transmissionLimit",
    script: (limit, level) => [...recover, ...send, ...expiriesPast<Fop1>(limit, level)],
  },
  { script: (pick) => [...recover, { label: "limit as given", pick }, ...send, times(18, DEADLINE)] },
  { script: (pick) => [...recover, { label: "T1 as given", pick }, ...send, ...timerShown] },
];

const changes: Changes<Fop1> = {
  prologues: [0, 253].flatMap((origin) =>
    [
      [2, 2],
      [3, 20],
      [18, 20],
    ].map(([count = 0, most = 0]) => ({
      parameters: { k: most, transmissionLimit: most },
      script: [
        ...FOR_AD_SERVICE,
        ...startAt(origin),
        times(count, ...send),
        times(count - 1, DEADLINE),
        times(20, "AD_Accept"),
        PARTWAY,
      ],
    })),
  ),
  changes: [
    ...[1, 2, 127].map((pick) => ({ label: "K as given", pick })),
    ...[1, 2, 255].map((pick) => ({ label: "limit as given", pick })),
    ...[1, 70_000].map((pick) => ({ label: "T1 as given", pick })),
    "change TT",
  ],
  sequels: [
    ["AD", "CLCW all", "AD_Accept", ...send, ...send],
    [{ repeat: send, most: 20, while: ({ vars }) => !vars.waitQueue }, ...retransmitAll, "CLCW all"],
    ["AD", "CLCW one", "CLCW all but one", ...retransmitAll, "CLCW all"],
    [...timerShown, ...timerShown, times(18, DEADLINE), "Resume", "CLCW all"],
  ],
};

function lookalikesFor(profile: Profile): (at: Snapshot<Fop1>) => string[] {
  const { encode, version, fecf } = framesOf(profile);
  const [header, map] = [segmentHeaderOf(profile), mapOf(profile)];
  return ({ vars: { scid, vcid, vs } }) => {
    const forChecks = (frameType: "AD" | "BD"): string[] => {
      const frame = { version, frameType, spare: 0, scid, vcid, map, ns: frameType === "AD" ? vs : 0 };
      return fecf > 0 ? dataForExtremeChecks(fecf, (data) => encode({ ...frame, data: header + data })) : [];
    };
    return [...LIKE_TELECOMMAND, ...forChecks("AD"), ...forChecks("BD")];
  };
}

export function families(profile: Profile): Families<Fop1> {
  return {
    parameters: [0, 1].map((timeoutType) => ({ k: 2, transmissionLimit: 2, timeoutType })),
    recover,
    work,
    widths,
    changes,
    data: {
      carriers: [
        { label: "AD", after: ["AD_Accept", ...retransmitAll, "CLCW all"] },
        { label: "BD", after: ["BD_Accept"] },
      ],
      lookalikes: lookalikesFor(profile),
    },
    arrivals: ["clcw"],
    format: {
      field: "clcw",
      samples: [{ script: [...recover, ...send, ...send], label: "CLCW one" }],
      header: () => [{ at: 0, bits: 32 }],
      reshaped: () => ["00000000", "ffffffff"],
    },
    raw: rawFor(profile),
    maySend: (input) => input.type !== "clcw" || lengthOf(input.clcw) === 4,
  };
}

const reports = (flags: string): string[] => ["one", "all", "none"].map((count) => `CLCW ${count}${flags}`);

export const abstraction: Abstraction<Fop1> = {
  parameters: { k: 2, transmissionLimit: 2, timeoutType: 1 },
  classes: {
    ...Object.fromEntries(
      [
        "Initiate",
        "Initiate with CLCW check",
        "Initiate with Unlock",
        "Terminate",
        "Resume",
        "AD_Accept",
        "BC_Accept",
      ].map((label) => [label, [label]]),
    ),
    "an AD request": ["AD"],
    "a CLCW with N(R) = NN(R)": ["CLCW none"],
    "the same with Retransmit": ["CLCW none, Retransmit"],
    "the same with Retransmit and Wait": ["CLCW none, Retransmit and Wait"],
    "a CLCW for the oldest frame": reports(""),
    "that with Retransmit": reports(", Retransmit"),
    "that with Retransmit and Wait": reports(", Retransmit and Wait"),
    "a CLCW with N(R) = V(S)": ["CLCW all", "CLCW none"],
    "a CLCW with N(R) = V(S) + 1": ["CLCW one too many"],
    "a CLCW with Lockout": ["CLCW Lockout"],
    "time for T1 to expire": [DEADLINE, IDLE],
  },
  state: ({ vars, timers }) => [
    vars.sentQueue.map(({ frameType, toBeRetransmitted }) => [frameType, toBeRetransmitted]),
    vars.waitQueue !== undefined,
    vars.pendingId !== undefined,
    unacknowledged(vars),
    vars.ready,
    vars.transmissionCount,
    vars.suspendState,
    vars.misaligned,
    vars.purgedWhileSuspended,
    timers.length,
  ],
  fields: ["frameType", "result", "reason"],
};
