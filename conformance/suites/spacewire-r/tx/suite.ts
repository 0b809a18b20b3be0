import { lengthOf } from "../../../../machines/octets/hex.js";
import { outstandingData, unconfirmed, windowStart } from "../../../../machines/reliable/send-window.js";
import { HEARTBEAT_TIMER } from "../../../../machines/spacewire-r/channel.js";
import { spwrTxTable } from "../../../../machines/spacewire-r/tx/table.js";
import { CONTROL, type SpwrTx } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import type { Script } from "../../contract/generation.js";
import { noteCuts } from "../../reliable/cuts.js";
import { isFixed, ruledOut } from "../../reliable/exemptions.js";
import type { Side } from "../../reliable/scopes.js";
import { inFlight, senderFeatures, sendMore } from "../../reliable/sending.js";
import {
  channelOutputs,
  channelRequests,
  responseOutput,
  senderWords,
  sendRequest,
  serviceTraits,
} from "../../reliable/wire.js";
import { clamp, onlyIf } from "../../scripts.js";
import { defineSuite } from "../../suite.js";
import { DEADLINE, IDLE, NEARLY } from "../../waits.js";
import { commonFeatures, standard } from "../common.js";
import { controlTimerMs, parameters, settle } from "../parameters.js";
import { txRecording } from "../recording.js";
import { scopesFor } from "../scopes.js";
import { fieldsAt, lane } from "../wire.js";
import { classes } from "./classes.js";
import { abstraction, families, opening, reopen } from "./families.js";
import { requirements } from "./requirements.js";
import { unjudged } from "./unjudged.js";
import { vocabulary } from "./vocabulary.js";

type At = Snapshot<SpwrTx>;
const when = onlyIf<SpwrTx>;

function window({ vars }: At): number[] {
  const credit = (vars.masn - vars.lastSent) & 0xff;
  return [
    ...senderFeatures(vars),
    !vars.channel.flowControl ? 2 : credit > vars.window ? 0 : clamp(credit, 2),
  ];
}

function features(at: At): number[] {
  return [
    ...window(at),
    ...commonFeatures(at, at.vars.channel.txHeartbeatMs),
    Number(at.vars.closePending),
    Number(at.vars.lastSent > 0),
  ];
}

const acknowledgeAll = { repeat: ["Data Ack oldest"], most: 5 };
const byTraffic: Script<SpwrTx> = [
  "send two segments",
  ...reopen,
  when((at) => at.vars.lastSent === 0, "send two segments"),
  acknowledgeAll,
];
const untilLimit = {
  repeat: [DEADLINE],
  most: 300,
  while: ({ vars }: At) => vars.outstanding.every(({ retries }) => retries + 1 < vars.maxRetries),
};

const overfill = {
  repeat: ["send many segments", "send two segments", "send one segment"],
  most: 130,
  while: ({ vars }: At) => vars.queue.length === 0,
};

const side: Side<SpwrTx> = {
  opening,
  advanceTo: (start) => sendMore<SpwrTx>((vars) => (start - windowStart(vars)) & 0xff, "Data Ack oldest"),
  fill: sendMore<SpwrTx>((vars) => vars.window - inFlight(vars) - 1),
  nearLimit: [
    ["open", untilLimit],
    [...opening, "send one segment", untilLimit],
    [...opening, untilLimit],
    [...opening, "close", untilLimit],
  ],
  window,
  all: features,
  byTraffic,
};

export const spwrTx = defineSuite<SpwrTx>({
  table: spwrTxTable,
  claims: {
    standard,
    requirements,
    parameters: { ...parameters, controlTimerMs },
    settle,
    readings: {
      masnInStaleAck: {
        values: ["ignored", "recorded"],
        clause: "4.4.4.5, 4.4.4.6",
        meanings: {
          ignored: "The MASN in a Data Ack for no outstanding packet is ignored.",
          recorded: "The MASN in a Data Ack for no outstanding packet is recorded.",
        },
        applies: (profile) => !isFixed(profile, "flowControl", false),
        probes: ["Data Ack repeated", "Data Ack unsent"].map((ack) => ({
          parameters: { flowControl: true },
          script: ["open", "Control Ack, no credit", "send one segment", ack],
        })),
      },
      sendingLimit: {
        values: ["window", "masn"],
        clause: "4.4.4.3, 4.4.4.6",
        meanings: {
          window: "With flow control, a Data Packet goes only if it is within both the window and the MASN.",
          masn: "With flow control, a Data Packet goes if it is within the MASN, even beyond the window.",
        },
        applies: (profile) => !isFixed(profile, "flowControl", false),
        probes: [
          {
            parameters: { flowControl: true, window: 1, maxSduLength: 2000 },
            script: [...opening, overfill, "Flow Control, one credit"],
          },
        ],
      },
    },
    optional: ["prefix", "secondaryHeader", "controlTimer", "blockingSend", "keptSdus"],
    alternatives: [{ with: ["keptSdus"] }],
    implied: { blockingSend: ["accept"] },
    omissible: [...senderWords, "credit"],
    dispensable: () => ["credit"],
    options: (profile) => ({ keepsUnsentSdus: profile.with.includes("keptSdus") }),
  },
  wire: {
    requests: { ...channelRequests, send: sendRequest },
    outputs: { ...channelOutputs, response: responseOutput },
    fields: fieldsAt("tx"),
    linkField: "packet",
    lane,
    traits: serviceTraits,
    idField: "id",
    reasonField: "reason",
  },
  generation: {
    families,
    abstraction,
    classes,
    admits: ({ vars }, input, { limits }) =>
      input.type !== "send" ||
      limits.maxPendingSdus === undefined ||
      unconfirmed(vars).length < limits.maxPendingSdus,
    features,
    identifiers: [
      [
        IDLE,
        when((at) => at.timers.length === 0, ...reopen, "send one segment"),
        NEARLY,
        DEADLINE,
        NEARLY,
        { repeat: [DEADLINE], most: 4 },
      ],
      byTraffic,
      [
        when((at) => outstandingData(at.vars).length > 1, "Data Ack newest"),
        "Heartbeat Ack",
        "Flow Control",
        "close",
        "Control Ack",
        IDLE,
        "open",
        "Control Ack",
        "send one segment",
      ],
    ],
    scopes: (level) => scopesFor(side, level),
    walkPrologues: [opening, opening, opening, []],
    exemption: (place, profile) =>
      ruledOut(profile, place, [
        ["flowControl", false, "E13"],
        ["rxHeartbeatMs", 0, "E14"],
        ["txHeartbeatMs", 0, "E15 E16 E21 E22 E23"],
        ["maxRetries", 0, "E17 E19 E21"],
        ["window", 1, "E11"],
      ]),
  },
  vocabulary,
  judging: {
    timers: [HEARTBEAT_TIMER, CONTROL],
    unjudged,
    noteChoice: (input, observed, { secondaryHeader = "", maxDataLength }) =>
      noteCuts(input, observed, lengthOf(String(secondaryHeader)), Number(maxDataLength)),
  },
  recording: txRecording,
});
