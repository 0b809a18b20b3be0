import { z } from "zod";
import { outstandingUnder } from "../../../../machines/reliable/retransmission.js";
import { HEARTBEAT_TIMER } from "../../../../machines/spacewire-r/channel.js";
import { spwrRxTable } from "../../../../machines/spacewire-r/rx/table.js";
import { CLOSE_TIMER, FLOW_CONTROL, type SpwrRx } from "../../../../machines/spacewire-r/rx/variables.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import { whole } from "../../../base/schema.js";
import type { Reading } from "../../contract/claims.js";
import type { Script } from "../../contract/generation.js";
import { maskWithout } from "../../fields.js";
import { isFixed, ruledOut } from "../../reliable/exemptions.js";
import { receiverFeatures } from "../../reliable/receiving.js";
import type { Side } from "../../reliable/scopes.js";
import { channelOutputs, channelRequests, deliverOutput } from "../../reliable/wire.js";
import { clamp, onlyIf } from "../../scripts.js";
import { defineSuite } from "../../suite.js";
import { DEADLINE, IDLE, NEARLY, PARTWAY, timerPhase } from "../../waits.js";
import { commonFeatures, standard, unjudgedPacket } from "../common.js";
import { parameters, settle } from "../parameters.js";
import { rxRecording } from "../recording.js";
import { scopesFor } from "../scopes.js";
import { fieldsAt, lane } from "../wire.js";
import { classes } from "./classes.js";
import { abstraction, families, opening, reopen } from "./families.js";
import { requirements } from "./requirements.js";
import { vocabulary } from "./vocabulary.js";

type At = Snapshot<SpwrRx>;
const when = onlyIf<SpwrRx>;

function window({ vars }: At): number[] {
  return [
    ...receiverFeatures(vars),
    vars.channel.flowControl && vars.room < vars.window ? clamp(vars.room, 2) : 3,
  ];
}

function features(at: At): number[] {
  const { vars } = at;
  const masn = (vars.expected - 1 + Math.min(vars.room, vars.window)) & 0xff;
  const flow = !outstandingUnder(vars, FLOW_CONTROL)
    ? 0
    : vars.flowMasn?.[0] === masn
      ? 1
      : vars.announced === masn
        ? 2
        : 3;
  return [
    ...window(at),
    ...commonFeatures(at, vars.channel.rxHeartbeatMs),
    flow,
    ["none", "discarded", "accepted"].indexOf(vars.dataSoFar),
    at.state === "CLOSING"
      ? timerPhase(at, CLOSE_TIMER, vars.channel.closeTimerMs)
      : Number(vars.lastSequence > 0) + 2 * Number(vars.unread.length > 0),
  ];
}

const grant = when(({ vars }) => vars.room < 1, "one credit");
const byTraffic: Script<SpwrRx> = [
  when((at) => at.state !== "OPEN", "Data expected"),
  ...reopen,
  "one credit",
  "Flow Control Ack",
  "Data expected",
  grant,
  "Data expected",
  "Data expected",
  "read",
];
const untilLimit = {
  repeat: [DEADLINE],
  most: 300,
  while: ({ vars }: At) => vars.outstanding.every(({ retries }) => retries + 1 < vars.maxRetries),
};

const useUpRoom = { repeat: ["Data expected"], most: 1000, while: ({ vars }: At) => vars.room > 0 };

const side: Side<SpwrRx> = {
  opening,
  advanceTo: (start) => [
    { repeat: [grant, "Data expected"], most: 256, while: ({ vars }) => vars.expected !== start },
  ],
  fill: [
    {
      repeat: ["Data to fill the window"],
      most: 128,
      while: ({ vars }) => vars.received.length + 2 < vars.window,
    },
  ],
  nearLimit: [
    [...opening, "Data expected", "one credit", untilLimit],
    [...opening, untilLimit],
    [...opening, DEADLINE, PARTWAY, "Data expected", "one credit", "Data expected", DEADLINE],
  ],
  window,
  all: features,
  byTraffic,
};

function badControl(state: "ENABLED" | "CLOSING", command: "Open" | "Close"): Reading<SpwrRx> {
  const prologue: Script<SpwrRx> = state === "ENABLED" ? ["open"] : [...opening, "Close"];
  const packet = `In ${state}, ${command === "Open" ? "an Open" : "a Close"} Command numbered other than 0`;
  return {
    values: ["close", "ignore"],
    clause: state === "ENABLED" ? "4.5.2.3" : "4.5.2.5",
    meanings: { close: `${packet} closes the channel.`, ignore: `${packet} is ignored.` },
    probes: [{ script: [...prologue, `${command} numbered 5`] }],
  };
}

