import type { Place } from "../../../../machines/table/layout.js";
import { fop1Table } from "../../../../machines/telecommand/fop1/table.js";
import { type Fop1, type Fop1Options, T1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Exemption } from "../../contract/generation.js";
import { defineSuite, type Suite } from "../../suite.js";
import {
  channelParameters,
  FRAME_FEATURES,
  forEachFormat,
  frameConflict,
  frameOptionsOf,
  framesOf,
  OTHER_FRAMES,
  withOneMap,
} from "../frames.js";
import { cop1Standard } from "../wire.js";
import { classes } from "./classes.js";
import { abstraction, families } from "./families.js";
import { hasLower, isPulled, lowerLayerConflict, startsNotReady } from "./lower-layer.js";
import { parameters } from "./parameters.js";
import { readings } from "./readings.js";
import { recordingOf } from "./recording.js";
import { ccsdsRequirements } from "./requirements/ccsds.js";
import { ecssRequirements } from "./requirements/ecss.js";
import { features, identifiers, scopes, walkPrologues } from "./scopes.js";
import { unjudged } from "./unjudged.js";
import { vocabulary } from "./vocabulary.js";
import { fields, forms, lane, omissible, outputs, requests, traits } from "./wire.js";

const NEVER_EMPTY = "the Sent_Queue is never empty in this state, so N(R) cannot equal both NN(R) and V(S)";
const NEVER_WAITING = "Initialise empties the Wait_Queue, and this state rejects every AD request";
const UNREACHABLE: Readonly<Record<string, string>> = {
  "S2/E1": NEVER_EMPTY,
  "S3/E1": NEVER_EMPTY,
  "S4/E20": NEVER_WAITING,
  "S5/E20": NEVER_WAITING,
};

function exemption({ id, event }: Place, profile: Profile, options: Fop1Options): Exemption | undefined {
  const reason = UNREACHABLE[id];
  if (reason) return { status: "unreachable", reason };
  const { edition, clcwType, clcwVersion, clcwSpare, clcwCop, clcwVcid, immediateLower } = options;
  const mayAlert = [clcwType, clcwVersion, clcwSpare, clcwCop, clcwVcid].includes("alert");
  if (event === "E15" && edition === "ccsds" && !mayAlert) {
    return { status: "unreachable", reason: "under these readings no CLCW counts as invalid" };
  }
  if (!immediateLower || !["E22", "E26", "E28"].includes(event)) return undefined;
  return isPulled(profile)
    ? { status: "notApplicable", reason: "each frame is pulled at once, so the Out flag stays Ready" }
    : { status: "untested", reason: "the profile is without lower, so the Out flag stays Ready" };
}

const suiteFor = (frames: Profile): Suite =>
  defineSuite<Fop1>({
    table: fop1Table,
    claims: {
      standard: cop1Standard,
      requirements: ({ edition }) => (edition === "ecss" ? ecssRequirements : ccsdsRequirements),
      parameters: { ...channelParameters(frames), ...parameters },
      settle: withOneMap,
      readings,
      optional: [...FRAME_FEATURES, "rejectNext", "pulledFrames", "outFlagsNotReady", "blockingSend"],
      omissible,
      dispensable: ({ edition }) => ["qualifierOverflow", ...(edition === "ccsds" ? ["fecf"] : [])],
      implied: { pulledFrames: ["lower", "abort"], blockingSend: ["AD.accept"] },
      conflict: (profile) => frameConflict(profile) ?? lowerLayerConflict(profile),
      alternatives: [...OTHER_FRAMES, { without: ["lower"] }, { with: ["outFlagsNotReady"] }],
      options: (profile) => ({
        edition: profile.edition,
        initialOutFlags: startsNotReady(profile) ? "notReady" : "ready",
        immediateLower: !hasLower(profile),
        // The table builds no frames, but the requirements on them are read from a step's options.
        ...frameOptionsOf(profile),
      }),
    },
    wire: {
      requests,
      outputs,
      fields: (message, given) => fields(framesOf(frames), message, given),
      forms: (output, _, given) => forms(framesOf(frames), output, given),
      idField: "id",
      localField: "to",
      reasonField: "reason",
      lane,
      traits,
    },
    generation: {
      families,
      abstraction,
      classes,
      admits: ({ vars }, input) => {
        if (input.type === "rejectNext") return !vars.rejectNext[input.frameType];
        return input.type !== "lower" || vars.outstanding[input.frameType];
      },
      features,
      identifiers,
      scopes,
      walkPrologues,
      exemption,
    },
    vocabulary,
    judging: {
      nearestEvents: { clcw: "E15" },
      timers: [T1],
      unjudged,
    },
    recording: recordingOf(framesOf(frames)),
  });

export const fop1 = forEachFormat(suiteFor);
