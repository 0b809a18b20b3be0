import { z } from "zod";
import type { Operation } from "../../../machines/rmap/packet.js";
import { type Characteristics, supports } from "../../../machines/rmap/rmap-target/characteristics.js";
import { rmapTargetTable } from "../../../machines/rmap/rmap-target/table.js";
import type { RmapTarget } from "../../../machines/rmap/rmap-target/variables.js";
import type { Place } from "../../../machines/table/layout.js";
import type { Snapshot } from "../../../machines/table/step.js";
import { Problem } from "../../base/problem.js";
import { hex, whole } from "../../base/schema.js";
import { type Parameters, range } from "../../profile/parameters.js";
import { type Profile, valueFor } from "../../profile/profile.js";
import type { Exemption, Level, Scope, Script } from "../contract/generation.js";
import { fromCells } from "../from-cells.js";
import { onlyIf } from "../scripts.js";
import { defineSuite } from "../suite.js";
import { ADDRESSES, characteristicsOf, characteristicsSchema } from "./characteristics.js";
import { classes, fill, readBack } from "./classes.js";
import { recording } from "./recording.js";
import { isSafe } from "./safety.js";
import { vocabulary } from "./vocabulary.js";
import { fields, forms } from "./wire.js";

const parameters = {
  logicalAddress: range(32, 254),
  key: range(0, 255),
  memoryBase: range(0, ADDRESSES - 1),
  memorySize: range(1, ADDRESSES, { usual: 4096 }),
  verifyBufferSize: range(1, 0xffffff, { usual: 64 }),
};

function settle(given: Parameters, profile: Profile): Parameters {
  const memoryBase = valueFor(
    profile,
    "memoryBase",
    parameters.memoryBase,
    Math.min(Number(given.memoryBase), ADDRESSES - Number(given.memorySize)),
  );
  const memorySize = valueFor(
    profile,
    "memorySize",
    parameters.memorySize,
    Math.min(Number(given.memorySize), ADDRESSES - memoryBase),
  );
  if (memoryBase + memorySize > ADDRESSES)
    throw new Problem("the profile's memoryBase and memorySize pass the end of the 40-bit address space");
  return { ...given, memoryBase, memorySize };
}

function features({ vars }: Snapshot<RmapTarget>): number[] {
  return [Number(vars.memory.length > 0), vars.faults.length, Number(vars.verifyBufferSize < 8)];
}

const inspection: Script<RmapTarget> = [
  ...readBack,
  onlyIf<RmapTarget>(
    ({ vars }) => vars.faults.length > 0,
    "read back before a fault",
    "read back past a fault",
  ),
];
const afterError = (write: string): Script<RmapTarget> => [write, ...inspection];

function scopes(level: Level): Scope<RmapTarget>[] {
  const at = (name: string, wish: Parameters, tests: string, prologue = fill): Scope<RmapTarget> => ({
    name,
    parameters: [wish],
    prologue,
    moves: "core",
    tests,
    strength: 0,
    depth: 0,
    unchained: true,
  });
  return [
    {
      name: "every row",
      parameters: [{}, { verifyBufferSize: 4 }],
      moves: "core",
      strength: 3,
      unchained: true,
    },
    at("every field", {}, "core+sweep"),
    ...[0, 1, 3].map((offset) =>
      at(`a memory fault at ${offset}`, {}, "core+faulty", [...fill, `fault at ${offset}`]),
    ),
    at(
      "memory at address 0",
      { memoryBase: 0, logicalAddress: 32, key: 0, memorySize: 300, verifyBufferSize: 256 },
      "edges",
    ),
    at("memory across 32 bits", { memoryBase: 2 ** 32 - 2, logicalAddress: 0x42, key: 255 }, "edges"),
    at(
      "memory at the last address",
      { memoryBase: ADDRESSES - 64, memorySize: 64, logicalAddress: 0x80, verifyBufferSize: 4 },
      "edges",
    ),
    {
      ...at(
        "every octet of the length",
        { memoryBase: 0x12_3456_0000, memorySize: 0x10200, verifyBufferSize: 0x10000 },
        "lengths",
      ),
      identifiers: [["read back all"]],
    },
    ...(level === "exhaustive"
      ? [
          { ...at("every pair of commands", {}, "core+faulty"), lookAhead: "core" },
          at(
            "every field elsewhere",
            { memoryBase: 0xa5_ffff_fff8, logicalAddress: 0x33, key: 0xcc, verifyBufferSize: 5 },
            "core+sweep",
          ),
        ]
      : []),
  ];
}

const events = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, at) => `E${first + at}`);

