import { z } from "zod";
import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import { pacTable } from "../../../../machines/telecommand/pac/table.js";
import {
  type Pac,
  type PacInput,
  type PacOutput,
  segmentOf,
} from "../../../../machines/telecommand/pac/variables.js";
import { FIRST_CONTROL_MAP } from "../../../../machines/telecommand/segment.js";
import { hex } from "../../../base/schema.js";
import { range } from "../../../profile/parameters.js";
import type { Profile } from "../../../profile/profile.js";
import type { Level, Scope } from "../../contract/generation.js";
import { clamp } from "../../scripts.js";
import { defineSuite } from "../../suite.js";
import { classes, longestUnit, mapsOf, unitOn } from "./classes.js";
import { abstraction, families } from "./families.js";
import { recording } from "./recording.js";
import { requirements } from "./requirements.js";
import { vocabulary } from "./vocabulary.js";

const STATES = Object.keys(pacTable.states);

function own({ vars }: Snapshot<Pac>): number[] {
  return [Number(vars.fresh), clamp(lengthOf(vars.data ?? "") >> 1, 2)];
}

function features(at: Snapshot<Pac>): number[] {
  const { map = 0, others } = at.vars;
  const [other] = others;
  return [
    ...own(at),
    other ? 1 + 2 * STATES.indexOf(other.state) + Number(other.fresh) : 0,
    Number(map > (other?.map ?? 0)),
  ];
}

function scopes(level: Level, profile: Profile): Scope<Pac>[] {
  const maps = mapsOf(profile);
  const pairs = maps.flatMap((a) => maps.filter((b) => b > a).map((b) => [a, b] as const));
  // MAPs one bit apart are those that a wrong mask would confuse.
  const neighbours = pairs.filter(
    ([a, b]) => (a === maps[0] || b === maps.at(-1)) && ((a ^ b) & ((a ^ b) - 1)) === 0,
  );
  return [
    { name: "two MAPs", parameters: [{}], moves: "core", strength: 4 },
    { name: "every field", parameters: [{}], moves: "core", tests: "sweep", features: own, strength: 2 },
    {
      name: "a long unit",
      parameters: [{}],
      prologue: ["first of size 4 here", { repeat: ["continuing of size 4 here"], most: 3 }],
      moves: "core",
      strength: 0,
      depth: 0,
    },
    {
      name: "many segments",
      parameters: [{}],
      prologue: ["first here", { repeat: ["continuing of size 1 here"], most: 300 }],
      moves: "core",
      strength: 0,
      depth: 0,
    },
    {
      name: "every MAP at once",
      parameters: [{}],
      prologue: maps.map((map) => `first on ${map}`),
      moves: maps.map((map) => `map ${map}`).join("+"),
      strength: 0,
      depth: 0,
      identifiers: [maps.map((map) => `last on ${map}`)],
    },
    ...maps.map((map) => ({
      name: `MAP ${map}`,
      parameters: [{}],
      moves: `map ${map}`,
      features: own,
      strength: 2,
    })),
    ...(level === "exhaustive" ? pairs : neighbours).map(([a, b]) => ({
      name: `MAPs ${a} and ${b}`,
      parameters: [{}],
      moves: `map ${a}+map ${b}`,
      strength: level === "exhaustive" ? 4 : 1,
    })),
  ];
}

export const pac = defineSuite<Pac>({
  table: pacTable,
  claims: {
    standard: () => "ECSS-E-ST-50-04C",
    requirements: () => requirements,
    parameters: { map: range(0, FIRST_CONTROL_MAP - 1, { unsent: true }) },
    readings: {
      headlessSegment: {
        values: ["lockout", "discard"],
        clause: "5.5.4.4a",
        meanings: {
          lockout: "A continuing or last segment at start-up, or after a MAP reset, causes lockout.",
          discard: "A continuing or last segment at start-up, or after a MAP reset, is discarded.",
        },
        probes: [{ script: ["continuing here"] }, { script: ["last here"] }],
      },
    },
    optional: [],
    omissible: [],
    options: () => ({}),
  },
  wire: {
    requests: { segment: z.object({ segment: hex.min(2) }) },
    outputs: {
      deliver: z.object({ map: z.int(), data: hex }),
      status: z.object({ map: z.int(), reassembly: z.boolean(), lockout: z.boolean() }),
    },
    fields: (message) => {
      const known = message as PacInput | PacOutput;
      if (known.type === "segment") return { type: known.type, ...segmentOf(known.segment) };
      const { type, map } = known;
      return type === "deliver"
        ? { type, map, data: known.data.toLowerCase() }
        : { type, map, reassembly: known.reassembly, lockout: known.lockout };
    },
    always: "status",
    linkField: "segment",
    lane: (output) => output.type,
  },
  generation: {
    families,
    abstraction,
    classes,
    admits: ({ vars }, input, profile) => {
      const { position, map, data } = segmentOf(input.segment);
      return (
        lengthOf(data) +
          (position === "continuing" || position === "last" ? lengthOf(unitOn(vars, map)) : 0) <=
        longestUnit(profile)
      );
    },
    features,
    identifiers: [
      ["last here", "last elsewhere"],
      ["unsegmented here", "MAP reset here", "first here", "last here", "unsegmented elsewhere"],
      ["first here", "last here"],
    ],
    scopes,
  },
  vocabulary,
  judging: {
    unjudged: (_, { input }) => {
      const { map, data } = segmentOf(input.segment);
      return map < FIRST_CONTROL_MAP && data === "" ? "a segment without data on a data MAP" : undefined;
    },
  },
  recording,
});
