import { lengthOf } from "../../../machines/octets/hex.js";
import { CONTROL, type Sender } from "../../../machines/rddp/channel.js";
import { grddpTxTable } from "../../../machines/rddp/grddp/tx.js";
import { jrddpTxTable } from "../../../machines/rddp/jrddp/tx.js";
import { outstandingData, unconfirmed, windowStart } from "../../../machines/reliable/send-window.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Table } from "../../../machines/table/table.js";
import type { Script } from "../contract/generation.js";
import { noteCuts } from "../reliable/cuts.js";
import { ruledOut } from "../reliable/exemptions.js";
import type { Side } from "../reliable/scopes.js";
import { senderFeatures, sendMore } from "../reliable/sending.js";
import { retryFeatures } from "../reliable/timers.js";
import { packetChecks, senderVocabulary } from "../reliable/vocabulary.js";
import {
  channelOutputs,
  channelRequests,
  responseOutput,
  sendRequest,
  serviceTraits,
} from "../reliable/wire.js";
import { onlyIf } from "../scripts.js";
import { controlTimerMs } from "../spacewire-r/parameters.js";
import { defineSuite, type Suite } from "../suite.js";
import { DEADLINE, IDLE, NEARLY, PARTWAY } from "../waits.js";
import { senderClasses } from "./classes.js";
import { hasUrgent, type Protocol, scopesFor, sharedClaims, sharedWire } from "./common.js";
import { senderFamilies } from "./families.js";
import { STANDARD_HEADER } from "./parameters.js";
import { senderReadings } from "./readings.js";
import { txRecording } from "./recording.js";
import { grddpTxRequirements } from "./requirements/grddp.js";
import { jrddpTxRequirements } from "./requirements/jrddp-tx.js";
import { unjudgedPacket } from "./unjudged.js";
import { resetReport, urgentMessage } from "./wire.js";

type At = Snapshot<Sender>;
const when = onlyIf<Sender>;
const RESULTS = ["accept", "reject", "confirm", "failure"];

const features = (at: At): number[] => [
  ...senderFeatures(at.vars),
  ...retryFeatures(at),
  Number(at.vars.isResetDue),
  Number(at.vars.lastSent > 0),
  Math.min(at.vars.window, 3),
];

const opening = ["open", "ACK 0"];
const reopen = [
  when((at) => at.state === "CLOSING", "ACK 0"),
  when((at) => at.state === "CLOSED", "open"),
  when((at) => at.state === "ENABLED", "ACK 0"),
];
const byTraffic: Script<Sender> = [
  "send two segments",
  ...reopen,
  "send one segment",
  "send one segment",
  { repeat: ["Data Ack oldest"], most: 5 },
];
const untilLimit = {
  repeat: [DEADLINE],
  most: 4,
  while: ({ vars }: At) => vars.outstanding.every(({ retries }) => retries + 1 < vars.maxRetries),
};
const runOut = [NEARLY, DEADLINE, NEARLY, { repeat: [DEADLINE], most: 4 }];

const side: Side<Sender> = {
  opening,
  advanceTo: (start) => sendMore<Sender>((vars) => (start - windowStart(vars)) & 0xff, "Data Ack oldest"),
  fill: sendMore<Sender>((vars) => vars.window - outstandingData(vars).length - 1),
  nearLimit: [
    ["open", untilLimit],
    [...opening, "send one segment", PARTWAY, "send one segment", untilLimit],
    [...opening, "close", untilLimit],
  ],
  window: ({ vars }) => senderFeatures(vars),
  all: features,
  byTraffic,
};

function senderSuite(
  protocol: Protocol,
  table: Table<Sender>,
  cells: Record<"urgent" | "retry" | "early", string>,
): Suite {
  const { close, ...always } = channelRequests;
  const isJas = protocol === "jrddp";
  const shared = sharedClaims<Sender>(protocol);
  return defineSuite<Sender>({
    table,
    claims: {
      ...shared,
      requirements: isJas ? jrddpTxRequirements : grddpTxRequirements,
      parameters: { ...shared.parameters, controlTimerMs },
      optional: [...shared.optional, "controlTimer"],
      readings: senderReadings(protocol),
      omissible: RESULTS,
      dispensable: () => [...RESULTS, "response", "channel", ...(isJas ? ["urgent"] : [])],
    },
    wire: {
      ...sharedWire<Sender>(protocol),
      requests: { ...always, ...(isJas && { close }), send: sendRequest, urgent: urgentMessage },
      outputs: { ...channelOutputs, response: responseOutput, ...(!isJas && { resetReport }) },
      traits: serviceTraits,
      idField: "id",
      reasonField: "reason",
    },
    generation: {
      families: (profile) => senderFamilies(protocol, profile, opening, reopen),
      classes: senderClasses,
      admits: ({ state, vars }, input, profile) => {
        if (input.type === "urgent") return state !== "ENABLED" && hasUrgent(profile);
        if (input.type !== "send") return true;
        const hasRoom =
          unconfirmed(vars).length < (profile.limits.maxPendingSdus ?? Number.POSITIVE_INFINITY);
        return state !== "ENABLED" && hasRoom && lengthOf(input.data) <= (vars.channel.maxSduLength ?? 0);
      },
      features,
      identifiers: [
        [
          IDLE,
          when((at) => at.timers.length === 0, ...reopen, "send one segment"),
          ...runOut,
          ...reopen,
          "send one segment",
          ...runOut,
        ],
        byTraffic,
        [
          when((at) => outstandingData(at.vars).length > 1, "Data Ack newest"),
          "close",
          "ACK 0",
          IDLE,
          ...opening,
          "send one segment",
        ],
      ],
      scopes: (level) => scopesFor(side, level),
      walkPrologues: [opening, opening, opening, []],
      exemption: (place, profile) =>
        place.event === cells.urgent && !hasUrgent(profile)
          ? { status: "notApplicable", reason: "JAS has no urgent packets (A.5.1)" }
          : ruledOut(profile, place, [
              ["maxRetries", 0, cells.retry],
              ["window", 1, cells.early],
            ]),
    },
    vocabulary: { ...senderVocabulary, checks: packetChecks() },
    judging: {
      unjudged: ({ state, vars }, { input }) => unjudgedPacket("tx", state, vars.channel, input),
      timers: [CONTROL],
      noteChoice: isJas
        ? (input, observed, { channelExtension, maxDataLength }) =>
            noteCuts(
              input,
              observed,
              channelExtension === undefined ? 0 : STANDARD_HEADER,
              Number(maxDataLength),
            )
        : undefined,
    },
    recording: txRecording(protocol),
  });
}

export const grddpTx = senderSuite("grddp", grddpTxTable as unknown as Table<Sender>, {
  urgent: "E3",
  retry: "E11",
  early: "E9 E12",
});
export const jrddpTx = senderSuite("jrddp", jrddpTxTable, { urgent: "E4", retry: "E11 E13", early: "E10" });
