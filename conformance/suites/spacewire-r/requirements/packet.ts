import { lengthOf } from "../../../../machines/octets/hex.js";
import type { End } from "../../../../machines/spacewire-r/channel.js";
import type { PacketType } from "../../../../machines/spacewire-r/packet.js";
import type { SpwrRxVariables } from "../../../../machines/spacewire-r/rx/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Circumstance, Need, Requirement } from "../../contract/requirements.js";
import { onlyWith, shall, untestable } from "../../requirements.js";
import * as n from "./needs.js";
import {
  allows,
  FLOW_CONTROL_ONLY,
  most,
  NO_FLOW_CONTROL,
  noHeartbeat,
  peerOf,
  provided,
  unlessOff,
  uses,
} from "./options.js";

type Tep = n.Tep;
type Row = Requirement<Tep>;

const FLAGS = ["a continuation segment", "a first segment", "a last segment", "a whole SDU"];
const WHOLE = 3;
const LONGEST_FRAMING = 27;

function flagged(flags: number): Circumstance<Tep> {
  return {
    name: `it holds ${FLAGS[flags]}`,
    holds: ({ step }) =>
      step.outputs.some((output) => output.type === "packet" && ((n.controlOf(output) >> 3) & 3) === flags),
  };
}

export const segmentsSent: Need<Tep>[] = FLAGS.map((_, flags) =>
  n.inSent("tx", "data", "flags", flagged(flags)),
);

export const segmentsReceived: Need<Tep>[] = FLAGS.map((name, flags) =>
  n.shownBy<Tep>({
    cells: "OPEN/E10",
    when: { name: `${name} arrives`, holds: ({ raw }) => ((n.controlOf(raw) >> 3) & 3) === flags },
  }),
);

/** An SDU that is too long may hold what an earlier one left, which is no fault of layout. */
const dataRead: Need<Tep> = {
  cells: "OPEN/E10",
  output: "deliver",
  fields: "data",
  when: {
    name: "the SDU is in one packet",
    holds: ({ from }) => {
      const { data, received } = from.vars as SpwrRxVariables;
      return data === undefined && received.length === 0;
    },
  },
  shows: /^field deliver data( too short)?$/,
};

function longPayload(end: End): Need<Tep> {
  const name = "a Payload is longer than 255 octets";
  const isLong = (message: Tep["input"]): boolean => lengthOf(n.octetsOf(message)) > 255 + LONGEST_FRAMING;
  return end === "tx"
    ? n.inSent(end, "data", "length", { name, holds: ({ step }) => step.outputs.some(isLong) })
    : n.shownBy({ cells: "OPEN/E10", when: { name, holds: ({ raw }) => isLong(raw) } });
}

function having(name: "txPrefix" | "rxPrefix" | "secondaryHeader", isPresent: boolean): Circumstance<Tep> {
  return {
    name: `${name} is ${isPresent ? "not empty" : "empty"}`,
    holds: ({ step }) => (step.vars.channel[name] !== "") === isPresent,
  };
}

/** A field out of place moves the end of the Header or spoils its length, as a wrong value alone does not. */
const displaced = (need: Need<Tep>): Need<Tep> => ({ ...need, shows: /^field packet length/ });

export const bitOrder: Row = shall(
  "1.6.6",
  "The most significant bit comes first",
  displaced(
    n.inPacket("channel", {
      name: "the octets of the Channel Number differ",
      holds: ({ step: { vars } }) => vars.channel.channel >> 8 !== (vars.channel.channel & 0xff),
    }),
  ),
);

