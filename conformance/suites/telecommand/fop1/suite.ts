import type { Place } from "../../../../machines/table/layout.js";
import type { Snapshot, Step } from "../../../../machines/table/step.js";
import type { StepOn } from "../../../../machines/table/table.js";
import { directiveOf } from "../../../../machines/telecommand/fop1/conditions.js";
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
import { hasLower, isPulled, lowerLayerConflict, startsNotReady } from "./lower-layer.js";
import { parameters } from "./parameters.js";
import { readings } from "./readings.js";
import { recordingOf } from "./recording.js";
import { ccsdsRequirements } from "./requirements/ccsds.js";
import { ecssRequirements } from "./requirements/ecss.js";
import { features, identifiers, scopes, walkPrologues } from "./scopes.js";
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

function dependsOnNnr(before: Snapshot<Fop1>, { cells, input, vars }: Step<Fop1>): boolean {
  if (before.state === "S6") return false;
  if (input.type === "clcw") return cells.some(({ event }) => event !== "E14" && event !== "E15");
  return vars.vs !== before.vars.vs || (vars.waitQueue !== undefined && vars.ready.AD);
}

function unjudged(before: Snapshot<Fop1>, step: Step<Fop1>): string | undefined {
  const { input } = step;
  if (input.type === "directive") {
    if (input.directive === "setT1" && input.value === 0) return "T1_Initial of 0";
    const isOutOfRange = directiveOf(step as StepOn<Fop1, "directive">) !== input.directive;
    if (isOutOfRange && step.options.edition === "ccsds")
      return "a qualifier out of range, which only ECSS refuses";
    if (before.vars.purgedWhileSuspended && (input.directive === "resume" || input.directive === "setVs")) {
      return "Resume or Set V(S) after an Alert while suspended";
    }
  }
  return before.vars.misaligned && dependsOnNnr(before, step)
    ? "NN(R) was left behind by a purge"
    : undefined;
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
