import { z } from "zod";
import type { Place } from "../../../../machines/table/layout.js";
import { farm1Table } from "../../../../machines/telecommand/farm1/table.js";
import type { Farm1, Farm1Input, Farm1Output } from "../../../../machines/telecommand/farm1/variables.js";
import { formatOf } from "../../../../machines/telecommand/frame-format.js";
import { hex } from "../../../base/schema.js";
import { range } from "../../../profile/parameters.js";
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
import { clcwFields, clcwMessage, cop1Standard, frameFields } from "../wire.js";
import { classes } from "./classes.js";
import { damageFor, FRAME_CHECKS, hasCheck } from "./damage.js";
import { abstraction, families } from "./families.js";
import { readings } from "./readings.js";
import { recordingOf } from "./recording.js";
import { ccsdsRequirements } from "./requirements/ccsds.js";
import { ecssRequirements } from "./requirements/ecss.js";
import { features, identifiers, scopes } from "./scopes.js";
import { vocabulary } from "./vocabulary.js";
import { legalWindows, settle } from "./windows.js";

function exemption({ event, state }: Place, profile: Profile): Exemption | undefined {
  const never = (reason: string, holds: (window: [number, number]) => boolean): Exemption | undefined =>
    legalWindows(profile).every(holds) ? { status: "unreachable", reason } : undefined;
  const noLockout =
    event === "E5" || state === "S3"
      ? never("the window holds every number", ([pw, nw]) => pw + nw === 256)
      : undefined;
  if (noLockout) return noLockout;
  if (event === "E9" && !hasCheck(profile, "commandCheck") && Object.keys(damageFor(profile)).length === 0) {
    const status = profile.edition === "ccsds" ? "notApplicable" : "untested";
    return { status, reason: "the profile leaves every check of a frame to the caller" };
  }
  if (event === "E3") return never("the positive window holds only V(R)", ([pw]) => pw === 1);
  if (event === "E4") return never("there is no negative window", ([, nw]) => nw === 0);
  return undefined;
}

const VALIDATION = ["fill", "validation", ...FRAME_CHECKS, "commandCheck"];

const suiteFor = (frames: Profile): Suite =>
  defineSuite<Farm1>({
    table: farm1Table,
    claims: {
      standard: cop1Standard,
      parameters: {
        ...channelParameters(frames),
        positiveWidth: range(1, 256),
        negativeWidth: range(0, 127),
      },
      requirements: (profile) => (profile.edition === "ecss" ? ecssRequirements : ccsdsRequirements(profile)),
      settle: (given, profile) => withOneMap(settle(given, profile), profile),
      readings,
      optional: ["specialWindows", "singleBuffer", ...FRAME_FEATURES],
      omissible: [...VALIDATION, "fecf"],
      // ISO 2.1.2.2 puts all validation outside FARM-1.
      dispensable: ({ edition }) => (edition === "ccsds" ? [...VALIDATION, "fecf"] : []),
      conflict: frameConflict,
      alternatives: OTHER_FRAMES,
      options: (profile) => ({
        edition: profile.edition,
        singleBuffer: profile.with.includes("singleBuffer"),
        ...frameOptionsOf(profile),
      }),
    },
    wire: {
      requests: { frame: z.object({ frame: hex }), buffer: z.object({ free: z.boolean() }) },
      outputs: { deliver: z.object({ data: hex, aborted: z.boolean().optional() }), clcw: clcwMessage },
      fields: (message, parameters) => {
        const known = message as Farm1Input | Farm1Output;
        if (known.type === "frame") return frameFields(framesOf(frames), known.type, known.frame, parameters);
        if (known.type === "clcw") return clcwFields(known.clcw, parameters);
        return known.type === "deliver"
          ? { type: known.type, data: known.data.toLowerCase(), aborted: known.aborted || undefined }
          : known;
      },
      always: "clcw",
      linkField: "frame",
      freeFields: (profile) => ({
        clcw: ["status", "noRf", "noBitLock"],
        deliver: profile.with.includes("singleBuffer") ? [] : ["aborted"],
      }),
      forms: (fields) => [fields.type === "clcw" ? { fields, masks: { clcw: "e3ff3fff" } } : { fields }],
      lane: (output) => output.type,
    },
    generation: {
      families,
      abstraction,
      classes,
      features,
      identifiers,
      scopes,
      exemption,
    },
    vocabulary,
    judging: {
      unjudged: (_, { input, options }) => {
        if (input.type !== "frame") return undefined;
        const { damage, spare, frameType, ns } = formatOf(options).decode(input.frame);
        if (damage) return undefined;
        if (spare) return "spare bits set in a frame";
        return ns !== 0 && (frameType === "BD" || frameType === "BC")
          ? "N(S) other than 0 in a type-B frame"
          : undefined;
      },
    },
    recording: recordingOf(framesOf(frames)),
  });

export const farm1 = forEachFormat(suiteFor);