function kinds(end: End, profile: Profile): Row[] {
  const isTx = end === "tx";
  const hasFlowControl = uses(profile, NO_FLOW_CONTROL);
  const own = (sender: End, clause: string, subject: string, ...needs: Need<Tep>[]): Row =>
    end === sender ? shall(clause, subject, ...needs) : untestable(clause, subject, n.BINDS_PEER);
  const command = (type: PacketType, cells: string): Need<Tep> =>
    isTx ? n.isSent(end, type) : { cells, shows: n.WRONG_COURSE };
  const acks = shall<Tep>(
    "4.2.1.3",
    isTx
      ? "Flow Control and Heartbeat Packets are answered by Acks"
      : "Packets are answered by Acks, with any MASN",
    ...provided(
      !isTx,
      n.isSent(end, "dataAck", "OPEN/E10"),
      n.isSent(end, "controlAck", "ENABLED/E5 OPEN/E8"),
    ),
    ...provided(hasFlowControl && !isTx, ...masnCarried(["dataAck", "controlAck"])),
    ...provided(hasFlowControl && isTx, n.isSent(end, "flowControl")),
    ...provided(uses(profile, noHeartbeat(peerOf(end))), n.isSent(end, "heartbeatAck")),
  );
  return [
    own("tx", "4.2.1.1", "SDUs are sent in Data Packets", n.inSent("tx", "data", "packetType")),
    own(
      "tx",
      "4.2.1.2",
      "Commands are sent in Control Packets",
      n.isSent("tx", "open"),
      n.isSent("tx", "close"),
    ),
    shall("4.2.1.2a", "An Open Command opens the Receive TEP", command("open", "ENABLED/E5")),
    shall("4.2.1.2b", "A Close Command takes the Receive TEP to CLOSING", command("close", "OPEN/E8")),
    ...(isTx ? unlessOff([NO_FLOW_CONTROL, noHeartbeat("rx")], acks) : [acks]),
    ...unlessOff(
      [NO_FLOW_CONTROL],
      own("rx", "4.2.1.4", "Flow Control Packets announce the MASN", n.isSent("rx", "flowControl", "E21")),
    ),
    ...unlessOff(
      [noHeartbeat(end)],
      shall("4.2.1.5", "Heartbeat Packets probe the peer", n.isSent(end, "heartbeat")),
    ),
  ];
}

function masnCarried(types: readonly PacketType[]): Need<Tep>[] {
  return types.map((type) => n.inSent("rx", type, "payloadLength", n.withFlowControl));
}

function header(end: End, profile: Profile): Row[] {
  const types = n.typesSent(end, profile);
  const inEach = (fields: string): Need<Tep>[] => types.map((type) => n.inSent(end, type, fields));
  const prefix = `${end}Prefix` as const;
  const has = (feature: string, name: typeof prefix | "secondaryHeader"): boolean =>
    profile.with.includes(feature) && uses(profile, [name, ""]);
  const mayLackPrefix = !profile.with.includes("prefix") || allows(profile, [prefix, ""]);
  const withPrefix = n.inPacket("prefix", having(prefix, true));
  const highChannel: Circumstance<Tep> = {
    name: "the Channel Number is 256 or more",
    holds: ({ step }) => step.vars.channel.channel > 255,
  };
  const longest = Math.min(most(profile, "maxDataLength"), most(profile, "maxSduLength"));
  return [
    untestable(
      "4.2.2.1",
      "A packet is the cargo of a SpaceWire packet",
      "An adapter exchanges the cargo alone, without path octets or end marker",
    ),
    shall(
      "4.2.2.2",
      "A packet is a Header, a Payload and a Trailer",
      n.inPacket("octets"),
      n.shownBy(n.inPacket("length damage")),
    ),
    shall(
      "4.2.3.1",
      "Order and widths of the Header's fields",
      displaced(n.inPacket("prefix source destination protocolId")),
      ...inEach("channel sequence").map(n.shownBy),
    ),
    shall("4.2.3.2", "The Destination SLA names the peer's node", n.inPacket("destination")),
    shall("4.2.3.3", "The second octet is the Protocol ID", n.inPacket("protocolId")),
    shall(
      "4.2.3.4.1",
      "Order and widths of the sub-fields of Packet Control",
      n.inPacket("version"),
      n.shownBy(n.inPacket("secondaryHeaderFlag flags packetType")),
    ),
    shall("4.2.3.4.2", "The Protocol Version Number is 01", n.inPacket("version")),
    shall(
      "4.2.3.4.3",
      "The Secondary Header Flag says whether there is one",
      n.inPacket("secondaryHeaderFlag"),
      ...provided(
        has("secondaryHeader", "secondaryHeader"),
        n.inPacket("secondaryHeaderFlag", having("secondaryHeader", true)),
      ),
    ),
    shall(
      "4.2.3.4.4",
      "The Sequence Flags mark segments, and are 11 in other packets",
      ...inEach("flags"),
      ...(end === "tx" ? segmentsSent : segmentsReceived),
    ),
    shall("4.2.3.4.5", "The code of each Packet Type", ...inEach("packetType")),
    shall(
      "4.2.3.5",
      "The Payload Length counts the Payload alone",
      n.inPacket("length"),
      ...provided(longest > 255 + LONGEST_FRAMING, longPayload(end)),
    ),
    shall(
      "4.2.3.6",
      "The Channel Number names the channel",
      n.inPacket("channel"),
      ...provided(most(profile, "channel") > 255, n.inPacket("channel", highChannel)),
    ),
    shall(
      "4.2.3.7",
      "The Sequence Number of each type of packet, modulo 256",
      ...inEach("sequence"),
      n.numberedPast255(end),
    ),
    shall(
      "4.2.3.8.1",
      "Order and widths of the sub-fields of Address Control",
      n.inPacket("spare"),
      n.shownBy(n.inPacket("prefix")),
    ),
    shall("4.2.3.8.2", "The spare bits are zero", n.inPacket("spare")),
    shall(
      "4.2.3.8.3",
      "The Prefix Length counts the Prefix, and is 0 without one",
      ...provided(mayLackPrefix, n.inPacket("prefix", having(prefix, false))),
      ...provided(has("prefix", prefix), displaced(withPrefix)),
    ),
    shall(
      "4.2.3.9.1",
      "The Source Address is any Prefix and the sender's SLA",
      n.inPacket("source prefix"),
      ...provided(has("prefix", prefix), withPrefix),
    ),
    ...onlyWith(
      "prefix",
      ...unlessOff(
        [[prefix, ""]],
        shall("4.2.3.9.2", "The Prefix holds the other address octets", withPrefix),
      ),
    ),
    shall("4.2.3.9.3", "The Source Address ends with the SLA", n.inPacket("source")),
  ];
}

