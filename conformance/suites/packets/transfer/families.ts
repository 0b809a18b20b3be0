import { hexOf, octetAt } from "../../../../machines/octets/hex.js";
import { encodeSpacePacket, PRIMARY_HEADER } from "../../../../machines/packets/space-packet.js";
import {
  DEFAULT_ADDRESS,
  HEADER,
  type PacketTransfer,
  PROTOCOL_ID,
} from "../../../../machines/packets/transfer/variables.js";
import type { Families } from "../../contract/families.js";
import { pattern } from "../../payloads.js";
import { LONGEST_PACKET } from "./wire.js";

const work = ["good"];

const raw: Families<PacketTransfer>["raw"] = ({ vars }, random) => {
  const mostly = (usual: number): string => hexOf(random.oneIn(6) ? random.below(256) : usual);
  const header = mostly(vars.logicalAddress) + mostly(PROTOCOL_ID) + mostly(0) + random.octets(1);
  const fields = { apid: random.below(2047), count: random.below(16_384), isTelecommand: random.oneIn(2) };
  const carried = encodeSpacePacket(fields, random.octets(random.between(1, 12)));
  return { type: "packet", packet: header + carried, eep: random.oneIn(8) };
};

export function families(): Families<PacketTransfer> {
  const carrying = (length: number) => [{ label: "good", data: pattern(length, length) }, ...work];
  return {
    parameters: [{}],
    recover: [],
    work,
    widths: [
      { most: LONGEST_PACKET - PRIMARY_HEADER, script: carrying },
      { most: LONGEST_PACKET, script: (length) => carrying(length - PRIMARY_HEADER) },
    ],
    data: { carriers: [{ label: "good" }] },
    arrivals: ["packet"],
    format: {
      field: "packet",
      samples: ["good", "EEP"].map((label) => ({ script: [], label })),
      header: () => [{ at: 0, bits: 8 * HEADER }],
      lengths: () => [{ at: 8 * (HEADER + 4), bits: 16 }],
    },
    raw,
    // A router would have taken any other first octet.
    maySend: ({ packet }) => octetAt(packet, 0) >= 32 && octetAt(packet, 0) <= DEFAULT_ADDRESS,
  };
}
