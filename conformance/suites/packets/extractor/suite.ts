import { z } from "zod";
import { lengthOf, octetAt, slice } from "../../../../machines/octets/hex.js";
import { ENCAPSULATION_VERSION } from "../../../../machines/packets/encapsulation.js";
import { firstLength } from "../../../../machines/packets/extractor/conditions.js";
import { packetExtractorTable } from "../../../../machines/packets/extractor/table.js";
import { COUNTS, lastCount, type PacketExtractor } from "../../../../machines/packets/extractor/variables.js";
import { hex } from "../../../base/schema.js";
import { ownFields } from "../../fields.js";
import { defineSuite } from "../../suite.js";
import { classes, ELSEWHERE, HERE } from "./classes.js";
import { families } from "./families.js";
import { requirements } from "./requirements/rows.js";

/** Each mission chooses its packet versions (5.4.4). */
const VERSIONS = [
  { word: "spacePackets", version: 0, events: ["E1", "E2", "E3"] },
  { word: "encapsulation", version: ENCAPSULATION_VERSION, events: ["E4", "E5"] },
];

function traitsOf(data: string): string[] {
  if (data === "") return [];
  const length = firstLength(data) ?? Number.POSITIVE_INFINITY;
  const own = VERSIONS.filter(({ version }) => version === octetAt(data, 0) >> 5).map(({ word }) => word);
  return length > lengthOf(data) ? [...own, "damage"] : [...own, ...traitsOf(slice(data, length))];
}

const outputs = { deliver: z.object({ packet: hex }), gap: z.object({ apid: z.int() }) };

export const packetExtractor = defineSuite<PacketExtractor>({
  table: packetExtractorTable,
  claims: {
    standard: () => "ECSS-E-ST-50-04C, with CCSDS 133.0-B-1 (SP) and 133.1-B-3 (EP)",
    requirements,
    parameters: {},
    readings: {
      idlePackets: {
        values: ["discard", "deliver"],
        clause: "5.4.6",
        meanings: {
          discard: "Idle Packets are discarded.",
          deliver: "Idle Packets are delivered like any other.",
        },
        probes: [{ script: ["Idle Packet"] }, { script: ["Encapsulation Idle Packet 2"] }],
      },
    },
    optional: [],
    omissible: ["encapsulation", "spacePackets", "damage"],
    dispensable: () => ["gap", "encapsulation", "spacePackets"],
    conflict: ({ without }) =>
      VERSIONS.every(({ word }) => without.includes(word))
        ? "it is without packets of any version"
        : undefined,
    options: () => ({}),
  },
  wire: {
    requests: { unit: z.object({ data: hex.min(2) }) },
    outputs,
    fields: ownFields(outputs),
    linkField: "data",
    lane: ({ type }) => type,
    traits: (message) => ("data" in message ? traitsOf(String(message.data)) : []),
  },
  generation: {
    families,
    classes,
    features: ({ vars }) => {
      const count = lastCount(vars, HERE);
      return [
        count === undefined ? 0 : count === COUNTS - 1 ? 2 : 1,
        Number(lastCount(vars, ELSEWHERE) !== undefined),
      ];
    },
    identifiers: [
      ["next count", "Space Packet"],
      ["a count skipped", "Space Packet after a gap"],
    ],
    scopes: (level) => [
      { name: "two APIDs", parameters: [{}], moves: "core", strength: 2 },
      {
        name: "every field",
        parameters: [{}],
        moves: "core",
        tests: "sweep+pairs",
        strength: 2,
        lookAhead: level === "exhaustive" ? "core" : undefined,
      },
      { name: "lengths", parameters: [{}], moves: "sizes", strength: 0, depth: 0 },
      ...(level === "exhaustive"
        ? [
            {
              name: "every count",
              parameters: [{}],
              prologue: [{ repeat: ["forty packets"], most: COUNTS / 40 + 1 }],
              moves: "core",
              strength: 0,
              depth: 0,
            },
          ]
        : []),
    ],
    exemption: ({ event }, { without }) => {
      const { word } = VERSIONS.find((one) => one.events.includes(event) && without.includes(one.word)) ?? {};
      return word ? { status: "notApplicable", reason: `the profile is without ${word}` } : undefined;
    },
  },
  vocabulary: {
    checks: [
      {
        name: "the Packet Version Number is unknown",
        of: (_, { type }, input) =>
          type === "unit" && VERSIONS.every(({ version }) => version !== octetAt(input.data, 0) >> 5),
      },
    ],
  },
  judging: {
    unjudged: (_, { cells }) =>
      cells.length > 1 && cells.at(-1)?.event === "E6" ? "damage after good packets" : undefined,
  },
});