export const spwrRx = defineSuite<SpwrRx>({
  table: spwrRxTable,
  claims: {
    standard,
    requirements,
    parameters,
    settle,
    readings: {
      lowestMasn: {
        values: ["belowWindow", "windowStart"],
        clause: "4.5.3.5",
        meanings: {
          belowWindow: "A receiver without room gives a MASN of n − 1, which stops the sender.",
          windowStart: "The MASN is never below the start of the window, so one Data Packet can always come.",
        },
        applies: (profile) => !isFixed(profile, "flowControl", false) && !profile.without.includes("credit"),
        probes: [{ parameters: { flowControl: true, credit: 0 }, script: [...opening, useUpRoom] }],
      },
      flowRetransmission: {
        values: ["original", "current"],
        clause: "4.5.3.7",
        meanings: {
          original: "A Flow Control Packet is retransmitted with the MASN that it first carried.",
          current: "A Flow Control Packet is retransmitted with the current MASN.",
        },
        applies: (profile) =>
          !isFixed(profile, "flowControl", false) &&
          profile.clock !== "none" &&
          !profile.without.includes("credit"),
        probes: [
          {
            parameters: { flowControl: true, credit: 0 },
            script: [...opening, "one credit", "one credit", "one credit", DEADLINE],
          },
        ],
      },
      closeInEnabled: {
        values: ["ignore", "close", "closeWithoutAck"],
        clause: "4.5.2.3, 4.2.1.2b",
        meanings: {
          ignore: "A Close Command that arrives in ENABLED is ignored.",
          close: "A Close Command that arrives in ENABLED is acknowledged, and leads to CLOSING.",
          closeWithoutAck:
            "A Close Command that arrives in ENABLED leads to CLOSING, and is not acknowledged.",
        },
        probes: [{ script: ["open", "Close"] }],
      },
      badOpenInEnabled: badControl("ENABLED", "Open"),
      badCloseInEnabled: badControl("ENABLED", "Close"),
      badOpenInClosing: badControl("CLOSING", "Open"),
      badCloseInClosing: badControl("CLOSING", "Close"),
    },
    optional: ["prefix", "secondaryHeader", "read"],
    omissible: [],
    // Table 3-1 gives Close to the sender alone, and no primitive grants room.
    dispensable: () => ["close", "credit"],
    alternatives: [{ without: ["credit"] }],
    options: (profile) => ({
      ownMasn: profile.without.includes("credit"),
      readsWhenTold: profile.with.includes("read"),
    }),
  },
  wire: {
    requests: { ...channelRequests, credit: z.object({ packets: whole }), read: z.object({}) },
    outputs: { ...channelOutputs, deliver: deliverOutput },
    fields: fieldsAt("rx"),
    forms: (given, free, { flowControl }) => {
      const packet = String(given.packet);
      // The MASN stands just before the CRC, which changes with it.
      return [
        free.includes("masn") && flowControl
          ? { fields: given, masks: { packet: maskWithout(packet, packet.length / 2 - 3, 3) } }
          : { fields: given },
      ];
    },
    linkField: "packet",
    lane,
  },
  generation: {
    families,
    abstraction,
    classes,
    admits: ({ state, vars }, { type }, profile) => {
      if (type === "read") return profile.with.includes("read");
      // The standard does not say whether SDUs that were never read outlast their connection.
      if (type === "open") return state !== "CLOSED" || vars.unread.length === 0;
      return type !== "credit" || (state === "OPEN" && vars.channel.flowControl);
    },
    features,
    identifiers: [
      [IDLE, NEARLY, DEADLINE, NEARLY, { repeat: [DEADLINE], most: 4 }, "read"],
      byTraffic,
      [
        "Open",
        "Heartbeat Ack",
        "Flow Control Ack",
        "Close",
        when((at) => at.state === "CLOSING", DEADLINE),
        IDLE,
        "read",
        ...opening,
        "Open",
        "Data next",
        "Data expected",
        "read",
      ],
    ],
    scopes: (level) => scopesFor(side, level),
    walkPrologues: [opening, opening, opening, []],
    avoidable: ({ event }, { without }) =>
      without.includes("credit") && ["E19", "E22", "E23"].includes(event)
        ? "the receiver manages its own room, and sent no Flow Control Packet that led there"
        : undefined,
    exemption: (place, profile) =>
      ruledOut(profile, place, [
        ["flowControl", false, "E15 E19 E20 E21 E22 E23"],
        ["flowControl", true, "E14"],
        ["txHeartbeatMs", 0, "E16"],
        ["rxHeartbeatMs", 0, "E17 E18 E24 E25 E26"],
        ["maxRetries", 0, "E22 E24"],
        ["window", 1, "E11 E12"],
      ]) ??
      (place.event === "E14" && isFixed(profile, "window", 128)
        ? { status: "unreachable", reason: "the two ranges hold every number" }
        : undefined),
  },
  vocabulary,
  judging: {
    nearestEvents: { read: "E10" },
    timers: [HEARTBEAT_TIMER, CLOSE_TIMER],
    unjudged: ({ vars }, { input }) => unjudgedPacket("tx", vars.channel, input),
  },
  recording: rxRecording,
});
