import { outstandingData, unconfirmed, windowStart } from "../../../../machines/reliable/send-window.js";
import { bodyOf, HEARTBEAT_TIMER, packetOf, validate } from "../../../../machines/spacewire-r/channel.js";
import { spwrTxTable } from "../../../../machines/spacewire-r/tx/table.js";
import { CONTROL, type SpwrTx, type SpwrTxOutput } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Snapshot, Step } from "../../../../machines/table/step.js";
import type { Message } from "../../../../machines/table/table.js";
import type { Script } from "../../contract/generation.js";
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
import { commonFeatures, standard, unjudgedPacket } from "../common.js";
import { parameters, settle } from "../parameters.js";
import { txRecording } from "../recording.js";
import { scopesFor } from "../scopes.js";
import { fieldsAt, lane } from "../wire.js";
import { classes } from "./classes.js";
import { requirements } from "./requirements.js";
import { vocabulary } from "./vocabulary.js";

type At = Snapshot<SpwrTx>;
const when = onlyIf<SpwrTx>;
const OTHER_CUT = "the SDU was cut into segments in another legal way";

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

const opening = ["open", "Control Ack"];
const reopen = [
  when((at) => at.state === "CLOSING", "Control Ack"),
  when((at) => at.state === "CLOSED", "open"),
  when((at) => at.state === "ENABLED", "Control Ack"),
];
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

/** A first wrong Data Packet that holds less than planned, but rightly numbered and flagged. */
function isAnotherCut(step: Step<SpwrTx>, observed: readonly Message[]): boolean {
  const { channel } = step.vars;
  const dataIn = (outputs: readonly Message[]): string[] =>
    (outputs as SpwrTxOutput[]).flatMap((output) =>
      output.type === "packet" && validate("tx", channel, output.packet) === "data"
        ? output.packet.toLowerCase()
        : [],
    );
  const [planned, seen] = [dataIn(step.outputs), dataIn(observed)];
  const at = planned.findIndex((packet, index) => packet !== seen[index]);
  if (!planned[at] || !seen[at]) return false;
  const [want, got] = [packetOf(planned[at]), packetOf(seen[at])];
  const [whole, part] = [bodyOf(channel, want), bodyOf(channel, got)];
  return (
    !(want.first && want.last) &&
    got.sequence === want.sequence &&
    got.first === want.first &&
    !got.last &&
    part !== "" &&
    part !== whole &&
    whole.startsWith(part)
  );
}

export const spwrTx = defineSuite<SpwrTx>({
  table: spwrTxTable,
  claims: {
    standard,
    requirements,
    parameters,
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
    },
    optional: ["prefix", "secondaryHeader"],
    omissible: [...senderWords, "credit"],
    dispensable: () => ["credit"],
    options: () => ({}),
  },
  wire: {
    requests: { ...channelRequests, send: sendRequest },
    outputs: { ...channelOutputs, response: responseOutput },
    fields: fieldsAt("tx"),
    lane,
    traits: serviceTraits,
    idField: "id",
    reasonField: "reason",
  },
  generation: {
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
    unjudged: ({ state, vars }, { input }) => {
      if (input.type === "send" && input.data === "") return "an empty SDU";
      if (
        input.type === "packet" &&
        state === "OPEN" &&
        vars.channel.flowControl &&
        validate("rx", vars.channel, input.packet) === "controlAck"
      ) {
        if (Number.parseInt(bodyOf(vars.channel, packetOf(input.packet)), 16) !== vars.masn)
          return "the MASN in a repeated Control Ack";
      }
      return unjudgedPacket("rx", vars.channel, input);
    },
    tolerates: (step, observed) => (isAnotherCut(step, observed) ? OTHER_CUT : undefined),
    inconclusive: [OTHER_CUT],
  },
  recording: txRecording,
});
