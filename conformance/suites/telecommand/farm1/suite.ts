import { z } from "zod";
import type { Place } from "../../../../machines/table/layout.js";
import { frameOf } from "../../../../machines/telecommand/farm1/conditions.js";
import { farm1Table } from "../../../../machines/telecommand/farm1/table.js";
import type { Farm1, Farm1Input, Farm1Output } from "../../../../machines/telecommand/farm1/variables.js";
import { hex } from "../../../base/schema.js";
import { range } from "../../../profile/parameters.js";
import type { Profile } from "../../../profile/profile.js";
import type { Exemption } from "../../contract/generation.js";
import { defineSuite } from "../../suite.js";
import { channel, clcwFields, clcwMessage, cop1Standard, frameFields } from "../wire.js";
import { classes } from "./classes.js";
import { recording } from "./recording.js";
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
  if (event === "E3") return never("the positive window holds only V(R)", ([pw]) => pw === 1);
  if (event === "E4") return never("there is no negative window", ([, nw]) => nw === 0);
  return undefined;
}

export const farm1 = defineSuite<Farm1>({
  table: farm1Table,
  claims: {
    standard: cop1Standard,
    parameters: { ...channel, positiveWidth: range(1, 256), negativeWidth: range(0, 127) },
    requirements: ({ edition }) => (edition === "ecss" ? ecssRequirements : ccsdsRequirements),
    settle,
    readings: {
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
    },
    optional: ["specialWindows", "singleBuffer"],
    omissible: ["fill", "validation"],
    options: (profile) => ({ edition: profile.edition, singleBuffer: profile.with.includes("singleBuffer") }),
  },
  wire: {
    requests: { frame: z.object({ frame: hex }), buffer: z.object({ free: z.boolean() }) },
    outputs: { deliver: z.object({ data: hex, aborted: z.boolean().optional() }), clcw: clcwMessage },
    fields: (message, parameters) => {
      const known = message as Farm1Input | Farm1Output;
      if (known.type === "frame") return frameFields(known.type, known.frame, parameters);
      if (known.type === "clcw") return clcwFields(known.clcw, parameters);
      return known.type === "deliver"
        ? { type: known.type, data: known.data.toLowerCase(), aborted: known.aborted || undefined }
        : known;
    },
    always: "clcw",
    freeFields: (profile) => ({
      clcw: ["status", "noRf", "noBitLock"],
      deliver: profile.with.includes("singleBuffer") ? [] : ["aborted"],
    }),
    forms: (fields) => [fields.type === "clcw" ? { fields, masks: { clcw: "e3ff3fff" } } : { fields }],
    lane: (output) => output.type,
  },
  generation: {
    classes,
    features,
    identifiers,
    scopes,
    exemption,
  },
  vocabulary,
  judging: {
    unjudged: (_, { input }) => {
      if (input.type !== "frame") return undefined;
      const { damage, spare, frameType, ns } = frameOf(input.frame);
      if (damage) return undefined;
      if (spare) return "spare bits set in a frame";
      return ns !== 0 && (frameType === "BD" || frameType === "BC")
        ? "N(S) other than 0 in a type-B frame"
        : undefined;
    },
  },
  recording,
});
