import { lengthOf, slice } from "../../../../machines/octets/hex.js";
import { outstandingUnder } from "../../../../machines/reliable/retransmission.js";
import { bodyOf, HEARTBEAT, octetsFrom, packetOf } from "../../../../machines/spacewire-r/channel.js";
import { FLOW_CONTROL, type SpwrRx } from "../../../../machines/spacewire-r/rx/variables.js";
import type { Snapshot } from "../../../../machines/table/step.js";
import { LARGEST } from "../../../profile/parameters.js";
import type { Abstraction } from "../../contract/abstraction.js";
import type { Families, Width } from "../../contract/families.js";
import type { Script } from "../../contract/generation.js";
import { ROOMY, rawSegment, receiverWidths } from "../../reliable/families.js";
import { onlyIf, times, upTo } from "../../scripts.js";
import { DEADLINE, expiriesPast, IDLE, rawWait } from "../../waits.js";
import { EVERY_OPTION, formatWith, rawPacket, rawTimer } from "../format.js";
import { WITH_FEATURES } from "../parameters.js";

type At = Snapshot<SpwrRx>;
const when = onlyIf<SpwrRx>;

export const opening = ["open", "Open"];
export const reopen = [
  when((at) => at.state === "CLOSING", DEADLINE),
  when((at) => at.state === "CLOSED", "read", "open"),
  when((at) => at.state === "ENABLED", "Open"),
];
const awaits =
  (timer: string) =>
  ({ vars }: At): boolean =>
    outstandingUnder(vars, timer) !== undefined;
const grant = when(({ vars }) => vars.room < vars.window, "credit for a window");
const recover: Script<SpwrRx> = [
  ...reopen,
  {
    repeat: [grant, "Data expected"],
    most: 3,
    while: ({ vars }) => vars.received.length > 0 || vars.data !== undefined,
  },
  when(({ vars }) => vars.room < 2, "credit for a window"),
  { repeat: ["Flow Control Ack"], most: 2, while: awaits(FLOW_CONTROL) },
  when(awaits(HEARTBEAT), "Heartbeat Ack"),
  "read",
];
const useRoom = times<SpwrRx>(20, "Data expected");

const widths: Width<SpwrRx>[] = [
  ...receiverWidths<SpwrRx>(opening, true),
  {
    parameter: "credit",
    beside: () => ({ flowControl: true }),
    script: (room) => [
      ...opening,
      times(room <= 257 ? room + 1 : 20, "Data expected"),
      "one credit",
      "Data expected",
    ],
  },
  {
    beside: () => ({ flowControl: true }),
    script: (pick) => [...opening, { label: "credit as given", pick }, "Flow Control Ack", useRoom],
  },
  {
    most: 0,
    also: [LARGEST],
    beside: (credit) => ({ flowControl: true, credit }),
    script: (pick) => [...opening, times(2, { label: "credit as given", pick }, useRoom)],
  },
  {
    parameter: "maxRetries",
    beside: () => ({ flowControl: true, credit: 0 }),
    script: (limit, level) => [...opening, "one credit", ...expiriesPast<SpwrRx>(limit, level)],
  },
  {
    parameter: "maxRetries",
    most: 257,
    beside: () => ({ rxHeartbeatMs: 400_000 }),
    script: (limit) => [...opening, DEADLINE, ...expiriesPast<SpwrRx>(limit, "standard")],
  },
];

/** The length of a Secondary Header that was not declared is anyone's guess, but it is not 0. */
function partsOf(input: SpwrRx["input"], { vars: { channel } }: At): string[] {
  if (input.type !== "packet") return [];
  const packet = packetOf(input.packet);
  const { payload, hasSecondaryHeader, crcIsGood, lengthIsGood, packetType } = packet;
  if (!crcIsGood || !lengthIsGood || packetType !== "data") return [];
  if (channel.secondaryHeader !== "")
    return [...new Set([bodyOf(channel, packet), slice(payload, lengthOf(channel.secondaryHeader))])];
  return hasSecondaryHeader ? upTo(lengthOf(payload)).map((at) => slice(payload, at + 1)) : [payload];
}

