import { z } from "zod";
import { bitsOf, distance } from "../../../../machines/octets/bits.js";
import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import { CODEBLOCK_BITS, INFORMATION_OCTETS, START, TAIL } from "../../../../machines/telecommand/cltu.js";
import { cltuReceiverTable } from "../../../../machines/telecommand/cltu-receiver/table.js";
import type {
  CltuReceiver,
  CltuReceiverInput,
} from "../../../../machines/telecommand/cltu-receiver/variables.js";
import { hex, whole } from "../../../base/schema.js";
import { LARGEST, type Parameters, range } from "../../../profile/parameters.js";
import { type Profile, pinned } from "../../../profile/profile.js";
import type { Level, Scope } from "../../contract/generation.js";
import { ownFields } from "../../fields.js";
import { clamp, onlyIf } from "../../scripts.js";
import { defineSuite } from "../../suite.js";
import { classes } from "./classes.js";
import { families } from "./families.js";
import { ccsdsRequirements } from "./requirements/ccsds.js";
import { ecssRequirements } from "./requirements/ecss.js";

const ECSS = { correction: true, randomised: true, startErrors: 1 };
const LEAST = { correction: false, randomised: false, startErrors: 0 };
/** The words of `without` for the cell that only a limit of codeblocks leads to. */
const LIMIT = ["E7", "S3/E7"];

function features({ vars, state }: Snapshot<CltuReceiver>): number[] {
  const blocks = lengthOf(vars.data) / INFORMATION_OCTETS;
  return [
    clamp(blocks, 2),
    Number(blocks >= vars.maxCodeblocks),
    Number(vars.pending !== ""),
    Number(state === "S2" && vars.recent.endsWith(START.slice(0, 8))),
    Number(vars.correction),
  ];
}

function scopes(level: Level, { edition }: Profile): Scope<CltuReceiver>[] {
  const modes: Parameters[] = edition === "ecss" ? [ECSS] : [ECSS, LEAST];
  const once = { prologue: ["activate"], strength: 0, depth: 0 };
  const small = modes.map((mode) => ({ ...mode, maxCodeblocks: 3 }));
  return [
    {
      name: "the stream",
      parameters: small,
      moves: "core",
      strength: level === "exhaustive" ? 5 : 2,
      lookAhead: level === "exhaustive" ? "core" : undefined,
    },
    { name: "every offset", parameters: small, moves: "core", tests: "sweep", strength: 1 },
    { name: "long CLTUs", parameters: modes, moves: "sizes", ...once },
    {
      name: "at the limit",
      parameters: modes,
      moves: "core",
      ...once,
      prologue: ["activate", "start", "codeblocks to the limit"],
    },
    {
      name: "every error of one and two bits",
      parameters: modes,
      moves: "errors",
      ...once,
      identifiers: [[]],
      unchained: true,
    },
  ];
}

function isWholeCltu({ data, length }: Extract<CltuReceiverInput, { type: "bits" }>): boolean {
  const stream = bitsOf(data);
  const body = stream.slice(START.length, -TAIL.length);
  return (
    length % CODEBLOCK_BITS === START.length &&
    distance(stream.slice(0, START.length), START) <= 2 &&
    stream.endsWith(TAIL) &&
    body !== "" &&
    distance(body.slice(-TAIL.length), TAIL) > 2 &&
    !body.includes(TAIL)
  );
}

const wake = onlyIf<CltuReceiver>(({ state }) => state === "S1", "activate");

const outputs = { deliver: z.object({ data: hex }) };

export const cltuReceiver = defineSuite<CltuReceiver>({
  table: cltuReceiverTable,
  claims: {
    standard: ({ edition }) => (edition === "ecss" ? "ECSS-E-ST-50-04C" : "CCSDS 201.0-B-2"),
    requirements: (profile) => (profile.edition === "ecss" ? ecssRequirements : ccsdsRequirements(profile)),
    parameters: {
      correction: { legal: [true, false] },
      randomised: { legal: [true, false] },
      startErrors: range(0, 1),
      maxCodeblocks: range(1, LARGEST, { usual: 150 }),
    },
    settle: (given, { edition }) => (edition === "ecss" ? { ...given, ...ECSS } : given),
    readings: {
      codeblockLimit: {
        values: ["applied", "none"],
        clause: "3.3.4",
        meanings: {
          applied: "A CLTU is abandoned once it has more than maxCodeblocks codeblocks.",
          none: "A CLTU may have any number of codeblocks.",
        },
        applies: ({ edition, without }) =>
          edition === "ccsds" && !LIMIT.some((word) => without.includes(word)),
        probes: [{ parameters: { maxCodeblocks: 3 }, script: ["activate", "too long a CLTU"] }],
      },
    },
    optional: [],
    omissible: ["bitOffset", "stream"],
    dispensable: ({ edition }) => (edition === "ccsds" ? LIMIT : []),
    options: () => ({}),
  },
  wire: {
    requests: {
      activate: z.object({}),
      deactivate: z.object({}),
      bits: z.object({ data: hex, length: whole }),
    },
    outputs,
    fields: ownFields(outputs),
    linkField: "data",
    lane: () => "deliver",
    traits: (message) => {
      const input = message as CltuReceiverInput;
      return input.type === "bits" && "data" in input
        ? [...(input.length % 8 ? ["bitOffset"] : []), ...(isWholeCltu(input) ? [] : ["stream"])]
        : [];
    },
  },
  generation: {
    families,
    classes,
    admits: ({ state }, { type }) => type === "bits" || (type === "activate") === (state === "S1"),
    features,
    identifiers: [
      ["rest of the codeblock", "codeblock", "tail", wake, "CLTU"],
      [wake, "second half of a start", "codeblock", "tail"],
      ["CLTU", wake, "CLTU"],
    ],
    scopes,
    walkPrologues: [["activate"]],
    exemption: ({ event }, profile, { codeblockLimit }) => {
      if (event === "E7" && codeblockLimit === "none")
        return { status: "notApplicable", reason: "the receiver has no limit of codeblocks" };
      const onlyDetects = profile.edition === "ccsds" && pinned(profile, "correction") === false;
      return event === "E6" && onlyDetects
        ? { status: "notApplicable", reason: "the profile's decoder only detects errors" }
        : undefined;
    },
    avoidable: ({ event }, { edition }) =>
      event === "E7" && edition === "ccsds"
        ? "no CLTU is sent that is longer than the profile's limit"
        : undefined,
  },
  vocabulary: {
    variables: {
      pending: "the bits of the codeblock so far",
      recent: "the bits being searched",
      data: "the data of the CLTU",
    },
  },
  judging: {
    // One input passes many cells, of which the rarest is the likeliest. A rejection is rare unless it is the last.
    blame: (cells, kind) => {
      const early = cells.slice(0, -1).find(({ event }) => event === "E4");
      const events = [
        "E7",
        "E6",
        ...(early ? ["E4"] : []),
        ...(kind === "missing" ? ["E3"] : []),
        "E5",
        "E4",
        "E3",
      ];
      return events.flatMap((event) => cells.find((cell) => cell.event === event) ?? [])[0];
    },
  },
});
