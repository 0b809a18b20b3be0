import { lengthOf, octetAt } from "../../../../machines/octets/hex.js";
import {
  HEADER,
  type PacketTransfer,
  type PacketTransferOutput,
  PROTOCOL_ID,
} from "../../../../machines/packets/transfer/variables.js";
import type { Circumstance, Need, Requirement } from "../../contract/requirements.js";
import { outputsGiven } from "../../outputs-given.js";
import { asEvidence, dutyOf, shall } from "../../requirements.js";
import { LONGEST_PACKET, SHORTEST_PACKET } from "./wire.js";

type Needed = Need<PacketTransfer>;
type Flaw = (given: PacketTransferOutput, packet: string, eep: boolean) => boolean;

const FIELDS = [
  "Target Logical Address",
  "Protocol Identifier",
  "Reserved field",
  "User Application field",
] as const;

function having(field: (typeof FIELDS)[number], value: number): Circumstance<PacketTransfer> {
  const at = FIELDS.indexOf(field);
  return { name: `the ${field} is ${value}`, holds: ({ raw }) => octetAt(raw.packet, at) === value };
}

const isDelivery: Flaw = ({ status, packet }) => status === 0 || Boolean(packet);
const isNotNull: Flaw = ({ packet, userApplication }) => Boolean(packet || userApplication);
const isCalledValid: Flaw = ({ status }) => status === 0;
const hasWrongStatus: Flaw = ({ status }, packet, eep) =>
  !((status === 1 && eep) || (status === 2 && octetAt(packet, 2) !== 0));

/** The indication of an error is optional, so a wrong one is merely unexpected, and only the reply says what is wrong. */
function refusal(cells: string, words: string, flaw: Flaw): Needed {
  return {
    cells,
    shows: /^unexpected/,
    when: {
      name: `a packet is refused, or else ${words}`,
      holds: (observed) => {
        const given = outputsGiven(observed) as PacketTransferOutput[];
        const has = (test: Flaw): boolean =>
          given.some((one) => test(one, observed.raw.packet, observed.raw.eep));
        return has(flaw) || (given.length < 2 && !has(isNotNull) && !has(hasWrongStatus));
      },
    },
  };
}

const ofBothErrors = (words: string, flaw: Flaw): Needed[] =>
  ["E2", "E3"].map((cell) => refusal(cell, words, flaw));
const notDelivered = (cell: string): Needed => refusal(cell, "it is delivered", isDelivery);
const inIndication = (fields: string): Needed => ({ output: "indication", fields });

const indicated: Needed = { cells: "E1", shows: /^missing/ };
const packet = inIndication("packet");
const statusCodes = [inIndication("status"), ...ofBothErrors("its status is wrong", hasWrongStatus)];
const userValue = [0, 255].map(
  (value): Needed => ({
    ...inIndication("userApplication"),
    cells: "E1",
    when: having("User Application field", value),
  }),
);
const userField = [inIndication("userApplication"), ...userValue];

const lengths = [SHORTEST_PACKET, LONGEST_PACKET].map(
  (length): Needed => ({
    cells: "E1",
    when: {
      name: `the CCSDS Packet has ${length} octets`,
      holds: ({ raw }) => lengthOf(raw.packet) === HEADER + length,
    },
    dependsOn: ["packet"],
    shows: /^missing|^field indication (status|packet)/,
  }),
);

const address: Needed[] = [{ cells: "E4" }, ...asEvidence<PacketTransfer>({ cells: "E1" })];
const otherProtocol: Needed = { cells: "E5" };
const wholeProtocolId: Needed = {
  cells: "E5",
  when: having("Protocol Identifier", PROTOCOL_ID + 0x80),
};
const reserved = [notDelivered("E2"), ...asEvidence({ cells: "E2", when: having("Reserved field", 0x80) })];

export const requirements: readonly Requirement<PacketTransfer>[] = [
  shall("5.1.1a", "What is delivered is the Space Packet", packet),
  shall("5.1.2a", "Packets have 7 to 65,542 octets", ...lengths),
  shall(
    "5.1.3a",
    "The status says whether a packet is valid",
    inIndication("status"),
    ...ofBothErrors("it is called valid", isCalledValid),
  ),
  shall("5.1.3b", "The status is 0, 1 for an EEP, or 2 for the Reserved field", ...statusCodes),
  shall("5.1.6a", "A User Application Value of 8 bits goes with the packet", ...userField),
  shall("5.2.1a", "The service has an indication of receipt", indicated),
  shall("5.2.3.1a", "A packet is delivered by an indication", indicated),
  shall(
    "5.2.3.2a",
    "The indication has the packet, the User Application Value and a status",
    inIndication("packet userApplication"),
  ),
  shall(
    "5.2.3.2b",
    "No packet or User Application Value is given beside an error",
    ...ofBothErrors("some of it is passed on", isNotNull),
  ),
  shall("5.2.3.2c", "The status codes of the indication", ...statusCodes),
  shall("5.2.3.3a", "The indication is given when there is a packet to deliver", indicated),
  shall("5.2.3.5a", "The user receives packets by the indication", indicated),
  ...dutyOf("addressCheck", shall("5.3.2a", "The Target Logical Address names the target", ...address)),
  ...dutyOf(
    "protocolCheck",
    shall("5.3.3a", "The Protocol Identifier has 8 bits", wholeProtocolId),
    shall("5.3.3b", "The Protocol Identifier is 2", otherProtocol),
  ),
  shall("5.3.4a", "The Reserved field is one octet of zeros", ...reserved),
  shall("5.3.5a", "The User Application field is one octet, passed on as it is", ...userField),
  shall(
    "5.3.6a",
    "The Packet field holds the packet, whatever its length",
    packet,
    ...asEvidence(...lengths.slice(0, 1)),
  ),
  shall("5.3.6b", "The Packet field begins with the packet's first octet", packet),
  shall("5.3.6c", "The Packet field keeps the order of the octets", packet),
  shall("5.4.1.1a", "Order and widths of the fields", inIndication("packet userApplication")),
  ...dutyOf("addressCheck", shall("5.4.1.3a", "Format of the Target Logical Address", ...address)),
  ...dutyOf(
    "protocolCheck",
    shall("5.4.1.4a", "Format of the Protocol Identifier", otherProtocol, wholeProtocolId),
  ),
  shall("5.4.1.5a", "Format of the Reserved field", ...reserved),
  shall("5.4.1.6a", "Format of the User Application field", ...userField),
  shall("5.4.1.7a", "Format of the Packet field", packet),
  ...dutyOf(
    "eep",
    shall(
      "5.4.1.8a",
      "A whole packet ends in EOP",
      notDelivered("E3"),
      ...asEvidence<PacketTransfer>({ cells: "E1" }),
    ),
  ),
  ...dutyOf(
    "protocolCheck",
    shall(
      "5.5.4.1a",
      "Protocol Identifier 2 marks this protocol",
      otherProtocol,
      ...asEvidence<PacketTransfer>({ cells: "E1" }),
    ),
  ),
  shall("5.5.4.2a", "A sound packet is unwrapped and delivered", indicated, packet, { cells: "E1" }),
  shall("5.5.4.2b", "Its User Application Value is delivered too", indicated, ...userField),
  shall("5.5.4.3a", "A packet whose Reserved field is not zero is discarded", notDelivered("E2"), {
    cells: "E2",
  }),
  ...dutyOf(
    "eep",
    shall("5.5.4.4a", "A packet that ends in EEP is discarded", notDelivered("E3"), { cells: "E3" }),
  ),
];
