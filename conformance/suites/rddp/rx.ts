import { CLOSE_TIMER, type Receiver } from "../../../machines/rddp/channel.js";
import { grddpRxTable } from "../../../machines/rddp/grddp/rx.js";
import { jrddpRxTable } from "../../../machines/rddp/jrddp/rx.js";
import { decodePacket } from "../../../machines/rddp/packet.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Table } from "../../../machines/table/table.js";
import type { Script } from "../contract/generation.js";
import { ruledOut } from "../reliable/exemptions.js";
import { receiverFeatures } from "../reliable/receiving.js";
import type { Side } from "../reliable/scopes.js";
import { packetChecks, receiverVocabulary } from "../reliable/vocabulary.js";
import { channelOutputs, channelRequests, deliverOutput } from "../reliable/wire.js";
import { onlyIf } from "../scripts.js";
import { defineSuite, type Suite } from "../suite.js";
import { DEADLINE, IDLE, NEARLY, timerPhase } from "../waits.js";
import { receiverClasses } from "./classes.js";
import { hasUrgent, type Protocol, scopesFor, sharedClaims, sharedWire } from "./common.js";
import { receiverFamilies } from "./families.js";
import { receiverReadings } from "./readings.js";
import { rxRecording } from "./recording.js";
import { grddpRxRequirements } from "./requirements/grddp.js";
import { jrddpRxRequirements } from "./requirements/jrddp-rx.js";
import { unjudgedPacket } from "./unjudged.js";
import { resetReport, urgentMessage } from "./wire.js";

type At = Snapshot<Receiver>;
const when = onlyIf<Receiver>;

const features = (at: At): number[] => [
  ...receiverFeatures(at.vars),
  Number(at.vars.expected > 1),
  timerPhase(at, CLOSE_TIMER, at.vars.channel.closeTimerMs ?? 0),
  Math.min(at.vars.window, 3),
];

const opening = ["open", "Reset"];
const reopen = [
  when((at) => at.state === "CLOSING", DEADLINE),
  when((at) => at.state === "CLOSED", "open"),
  when((at) => at.state === "ENABLED", "Reset"),
];
const byTraffic: Script<Receiver> = [
  when((at) => at.state !== "OPEN", "Data expected"),
  ...reopen,
  "Data past the window",
  { repeat: ["Data expected"], most: 5 },
];

const side: Side<Receiver> = {
  opening,
  advanceTo: (start) => [
    { repeat: ["Data expected"], most: 256, while: ({ vars }) => vars.expected !== start },
  ],
  fill: [
    {
      repeat: ["Data to fill the window"],
      most: 256,
      while: ({ vars }) => vars.received.length + 2 < vars.window,
    },
  ],
  nearLimit: [],
  window: ({ vars }) => receiverFeatures(vars),
  all: features,
  byTraffic,
};

function receiverSuite(
  protocol: Protocol,
  table: Table<Receiver>,
  cells: Record<"urgent" | "early" | "outside", string>,
): Suite {
  const { close: _, ...requests } = channelRequests;
  const isJas = protocol === "jrddp";
  return defineSuite<Receiver>({
    table,
    claims: {
      ...sharedClaims<Receiver>(protocol),
      requirements: isJas ? jrddpRxRequirements : grddpRxRequirements,
      readings: receiverReadings(protocol),
      omissible: [],
      dispensable: () => (isJas ? ["urgent"] : ["channel"]),
    },
    wire: {
      ...sharedWire<Receiver>(protocol),
      requests,
      outputs: { ...channelOutputs, deliver: deliverOutput, urgent: urgentMessage, resetReport },
    },
    generation: {
      families: (profile) => receiverFamilies(protocol, profile, opening, reopen),
      classes: receiverClasses,
      admits: ({ vars }, input, profile) =>
        input.type !== "packet" ||
        (hasUrgent(profile) && !profile.without.includes("urgent")) ||
        decodePacket(vars.channel, input.packet).kind !== "urgent",
      features,
      identifiers: [
        [IDLE, NEARLY, DEADLINE, "Data expected", "Reset", "open", "Reset"],
        byTraffic,
        [
          "Reset",
          "Close",
          when((at) => at.state === "CLOSING", DEADLINE),
          IDLE,
          ...opening,
          "Data next",
          "Data expected",
        ],
      ],
      scopes: (level) => scopesFor(side, level),
      walkPrologues: [opening, opening, opening, []],
      avoidable: ({ event }, profile) =>
        profile.with.includes("jas") && cells.early.split(" ").includes(event)
          ? "the TEP answered with a window too small for an early packet (A.5.4)"
          : undefined,
      exemption: (place, profile) =>
        place.event === cells.urgent && isJas && (!hasUrgent(profile) || profile.without.includes("urgent"))
          ? {
              status: "notApplicable",
              reason: "urgent packets are optional (3.1.4), and the profile has none",
            }
          : ruledOut(profile, place, [
              ["window", 1, cells.early],
              ["window", 256, cells.outside],
            ]),
    },
    vocabulary: { ...receiverVocabulary, checks: packetChecks() },
    judging: {
      unjudged: ({ state, vars }, { input }) => unjudgedPacket("rx", state, vars.channel, input),
      timers: isJas ? [CLOSE_TIMER] : [],
    },
    recording: rxRecording(protocol),
  });
}

export const grddpRx = receiverSuite("grddp", grddpRxTable as unknown as Table<Receiver>, {
  urgent: "E5",
  early: "E7 E8",
  outside: "E9",
});
export const jrddpRx = receiverSuite("jrddp", jrddpRxTable, { urgent: "E6", early: "E8 E9", outside: "E10" });