/** The events that only these commands lead to. */
const NEEDS: readonly [readonly string[], readonly Operation[]][] = [
  [
    ["E15", "E17", "E37", "E38"],
    ["write", "verifiedWrite"],
  ],
  [
    ["E16", "E18"],
    ["read", "readModifyWrite"],
  ],
  [events(19, 24), ["verifiedWrite"]],
  [events(25, 29), ["write"]],
  [["E39", "E40"], ["read"]],
  [["E41", "E42"], ["readModifyWrite"]],
];

function exemption({ event }: Place, profile: Profile): Exemption | undefined {
  const characteristics = characteristicsOf(profile);
  const needed = NEEDS.find(([list]) => list.includes(event))?.[1];
  if (needed && !needed.some((operation) => supports(characteristics, operation))) {
    return { status: "notApplicable", reason: `the target does not support ${needed.join(" or ")} (5.7.2)` };
  }
  const { keys = [], logicalAddresses = [] } = characteristics;
  if (
    (event === "E12" && new Set(keys).size === 256) ||
    (event === "E13" && new Set(logicalAddresses.filter((one) => one >= 32 && one < 254)).size === 222)
  ) {
    return { status: "unreachable", reason: "the target accepts every value" };
  }
  const buffer = valueFor(profile, "verifyBufferSize", parameters.verifyBufferSize, 1);
  const unlimited = profile.without.includes("verifyBuffer");
  if ((event === "E19" && unlimited) || (event === "E35" && (unlimited || buffer >= 8)))
    return { status: "unreachable", reason: "the verify buffer is large enough" };
  const { maxLength = 0xffffff } = { ...characteristics, ...characteristics.verifiedWrite };
  const size = valueFor(profile, "memorySize", parameters.memorySize, ADDRESSES);
  if (event === "E19" && Math.min(maxLength, size) <= buffer)
    return { status: "unreachable", reason: "no authorised write is longer than the verify buffer" };
  if (["E38", "E40", "E42"].includes(event) && profile.without.includes("memoryFault"))
    return { status: "untested", reason: "the profile is without memoryFault" };
  if (event === "E14" && characteristics.bridge)
    return {
      status: "untested",
      reason: "no command is sent to hardware that reaches outside the profile's memory",
    };
  return undefined;
}

function statements(characteristics: Characteristics): string[] {
  const has = (...operations: Operation[]): boolean =>
    operations.some((operation) => supports(characteristics, operation));
  const subsets = {
    "Target only": true,
    Write: has("write", "verifiedWrite"),
    Read: has("read"),
    "Read-Modify-Write": has("readModifyWrite"),
  };
  // 5.8.2 prescribes this form of words.
  return Object.entries(subsets).flatMap(([subset, applies]) =>
    applies
      ? [
          `This product conforms to the SpaceWire RMAP ${subset} specification of the ECSS SpaceWire Protocols Standard (ECSS-E-ST-50-52).`,
        ]
      : [],
  );
}

/** Fields that the reply alone decides; the others show what an earlier stage did. */
const REPLY_FIELDS = [
  "replyAddress",
  "replyAddressLength",
  "initiator",
  "target",
  "transaction",
  "code",
  "packetType",
  "reserved",
  "dataCrc",
  "damage",
];

export const rmapTarget = defineSuite<RmapTarget>({
  table: rmapTargetTable,
  claims: {
    standard: () => "ECSS-E-ST-50-52C",
    statements: (profile) => statements(characteristicsOf(profile)),
    requirements: fromCells(rmapTargetTable),
    parameters,
    settle,
    readings: {},
    optional: [],
    omissible: ["verifyBuffer", "eep"],
    dispensable: () => ["verifyBuffer"],
    characteristics: characteristicsSchema,
    options: (profile) => ({
      characteristics: characteristicsOf(profile),
      unlimitedVerifyBuffer: profile.without.includes("verifyBuffer"),
    }),
  },
  wire: {
    requests: {
      packet: z.object({ packet: hex, eep: z.boolean().default(false) }),
      memoryFault: z.object({ address: whole }),
    },
    outputs: { packet: z.object({ packet: hex, eep: z.boolean().optional() }) },
    fields,
    forms,
    lane: () => "packet",
    traits: (message) => ((message as { eep?: boolean }).eep ? ["eep"] : []),
  },
  generation: {
    classes,
    admits: ({ vars }, input, profile) =>
      input.type !== "packet" || !characteristicsOf(profile).bridge || isSafe(profile, vars, input.packet),
    features,
    identifiers: [
      afterError("good verified write aside"),
      [...inspection, "good write aside", "read-modify-write, good", ...inspection],
    ],
    inspection,
    scopes,
    walkPrologues: [fill, []],
    exemption,
  },
  vocabulary,
  judging: {
    blame: (cells, field = "") => {
      const isUnasked = field === "unexpected" && cells.at(-1)?.event === "E43";
      return cells.at(isUnasked || REPLY_FIELDS.includes(field) ? -1 : -2);
    },
  },
  recording,
});
