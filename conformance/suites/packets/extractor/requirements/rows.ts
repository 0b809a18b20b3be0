import type { PacketExtractor } from "../../../../../machines/packets/extractor/variables.js";
import type { Profile } from "../../../../profile/profile.js";
import type { Need, Requirement } from "../../../contract/requirements.js";
import { asEvidence, dutyOf, inText, prescribed, shall, untestable } from "../../../requirements.js";
import * as n from "./needs.js";

type Row = Requirement<PacketExtractor>;
type Needed = Need<PacketExtractor>;

function deblocking({ without }: Profile): Row[] {
  const ofSpace = (...needs: Needed[]): Needed[] => (without.includes("spacePackets") ? [] : needs);
  const ofEncapsulation = (...needs: Needed[]): Needed[] => (without.includes("encapsulation") ? [] : needs);
  return [
    untestable("5.4.2a", "Each MAP is deblocked on its own", "An adapter serves one MAP"),
    untestable(
      "5.4.3a",
      "Each virtual channel is deblocked on its own",
      "An adapter serves one virtual channel",
    ),
    untestable("5.4.4a", "Only packets of a defined version are blocked", "It binds only the sender"),
    shall(
      "5.4.6a",
      "The packets of a data unit are extracted",
      { cells: "E1 E2 E3 E4 E5 E6" },
      ...asEvidence(...ofSpace(...n.spaceLength)),
    ),
    shall(
      "5.4.6b",
      "Length fields and the unit's length delimit the packets",
      ...ofSpace(...n.spaceLength, n.cutShort),
      ...ofEncapsulation(n.encapsulationCutShort, ...n.encapsulationLength),
    ),
  ];
}

const spacePacket: Row[] = [
  shall("1.6.3", "The most significant bit of a Space Packet's length comes first", n.longSpace),
  shall(
    "4.1.1.1",
    "A Space Packet is a header and a data field",
    n.spaceOctets,
    ...asEvidence(...n.spaceLength),
  ),
  shall("4.1.1.2", "A Space Packet has 7 to 65,542 octets", n.shortestSpace, n.longestSpace),
  shall(
    "4.1.2.1",
    "Order and widths of the primary header's fields",
    n.topBitOfLength,
    n.longSpace,
    n.otherVersion,
  ),
  shall(
    "4.1.2.2.1",
    "Place of a Space Packet's version number",
    n.otherVersion,
    ...asEvidence(n.spaceOctets),
  ),
  shall("4.1.2.2.2", "Only version 000 is a Space Packet", n.otherVersion, ...asEvidence(n.spaceOctets)),
  prescribed(
    "4.1.2.3.4",
    "An APID of all ones marks an Idle Packet",
    n.idle("E3"),
    ...asEvidence(n.spaceOctets),
  ),
  shall("4.1.2.5.1.1", "Place of the Packet Data Length", n.longSpace, n.topBitOfLength),
  shall("4.1.2.5.1.2", "The Packet Data Length is the count of data octets less one", ...n.spaceLength),
  shall("4.1.2.5.1.3", "The formula for the Packet Data Length", ...n.spaceLength),
  shall("4.1.3.1.2", "A Packet Data Length of 0 means one octet", n.shortestSpace),
  ...dutyOf<PacketExtractor>(
    "gap",
    prescribed("4.4.2.2", "A break in the counts of an APID is reported", ...n.continuity),
  ),
];

const encapsulationPacket: Row[] = dutyOf<PacketExtractor>(
  "encapsulation",
  shall(
    "1.6.3",
    "The most significant bit of an Encapsulation Packet's length comes first",
    n.longEncapsulation,
  ),
  shall(
    "4.1.1.1",
    "An Encapsulation Packet is a header and any data",
    n.encapsulationOctets,
    ...asEvidence(n.headerOnly),
  ),
  shall(
    "4.1.1.2",
    "An Encapsulation Packet may have one octet, or more than 65,535",
    n.longestEncapsulation,
    ...asEvidence(n.oneOctet),
  ),
  shall("4.1.2.1.1", "The header has 1, 2, 4 or 8 octets", ...n.lengthOfLength),
  shall("4.1.2.1.2", "Headers of any size may follow each other", n.changingHeader, ...n.everyHeader),
  shall(
    "4.1.2.2.1",
    "Place of an Encapsulation Packet's version number",
    n.takenForSpace,
    ...asEvidence(n.otherVersion),
  ),
  shall(
    "4.1.2.2.2",
    "Version 111 is an Encapsulation Packet",
    n.takenForSpace,
    ...asEvidence(n.otherVersion),
  ),
  prescribed(
    "4.1.2.3",
    "A Protocol ID of 000 marks an Encapsulation Idle Packet",
    n.idle("E5"),
    ...asEvidence(n.encapsulationOctets),
  ),
  shall("4.1.2.4.1", "Place of the Length of Length", ...n.lengthOfLength),
  shall("4.1.2.4.2", "The Length of Length gives the size of the Packet Length", ...n.lengthOfLength),
  shall(
    "4.1.2.4.3",
    "The Packet Length has 0, 1, 2 or 4 octets",
    ...n.lengthOfLength,
    ...asEvidence(n.longestEncapsulation),
  ),
  shall("4.1.2.5.1", "The User Defined field is no part of the length", n.userDefined),
  shall("4.1.2.6.1", "The Protocol ID Extension is no part of the length", n.extension),
  shall("4.1.2.7.1", "The longest header has two octets of CCSDS Defined field", ...n.longestHeader),
  shall("4.1.2.8.1", "The Packet Length ends the header", ...n.lengthOfLength),
  shall("4.1.2.8.2", "The Packet Length counts the header too", ...n.encapsulationLength),
  shall(
    "4.1.3.1.1",
    "The encapsulated data follows the Packet Length",
    n.encapsulationOctets,
    ...n.everyHeader,
  ),
  shall("4.1.3.1.4", "An Encapsulation Packet may be a header alone", n.headerOnly, n.oneOctet),
);

export function requirements(profile: Profile): Row[] {
  return [
    ...deblocking(profile),
    ...inText("SP", ...dutyOf("spacePackets", ...spacePacket)),
    ...inText("EP", ...encapsulationPacket),
  ];
}
