import { octetAt } from "../../../../machines/octets/hex.js";
import type { ChannelState } from "../../../../machines/reliable/vocabulary.js";
import type { End } from "../../../../machines/spacewire-r/channel.js";
import type { TepVariables } from "../../../../machines/spacewire-r/common.js";
import { PACKET_TYPES, type PacketType } from "../../../../machines/spacewire-r/packet.js";
import type { Message, Types } from "../../../../machines/table/table.js";
import type { Profile } from "../../../profile/profile.js";
import type { Circumstance, Need } from "../../contract/requirements.js";
import { packetChecks } from "../../reliable/vocabulary.js";
import { allOf } from "../../requirements.js";
import { allows, NO_FLOW_CONTROL, noHeartbeat, peerOf, provided, uses } from "./options.js";

/** What the two TEPs have in common, which is all that a shared need may look at. */
export type Tep = Types & { vars: TepVariables };
type Needed = Need<Tep>;

export const BINDS_PEER = "It binds the other TEP; what this one does with the packet has rows of its own";
export const BINDS_PROJECT = "It binds the project's choice of parameters";
export const ONE_CHANNEL = "An adapter serves one Transport Channel";
export const BY_THE_PROJECT =
  "The project defines the procedure; a fixed Secondary Header is checked under 4.2.4.2";

/** The cell is not followed. A missing notification alone does not show that: the state may have changed. */
export const WRONG_COURSE =
  /^state |^unexpected channel|change the state|goes to|acts as in|(ignores|takes) the input|decides as if/;
export const GOES_ON = new RegExp(`${WRONG_COURSE.source}|^unexpected packet`);
export const MISTIMED = /timer/;
const NOTHING = /^$/;

/** Steps without which a row is not shown, but in which a fault breaks another. */
export function shownBy<T extends Types>(need: Need<T>): Need<T> {
  return { ...need, shows: NOTHING };
}

export function inState(state: ChannelState, events: string): string {
  return events.replace(/E\d+/g, (event) => `${state}/${event}`);
}

const NAMES: Record<PacketType, string> = {
  data: "Data Packet",
  dataAck: "Data Ack",
  open: "Open Command",
  close: "Close Command",
  heartbeat: "Heartbeat Packet",
  heartbeatAck: "Heartbeat Ack",
  flowControl: "Flow Control Packet or its Ack",
  controlAck: "Control Ack",
};

export function octetsOf(message: Message): string {
  return (message as { packet?: string }).packet ?? "";
}

// These read one octet, since decoding a packet in every step would be slow.
export const controlOf = (message: Message): number => octetAt(octetsOf(message), 2);
export const sequenceOf = (message: Message): number => octetAt(octetsOf(message), 7);
const typeOf = (message: Message): PacketType | undefined => PACKET_TYPES[controlOf(message) & 7];

export function arriving(type: PacketType): Circumstance<Tep> {
  return { name: `the packet is marked as ${NAMES[type]}`, holds: ({ raw }) => typeOf(raw) === type };
}

/** Among packets of several types, a stray one would be taken for a missing one with wrong fields. */
export function sending(type: PacketType): Circumstance<Tep> {
  return {
    name: `its type is ${NAMES[type]}`,
    holds: ({ step }) => step.outputs.every((output) => output.type !== "packet" || typeOf(output) === type),
  };
}

export const withFlowControl: Circumstance<Tep> = {
  name: "flow control is used",
  holds: ({ step }) => step.vars.channel.flowControl,
};
export const withoutFlowControl: Circumstance<Tep> = {
  name: "flow control is not used",
  holds: ({ step }) => !step.vars.channel.flowControl,
};

export function heartbeatOf(end: End, isUsed: boolean): Circumstance<Tep> {
  const [name] = noHeartbeat(end);
  return {
    name: `${end === "tx" ? "Transmit" : "Receive"} Heartbeat is ${isUsed ? "used" : "not used"}`,
    holds: ({ step }) => (step.vars.channel[name] !== 0) === isUsed,
  };
}

export function windowOf(size: number): Circumstance<Tep> {
  return { name: `k is ${size}`, holds: ({ step }) => step.vars.channel.window === size };
}

export const SENDING_DATA = inState("OPEN", "E3 E10 E11 E13");
export const ACKING_DATA = inState("OPEN", "E10 E11 E12 E13");

/** For each type of packet that a TEP sends, the cells that first send it. */
const FIRST_SENT: Record<End, Partial<Record<PacketType, string>>> = {
  tx: {
    data: SENDING_DATA,
    open: "CLOSED/E1",
    close: "OPEN/E2 ENABLED/E8",
    heartbeat: "E23",
    heartbeatAck: "OPEN/E14",
    flowControl: "OPEN/E13",
  },
  rx: {
    dataAck: ACKING_DATA,
    controlAck: "ENABLED/E5 OPEN/E5 OPEN/E8 CLOSING/E8",
    heartbeat: "E26",
    heartbeatAck: "OPEN/E16",
    flowControl: "E19 E21",
  },
};

