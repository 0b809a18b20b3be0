import { hexOf } from "../../../../machines/octets/hex.js";
import { windowStart } from "../../../../machines/reliable/send-window.js";
import { octetsFrom } from "../../../../machines/spacewire-r/channel.js";
import type { SpwrTx } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import { dataForExtremeChecks } from "../../check-values.js";
import type { Abstraction } from "../../contract/abstraction.js";
import type { Families } from "../../contract/families.js";
import type { Script } from "../../contract/generation.js";
import { ROOMY, rawAckNumber, senderWidths } from "../../reliable/families.js";
import { inFlight } from "../../reliable/sending.js";
import { onlyIf, times } from "../../scripts.js";
import { DEADLINE, expiriesPast, IDLE, rawWait } from "../../waits.js";
import { EVERY_OPTION, formatWith, rawPacket, rawTimer } from "../format.js";
import { WITH_FEATURES } from "../parameters.js";

type At = Snapshot<SpwrTx>;
const when = onlyIf<SpwrTx>;

export const opening = ["open", "Control Ack"];
export const reopen = [
  when((at) => at.state === "CLOSING", "Control Ack"),
  when((at) => at.state === "CLOSED", "open"),
  when((at) => at.state === "ENABLED", "Control Ack"),
];
const recover: Script<SpwrTx> = [
  when((at) => at.vars.closePending, "Control Ack"),
  ...reopen,
  { repeat: ["Data Ack oldest"], most: 8 },
  when(({ vars }) => vars.outstanding.length > 0, "Heartbeat Ack"),
  when(({ vars }) => vars.masn === vars.lastSent, "Flow Control"),
];
const acknowledged = [DEADLINE, times<SpwrTx>(3, "Data Ack oldest")];

const raw: Families<SpwrTx>["raw"] = ({ state, vars }, random, id) => {
  const { channel } = vars;
  const masn = random.oneIn(3)
    ? windowStart(vars) - 1 + random.below(vars.window + 1)
    : windowStart(vars) + vars.window - 1;
  const packet = (type: "controlAck" | "dataAck" | "flowControl", sequence: number): SpwrTx["input"] => ({
    type: "packet",
    packet: octetsFrom("rx", channel, type, sequence, channel.flowControl ? hexOf(masn) : ""),
  });
  if (state !== "OPEN" && !random.oneIn(3))
    return state === "CLOSED" ? { type: "open" } : packet("controlAck", 0);
  const kind = random.of([
    "send",
    "send",
    "send",
    "ack",
    "ack",
    "ack",
    "flow",
    "other",
    "wait",
    "wait",
    "directive",
  ]);
  if (kind === "send")
    return { type: "send", id, data: random.octets(random.between(1, 3 * Math.min(vars.maxDataLength, 50))) };
  if (kind === "ack") return packet("dataAck", rawAckNumber(vars, random));
  if (kind === "flow") return packet("flowControl", random.near(vars.lastSent));
  if (kind === "other") return { type: "packet", packet: rawPacket("rx", channel, random) };
  return kind === "wait"
    ? rawWait(random, rawTimer(channel, random))
    : { type: random.of(["open", "close"]) };
};

function lookalikes({ vars: { channel, lastSent } }: At): string[] {
  return dataForExtremeChecks(2, (data) => octetsFrom("tx", channel, "data", (lastSent + 1) & 0xff, data));
}

export function families(): Families<SpwrTx> {
  const sent = [...opening, "send two segments"];
  const all = { parameters: EVERY_OPTION };
  return {
    parameters: [{ ...WITH_FEATURES, maxRetries: 1 }, EVERY_OPTION],
    recover,
    work: ["send two segments", ...acknowledged, "Heartbeat"],
    widths: [
      ...senderWidths<SpwrTx>(opening, true),
      {
        parameter: "maxRetries",
        most: 257,
        beside: () => ({ txHeartbeatMs: 400_000 }),
        script: (limit) => [...opening, DEADLINE, ...expiriesPast<SpwrTx>(limit, "standard")],
      },
      { parameter: "credit", most: 0, script: () => [] },
    ],
    data: { parameters: ROOMY, carriers: [{ label: "send one segment", after: acknowledged }], lookalikes },
    arrivals: ["packet"],
    format: formatWith<SpwrTx>([
      { script: ["open"], label: "Control Ack" },
      { script: sent, label: "Data Ack oldest" },
      { ...all, script: sent, label: "Data Ack oldest" },
      { ...all, script: sent, label: "Flow Control" },
      { ...all, script: opening, label: "Heartbeat" },
      { ...all, script: [...opening, DEADLINE], label: "Heartbeat Ack" },
    ]),
    raw,
  };
}

export const abstraction: Abstraction<SpwrTx> = {
  parameters: { window: 2, maxRetries: 1, flowControl: false, txHeartbeatMs: 0, rxHeartbeatMs: 0 },
  classes: {
    "the Open directive": ["open"],
    "the Close directive": ["close"],
    "an SDU of one segment": ["send one segment"],
    "a Control Ack": ["Control Ack"],
    "the Ack of the oldest Data Packet": ["Data Ack oldest", "Data Ack repeated"],
    "the Ack of the newest": ["Data Ack newest", "Data Ack oldest", "Data Ack repeated"],
    "a repeated Data Ack": ["Data Ack repeated"],
    "an Ack for a number not yet sent": ["Data Ack unsent"],
    "a packet with a wrong CRC": ["Data Ack, second CRC octet"],
    "time for a timer to expire": [DEADLINE, IDLE],
  },
  admits: ({ vars }, name) => name !== "an SDU of one segment" || vars.queue.length === 0,
  state: ({ vars, timers, now }) => [
    vars.outstanding.map(({ timer, sequence, retries, id }) => [
      id ? (vars.lastSent - sequence) & 0xff : timer,
      retries,
    ]),
    inFlight(vars),
    vars.queue.length,
    vars.closePending,
    vars.channel.flowControl && (vars.masn - vars.lastSent) & 0xff,
    timers.map(({ due }) => Math.round((due - now) / vars.transmitTimerMs)).sort(),
  ],
  fields: ["packetType", "result", "state"],
};
