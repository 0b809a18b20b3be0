import { lengthOf, octetAt, slice } from "../../../../machines/octets/hex.js";
import {
  decodeEncapsulationHeader,
  encodeEncapsulation,
  IDLE_PROTOCOL,
} from "../../../../machines/packets/encapsulation.js";
import { firstLength } from "../../../../machines/packets/extractor/conditions.js";
import { COUNTS, lastCount, type PacketExtractor } from "../../../../machines/packets/extractor/variables.js";
import {
  decodeSpaceHeader,
  encodeSpacePacket,
  IDLE_APID,
} from "../../../../machines/packets/space-packet.js";
import type { Profile } from "../../../profile/profile.js";
import type { Families, Width } from "../../contract/families.js";
import { pattern } from "../../payloads.js";
import { times, upTo } from "../../scripts.js";
import { ELSEWHERE, HERE, LONGEST_UNIT, PRIVATE } from "./classes.js";

const SPACE = "Space Packet, then a Space Packet";
const encapsulated = (header: number): string => `Encapsulation Packet ${header}, then a Space Packet`;
const isSpacePacket = (octets: string): boolean => octetAt(octets, 0) >> 5 === 0;

/** The whole packets at the start of a unit. */
function packetsIn(unit: string): string[] {
  const packets: string[] = [];
  for (let rest = unit; rest !== "" && (firstLength(rest) ?? Number.POSITIVE_INFINITY) <= lengthOf(rest); ) {
    packets.push(slice(rest, 0, firstLength(rest)));
    rest = slice(rest, firstLength(rest) ?? 0);
  }
  return packets;
}

/** The packet standards restrict some combinations of fields, which an extractor may or may not check. */
function isOrdinary(packet: string): boolean {
  if (isSpacePacket(packet)) {
    const { isTelecommand, hasSecondaryHeader } = decodeSpaceHeader(packet);
    return !isTelecommand && !hasSecondaryHeader;
  }
  const { protocol, header, length } = decodeEncapsulationHeader(packet);
  const hasPlainHeader = packet.startsWith(encodeEncapsulation(protocol, header, slice(packet, header)));
  return hasPlainHeader && (protocol === IDLE_PROTOCOL || (protocol === PRIVATE && length > header));
}

const raw: Families<PacketExtractor>["raw"] = ({ vars }, random) => {
  const packets = upTo(random.between(1, 3)).map(() => {
    const data = random.octets(random.between(1, 8));
    if (random.oneIn(3))
      return encodeEncapsulation(random.of([PRIVATE, IDLE_PROTOCOL]), random.of([1, 2, 4, 8]), data);
    const apid = random.of([HERE, ELSEWHERE, IDLE_APID, 0, 1]);
    const step = random.oneIn(4) ? random.of([0, 2, -1, random.below(COUNTS)]) : 1;
    const count = ((lastCount(vars, apid) ?? COUNTS - 3) + step + COUNTS) % COUNTS;
    return encodeSpacePacket({ apid, count, flags: random.below(4) }, data);
  });
  return { type: "unit", data: packets.join("") };
};

function carrying(label: string, most: number): Width<PacketExtractor> {
  return { most, script: (length) => [{ label, data: pattern(length, length) }] };
}

export function families({ limits }: Profile): Families<PacketExtractor> {
  return {
    parameters: [{}],
    recover: [],
    work: ["next count", "a count skipped"],
    widths: [
      carrying(SPACE, 2 ** 16),
      carrying(encapsulated(4), 2 ** 15),
      carrying(encapsulated(8), 2 ** 16 + 1),
      { most: 257, script: (pick) => [{ label: "a given number of packets", pick }, "next count"] },
      { most: 257, script: (pick) => [times(3, { label: "a given number of APIDs", pick })] },
      { most: 0, also: [0], script: () => ["a header of zeros"] },
    ],
    data: {
      carriers: [SPACE, encapsulated(4), "Idle Packet, then a Space Packet"].map((label) => ({ label })),
      lookalikes: () => ["e0", "fd03a1"],
    },
    arrivals: ["unit"],
    format: {
      field: "data",
      samples: ["next count", ...[2, 4, 8].map((header) => `Encapsulation Packet ${header}`)].map(
        (label) => ({ script: ["next count"], label }),
      ),
      header: (octets) => [
        { at: 0, bits: isSpacePacket(octets) ? 48 : 8 * decodeEncapsulationHeader(octets).header },
      ],
      lengths: (octets) => {
        const bits = 4 * decodeEncapsulationHeader(octets).header;
        return [isSpacePacket(octets) ? { at: 32, bits: 16 } : { at: bits, bits }];
      },
    },
    delivery: { type: "deliver", field: "packet", partsOf: ({ data }) => packetsIn(data) },
    raw,
    maySend: ({ data }) =>
      lengthOf(data) <= (limits.maxUnitLength ?? LONGEST_UNIT) && packetsIn(data).every(isOrdinary),
  };
}
