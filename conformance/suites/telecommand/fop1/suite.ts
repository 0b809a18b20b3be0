import type { Place } from "../../../../machines/table/layout.js";
import type { Snapshot, Step } from "../../../../machines/table/step.js";
import { fop1Table } from "../../../../machines/telecommand/fop1/table.js";
import { type Fop1, type Fop1Options, T1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Exemption } from "../../contract/generation.js";
import { defineSuite } from "../../suite.js";
import { cop1Standard } from "../wire.js";
import { classes } from "./classes.js";
import { parameters } from "./parameters.js";
import { readings } from "./readings.js";
import { recording } from "./recording.js";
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

function exemption({ id, event }: Place, options: Fop1Options): Exemption | undefined {
  const reason = UNREACHABLE[id];
  if (reason) return { status: "unreachable", reason };
  const { edition, clcwType, clcwVersion, clcwSpare, immediateLower } = options;
  if (event === "E15" && edition === "ccsds" && ![clcwType, clcwVersion, clcwSpare].includes("alert")) {
    return { status: "unreachable", reason: "under these readings no CLCW counts as invalid" };
  }
  if (immediateLower && ["E22", "E26", "E28"].includes(event)) {
    return { status: "untested", reason: "the profile is without lower, so the Out flag stays Ready" };
  }
  return undefined;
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
    if (before.vars.purgedWhileSuspended && (input.directive === "resume" || input.directive === "setVs")) {
      return "Resume or Set V(S) after an Alert while suspended";
    }
  }
  return before.vars.misaligned && dependsOnNnr(before, step)
    ? "NN(R) was left behind by a purge"
    : undefined;
}

export const fop1 = defineSuite<Fop1>({
  table: fop1Table,
  claims: {
    standard: cop1Standard,
    requirements: ({ edition }) => (edition === "ecss" ? ecssRequirements : ccsdsRequirements),
    parameters,
    readings,
    optional: ["rejectNext"],
    omissible,
    options: (profile) => ({ edition: profile.edition, immediateLower: profile.without.includes("lower") }),
  },
  wire: {
    requests,
    outputs,
    fields,
    forms,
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
    exemption: (place, _, options) => exemption(place, options),
  },
  vocabulary,
  judging: {
    nearestEvents: { clcw: "E15" },
    timers: [T1],
    unjudged,
  },
  recording,
});