export function typesSent(end: End, profile: Profile): PacketType[] {
  const isUsed: Partial<Record<PacketType, boolean>> = {
    heartbeat: uses(profile, noHeartbeat(end)),
    heartbeatAck: uses(profile, noHeartbeat(peerOf(end))),
    flowControl: uses(profile, NO_FLOW_CONTROL),
  };
  return PACKET_TYPES.filter((type) => FIRST_SENT[end][type] && (isUsed[type] ?? true));
}

/** These fields of every packet that is sent. */
export function inPacket(fields: string, when?: Circumstance<Tep>): Needed {
  return { output: "packet", fields, when };
}

/** These fields of the packets of one type. */
export function inSent(end: End, type: PacketType, fields: string, when?: Circumstance<Tep>): Needed {
  return {
    ...inPacket(fields, when ? allOf(sending(type), when) : sending(type)),
    cells: FIRST_SENT[end][type],
  };
}

export function isSent(end: End, type: PacketType, cells = FIRST_SENT[end][type]): Needed {
  return { cells, shows: new RegExp(`^missing packet ${type} `) };
}

export function numberedPast255(end: End): Needed {
  if (end === "rx")
    return {
      ...inPacket("sequence", {
        name: "Data Packet 0 follows 255",
        holds: ({ raw }) => sequenceOf(raw) === 0,
      }),
      cells: "OPEN/E10",
    };
  return inSent(end, "data", "sequence", {
    name: "its Sequence Number has wrapped to 0",
    holds: ({ step }) => step.outputs.some((output) => output.type === "packet" && sequenceOf(output) === 0),
  });
}

export const notifications: Needed[] = ["ENABLED", "OPEN", "CLOSING", "CLOSED"].map((state) => ({
  action: `Notify ${state}`,
}));

const INVALID: Record<End, readonly [crc: string, header: string]> = { tx: ["E5", "E6"], rx: ["E3", "E4"] };

/** A need for each check. In CLOSED a valid packet is ignored too, so that state shows nothing. */
function failingChecks(end: End, shows?: RegExp): Needed[] {
  const events = INVALID[end].join(" ");
  const cells = (["ENABLED", "OPEN", "CLOSING"] as const).map((state) => inState(state, events)).join(" ");
  return packetChecks().map(({ name }) => ({ cells, trigger: name, shows }));
}

export function validation(end: End): Needed[] {
  const cells = INVALID[end].join(" ");
  return [{ cells }, { cells, shows: /./ }, ...failingChecks(end)];
}

export function noAckOnError(end: End, type: PacketType, ack: PacketType): Needed[] {
  const shows = new RegExp(`^unexpected packet ${ack} `);
  const damaged = INVALID[end].map((event) => ({ cells: `OPEN/${event}`, when: arriving(type), shows }));
  return [...damaged, ...failingChecks(end, shows)];
}

/** Packets of an option that the channel does not use. */
export function unusedOptions(end: End, profile: Profile): Needed[] {
  const unused = (type: PacketType, when: Circumstance<Tep>): Needed => ({
    cells: `OPEN/${INVALID[end][1]}`,
    when: allOf(arriving(type), when),
    shows: /./,
  });
  const peer = peerOf(end);
  return [
    ...provided(allows(profile, NO_FLOW_CONTROL), unused("flowControl", withoutFlowControl)),
    ...provided(allows(profile, noHeartbeat(peer)), unused("heartbeat", heartbeatOf(peer, false))),
  ];
}

/** Both halves of heartbeat, as far as the profile uses them. */
export function heartbeats(end: End, profile: Profile, ...restarts: readonly Needed[]): Needed[] {
  const [own, answer] = [FIRST_SENT[end].heartbeat, FIRST_SENT[end].heartbeatAck];
  return [
    ...provided<Needed>(
      uses(profile, noHeartbeat(end)),
      { cells: own },
      isSent(end, "heartbeat"),
      { action: "Restart Heartbeat timer" },
      { cells: end === "tx" ? "E17" : "E22", shows: /unexpected packet heartbeat / },
      ...restarts,
    ),
    ...provided<Needed>(
      uses(profile, noHeartbeat(peerOf(end))),
      { cells: answer },
      isSent(end, "heartbeatAck"),
      inSent(end, "heartbeatAck", "sequence"),
      ...noAckOnError(end, "heartbeat", "heartbeatAck"),
    ),
  ];
}
