import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Profile } from "../../../profile/profile.js";
import type { Need, Requirement } from "../../contract/requirements.js";
import { dutyOf, onlyWith, prescribed, shall, unlessProfile, untestable } from "../../requirements.js";
import { hasUrgent } from "../common.js";
import {
  BOTH_ENDS,
  channelWith,
  configured,
  inPacket,
  justInitialised,
  type Needs,
  NO_LINK,
  ONE_CHANNEL,
  type Role,
  type Tep,
  WRONG_STATE,
} from "./needs.js";

/** What only one TEP needs for a row that binds both. */
interface Own {
  /** The parameter that holds the Prefix of the packets that it sends. */
  readonly prefix: "txPrefix" | "rxPrefix";
  readonly errors?: Needs;
  readonly urgent: Needs;
  readonly fragments: Needs;
  readonly flags: Needs;
  readonly parameters: Needs;
  readonly states: Needs;
  /** The cells of CLOSED in which a TEP in another state would answer. */
  readonly closed: string;
  /** The cells whose packet has an Augmented Secondary Header. */
  readonly augmented: string;
  /** Cells whose packets, each of another kind, have a Standard one. */
  readonly standard: readonly string[];
  readonly negotiation: Needs;
}

export const STATES = "ENABLED OPEN CLOSING";

export function sendsUrgent(profile: Profile): boolean {
  return hasUrgent(profile) && !profile.without.includes("urgent");
}

export function ifUrgent<T extends Tep>(...rows: readonly Requirement<T>[]): Requirement<T>[] {
  const reason = (profile: Profile): string | undefined =>
    hasUrgent(profile) ? undefined : "JAS has no urgent packets (A.5.1)";
  return unlessProfile(reason, ...dutyOf("urgent", ...rows));
}

/** The Secondary Header is where data should be, or the other way round. */
const displacedHeader: Need<Tep> = { ...inPacket("secondaryHeader"), shows: /^field packet data/ };
const highChannel = channelWith("the Channel Number is 256 or more", ({ channel }) => channel >= 256);
const unevenExtension = channelWith(
  "the octets of the Channel Number Extension differ",
  ({ channelExtension = 0 }) => channelExtension >> 8 !== (channelExtension & 0xff),
);

function general(n: Role, own: Own): Requirement<Tep>[] {
  return [
    untestable(
      "2",
      "Bounds of the MTU",
      "It binds the choice of parameters, which an adapter is given by reset",
    ),
    untestable("3.1", "Several channels share one link", ONE_CHANNEL),
    untestable("3.1.1", "Channels are independent", ONE_CHANNEL, ...n.discards.otherChannel),
    untestable("3.1.2", "Which type of packet goes first", NO_LINK),
    untestable("3.1.3", "Packets of several channels leave in the order of their queue", ONE_CHANNEL),
    ...ifUrgent<Tep>(
      prescribed("3.1.4", "Urgent messages, an option, travel beside the reliable data", ...own.urgent),
    ),
    ...dutyOf<Tep>(
      "crc",
      shall(
        "3.2.1",
        "A CRC is added to each packet, and checked on receipt",
        inPacket("crc"),
        ...n.discards.wrongCrc,
        ...(own.errors ?? []),
      ),
    ),
    shall("3.2.2", "Sequence numbers have 8 bits, and go from 255 to 0", ...n.numbering),
    ...dutyOf<Tep>(
      "segmentation",
      shall("3.3", "A long buffer travels in several packets", ...own.fragments),
    ),
    shall("5.1", "A TEP follows its parameters", ...configured(n), ...own.parameters),
    shall("5.2", "The states CLOSED, ENABLED, OPEN and CLOSING", { cells: "E1" }, ...own.states, {
      cells: n.bare,
      shows: WRONG_STATE,
    }),
    shall("5.3", "A TEP starts CLOSED", { cells: own.closed, when: justInitialised, shows: /^unexpected/ }),
    untestable("5.4", "A connection exists when both TEPs are OPEN", BOTH_ENDS),
    shall("5.5.2", "Windows of 1 to 256", n.smallestWindow, n.wideWindow(256)),
  ];
}

