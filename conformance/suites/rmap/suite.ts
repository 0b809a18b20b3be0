import { z } from "zod";
import type { Operation } from "../../../machines/rmap/packet.js";
import { type Characteristics, supports } from "../../../machines/rmap/rmap-target/characteristics.js";
import { rmapTargetTable } from "../../../machines/rmap/rmap-target/table.js";
import type { RmapTarget } from "../../../machines/rmap/rmap-target/variables.js";
import type { Snapshot } from "../../../machines/table/step.js";
import { hex, whole } from "../../base/schema.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Level, Scope, Script } from "../contract/generation.js";
import { onlyIf } from "../scripts.js";
import { defineSuite } from "../suite.js";
import { ADDRESSES, characteristicsOf, characteristicsSchema } from "./characteristics.js";
import { classes, fill, readBack } from "./classes.js";
import { exemptionOf } from "./exemption.js";
import { families } from "./families.js";
import { parameters, settle } from "./parameters.js";
import { readings } from "./readings.js";
import { recording } from "./recording.js";
import { requirements } from "./requirements/index.js";
import { isSafe } from "./safety.js";
import { unjudged } from "./unjudged.js";
import { vocabulary } from "./vocabulary.js";
import { fields, forms } from "./wire.js";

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
    requirements,
    parameters,
    settle,
    readings,
    optional: [],
    omissible: ["verifyBuffer", "eep"],
    dispensable: () => ["verifyBuffer"],
    alternatives: [{ characteristics: { rmwOperation: "probed" } }],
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
    linkField: "packet",
    lane: () => "packet",
    traits: (message) => ((message as { eep?: boolean }).eep ? ["eep"] : []),
  },
  generation: {
    families,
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
    exemption: ({ event }, profile) => exemptionOf(event, profile),
  },
  vocabulary,
  judging: {
    unjudged,
    blame: (cells, field = "") => {
      const isUnasked = field === "unexpected" && cells.at(-1)?.event === "E43";
      return cells.at(isUnasked || REPLY_FIELDS.includes(field) ? -1 : -2);
    },
    echoed: ["replyAddress"],
  },
  recording,
});