const raw: Families<SpwrRx>["raw"] = ({ state, vars }, random) => {
  const { channel } = vars;
  const packet = (octets: string): SpwrRx["input"] => ({ type: "packet", packet: octets });
  if (state === "CLOSED" && !random.oneIn(3)) return { type: vars.unread.length > 0 ? "read" : "open" };
  if (state === "ENABLED" && !random.oneIn(3)) return packet(octetsFrom("tx", channel, "open", 0));
  const kind = random.of(["data", "data", "data", "data", "credit", "flow", "other", "wait", "directive"]);
  if (kind === "data") {
    const { sequence, data, first, last } = rawSegment(vars, channel.maxDataLength, random);
    return packet(octetsFrom("tx", channel, "data", sequence, data, first, last));
  }
  if (kind === "credit") return { type: "credit", packets: random.between(1, 4) };
  if (kind === "flow")
    return packet(octetsFrom("tx", channel, "flowControl", random.near(vars.lastSequence)));
  if (kind === "other") return packet(rawPacket("tx", channel, random));
  return kind === "wait"
    ? rawWait(random, rawTimer(channel, random))
    : { type: random.of(["open", "close", "read"]) };
};

export function families(): Families<SpwrRx> {
  const all = { parameters: EVERY_OPTION };
  const begun = [...opening, "Data expected, to be continued"];
  return {
    parameters: [{ ...WITH_FEATURES, maxRetries: 1 }, EVERY_OPTION],
    recover,
    work: [grant, "Data next", "Data expected, to be continued", "Data expected", "Heartbeat", "read"],
    widths,
    data: {
      parameters: ROOMY,
      carriers: [
        { before: [grant], label: "Data expected", after: ["read"] },
        { before: [grant], label: "Data expected, to be continued", after: ["Data expected", "read"] },
        { before: [grant], label: "Data next", after: ["Data expected", "read"] },
      ],
    },
    arrivals: ["packet"],
    format: formatWith<SpwrRx>([
      { script: ["open"], label: "Open" },
      { script: opening, label: "Data expected" },
      { parameters: { ...EVERY_OPTION, maxSduLength: 5 }, script: begun, label: "Data expected" },
      { script: opening, label: "Close" },
      { ...all, script: [...opening, "one credit"], label: "Flow Control Ack" },
      { ...all, script: opening, label: "Heartbeat" },
      { ...all, script: [...opening, DEADLINE], label: "Heartbeat Ack" },
    ]),
    delivery: { type: "deliver", field: "data", partsOf },
    raw,
  };
}

export const abstraction: Abstraction<SpwrRx> = {
  parameters: { window: 3, flowControl: false, txHeartbeatMs: 0, rxHeartbeatMs: 0 },
  classes: {
    "the Open directive": ["open"],
    "an Open Command": ["Open"],
    "a Close Command": ["Close"],
    "an Open Command numbered 5": ["Open numbered 5"],
    "a whole SDU numbered n": ["Data expected"],
    "one numbered n + 1": ["Data next"],
    "one numbered n + k − 1": ["Data last of the window"],
    "one numbered n − 1": ["Data previous"],
    "one numbered n + k": ["Data past the window"],
    "a packet with a wrong CRC": ["Data, second CRC octet"],
    "time for a timer to expire": [DEADLINE, IDLE],
  },
  // A repeated Open Command is not judged once the only Data so far was discarded.
  admits: ({ state, vars }, name) =>
    name !== "one numbered n − 1" || state !== "OPEN" || vars.dataSoFar === "accepted",
  state: ({ vars, timers }) => [
    vars.received.map(({ sequence }) => (sequence - vars.expected) & 0xff).sort(),
    vars.dataSoFar,
    vars.channel.flowControl && vars.room,
    timers.length,
  ],
  fields: ["packetType", "state"],
};