function payload(end: End, profile: Profile): Row[] {
  const isTx = end === "tx";
  const bare = (type: PacketType): readonly Need<Tep>[] => {
    if (type === "data" || (type === "flowControl" && !isTx)) return [];
    if (type !== "dataAck" && type !== "controlAck") return [n.inSent(end, type, "data masn")];
    return provided(uses(profile, FLOW_CONTROL_ONLY), n.inSent(end, type, "data masn", n.withoutFlowControl));
  };
  const withoutData = shall<Tep>(
    "4.2.4.1b",
    "Packets without data or MASN hold at most a Secondary Header",
    ...n.typesSent(end, profile).flatMap(bare),
  );
  const masnRead: Need<Tep> = {
    cells: "ENABLED/E7",
    when: n.withFlowControl,
    dependsOn: ["flowControl", "masn"],
    shows: /^missing channel OPEN/,
  };
  const data = isTx ? n.inSent(end, "data", "data", flagged(WHOLE)) : dataRead;
  return [
    shall("4.2.4.1a", "A Data Packet holds any Secondary Header, then the data", data),
    ...(isTx
      ? [withoutData]
      : unlessOff([FLOW_CONTROL_ONLY, noHeartbeat("tx"), noHeartbeat("rx")], withoutData)),
    ...unlessOff(
      [NO_FLOW_CONTROL],
      shall(
        "4.2.4.1c",
        "Acks and Flow Control Packets hold a MASN of one octet",
        ...(isTx
          ? [masnRead, n.shownBy<Tep>({ cells: "OPEN/E10 OPEN/E13" })]
          : masnCarried(["dataAck", "controlAck", "flowControl"])),
      ),
    ),
    ...onlyWith(
      "secondaryHeader",
      ...unlessOff(
        [["secondaryHeader", ""]],
        shall(
          "4.2.4.2",
          "The Secondary Header begins the Payload",
          n.inPacket("secondaryHeader", having("secondaryHeader", true)),
        ),
      ),
    ),
    shall(
      "4.2.4.3",
      "The Application Data is an SDU or a segment of one",
      isTx ? n.inSent(end, "data", "data") : data,
    ),
    shall("4.2.5", "The Trailer is the CCITT CRC of all before it", n.inPacket("damage")),
  ];
}

/** 4.2, which binds both TEPs. */
export function packetRows(end: End, profile: Profile): Row[] {
  return [...kinds(end, profile), ...header(end, profile), ...payload(end, profile)];
}