function format(n: Role, own: Own): Requirement<Tep>[] {
  const { discards } = n;
  const prefixOf = (octets: number): Need<Tep> =>
    inPacket(
      "prefixLength",
      n.traffic,
      channelWith(
        `${own.prefix} has ${octets} octets`,
        (channel) => lengthOf(channel[own.prefix] ?? "") === octets,
      ),
    );
  const prefixed = channelWith("both TEPs have a Prefix", ({ txPrefix, rxPrefix }) =>
    Boolean(txPrefix && rxPrefix),
  );
  return [
    shall(
      "4",
      "A packet is a header, a payload and a CRC",
      inPacket("damage"),
      inPacket("damage", n.traffic),
    ),
    ...dutyOf<Tep>(
      "addressCheck",
      shall("4.1.1", "The Destination SLA names the TEP that a packet is for", inPacket("destination")),
      shall(
        "4.1.2",
        "The Protocol ID, 238, marks the protocol's packets",
        inPacket("protocolId"),
        inPacket(
          "protocolId",
          n.traffic,
          channelWith("protocolId is 238", ({ protocolId }) => protocolId === 238),
        ),
        ...discards.otherProtocol,
      ),
      shall(
        "4.1.5",
        "The Channel Number, of 16 bits, names the packet's channel",
        inPacket("channel"),
        inPacket("channel", n.traffic, highChannel),
        ...discards.otherChannel,
        ...discards.otherHighOctet,
      ),
    ),
    shall("4.1.3", "Place of the Packet Control field", inPacket("version packetType", n.bare)),
    shall("4.1.3.1", "The version number is 1", inPacket("version"), ...discards.wrongVersion),
    shall(
      "4.1.3.2",
      "A flag says whether there is a secondary header",
      inPacket("secondaryHeaderFlag"),
      displacedHeader,
    ),
    ...dutyOf<Tep>(
      "segmentation",
      shall(
        "4.1.3.3",
        "Sequence Flags mark the ends of a buffer, and other packets as stand-alone",
        inPacket("flags", n.bare),
        ...own.flags,
      ),
    ),
    shall(
      "4.1.3.4",
      "The codes of the Packet Types",
      ...n.types,
      ...discards.misplaced,
      ...discards.reservedType,
    ),
    shall("4.1.4", "The Payload Length, of 16 bits", inPacket("lengthMsb lengthLsb"), ...n.longPayload),
    shall("4.1.6", "Place and range of the Sequence Number", ...n.highNumber),
    shall("4.1.7", "Place of the Address Control field", inPacket("userBits prefixLength")),
    shall("4.1.7.1", "The user-defined bits are zero", inPacket("userBits")),
    shall("4.1.7.2", "The Prefix Length, from 0 to 15", inPacket("prefixLength"), prefixOf(0), prefixOf(15)),
    shall(
      "4.1.8",
      "The Source Address is a Prefix and an SLA",
      inPacket("prefix source", n.traffic, prefixed),
    ),
    shall(
      "4.1.8.1",
      "The Prefix holds the rest of the sender's address",
      inPacket("prefix"),
      inPacket("prefix", n.traffic, prefixed),
    ),
    shall("4.1.8.2", "The Source Address ends with the sender's SLA", inPacket("source")),
    ...onlyWith<Tep>(
      "jas",
      shall("4.2.1", "A secondary header comes first in the Payload", displacedHeader, {
        ...displacedHeader,
        cells: n.traffic,
      }),
    ),
    shall(
      "4.2.2",
      "A packet carries data up to the limit of the MTU",
      n.carrying("a packet carries data", (length, { maxDataLength }) => length <= maxDataLength),
      n.carrying("a packet carries 1 octet", (length) => length === 1),
      n.carrying("a packet carries all that it may", (length, { maxDataLength }) => length === maxDataLength),
    ),
    shall("4.2.3", "ACK and CONTROL packets carry no data", inPacket("data", n.bare)),
    ...dutyOf<Tep>(
      "crc",
      shall("4.3", "The trailer is a CRC-16 of header and payload", inPacket("crc")),
      shall("4.3.1", "The CRC's polynomial and preset", inPacket("crc")),
    ),
  ];
}

function appendix(n: Role, own: Own): Requirement<Tep>[] {
  const { discards } = n;
  const kinds = [own.augmented, ...own.standard];
  return onlyWith<Tep>(
    "jas",
    shall("A.3", "What JAS adds goes in Secondary Headers", inPacket("secondaryHeader")),
    prescribed("A.4", "A Secondary Header has at most four bytes", inPacket("data", own.augmented)),
    shall(
      "A.4.1",
      "The codes of the Standard and the Augmented header",
      ...kinds.map((cells) => inPacket("headerType", cells)),
    ),
    shall("A.4.2", "The Secondary Header's version is 0", inPacket("headerVersion")),
    shall(
      "A.4.3",
      "Place and byte order of the Channel Number Extension",
      inPacket("channelExtension"),
      inPacket("channelExtension", n.traffic, unevenExtension),
    ),
    shall(
      "A.4.4",
      "Only OPEN/RESET and its ACK have the Window Size",
      ...kinds.map((cells) => inPacket("windowSize", cells)),
    ),
    untestable(
      "A.5.1",
      "JAS uses no urgent messages",
      "It binds the program that uses the TEP, which under jas is never asked for an urgent message or sent one",
      { shows: /^unexpected packet urgent/ },
    ),
    shall(
      "A.5.2",
      "OPEN/RESET and its ACK have the Augmented header, all else the Standard",
      inPacket("secondaryHeader headerType"),
      ...kinds.map((cells) => inPacket("secondaryHeader headerType", cells)),
    ),
    ...dutyOf<Tep>(
      "addressCheck",
      shall(
        "A.5.3",
        "A channel is known by its number and extension together",
        inPacket("channelExtension"),
        ...discards.otherExtension,
      ),
    ),
    shall(
      "A.5.4",
      "The TEPs agree on the size of the window",
      inPacket("windowSize", own.augmented),
      ...own.negotiation,
    ),
    shall("A.5.5", "The version of a Secondary Header is checked", ...discards.wrongHeaderVersion),
  );
}

/** The rows of JAS RDDP that bind both TEPs. */
export function ofBoth(n: Role, own: Own): Requirement<Tep>[] {
  return [...general(n, own), ...format(n, own), ...appendix(n, own)];
}
