import { z } from "zod";
import { hexOf, lengthOf, slice } from "../../../../machines/octets/hex.js";
import {
  decodeSpaceHeader,
  encodeSpacePacket,
  PRIMARY_HEADER,
} from "../../../../machines/packets/space-packet.js";
import { packetTransferTable } from "../../../../machines/packets/transfer/table.js";
import {
  DEFAULT_ADDRESS,
  HEADER,
  type PacketTransfer,
  PROTOCOL_ID,
} from "../../../../machines/packets/transfer/variables.js";
import { hex } from "../../../base/schema.js";
import { range } from "../../../profile/parameters.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass } from "../../contract/generation.js";
import { pattern } from "../../payloads.js";
import { upTo } from "../../scripts.js";
import { defineSuite } from "../../suite.js";
import { families } from "./families.js";
import { requirements } from "./requirements.js";
import { fields, LONGEST_PACKET, SHORTEST_PACKET } from "./wire.js";

const ADDRESSES = upTo(223).map((at) => 32 + at);
const OWN_ADDRESSES = [32, 64, DEFAULT_ADDRESS];

interface Shape {
  readonly address?: (own: number) => number;
  readonly protocol?: number;
  readonly reserved?: number;
  readonly user?: number;
  readonly length?: number;
  readonly cut?: number;
  readonly eep?: boolean;
}

function classes({ limits, payloads }: Profile): InputClass<PacketTransfer>[] {
  const { maxUnitLength = LONGEST_PACKET, maxPacketLength = Number.POSITIVE_INFINITY } = limits;
  const longest = Math.min(maxUnitLength, maxPacketLength - HEADER);
  const make = (label: string, tag: string, weight: number, shape: Shape): InputClass<PacketTransfer> => ({
    label,
    tags: [tag],
    weight,
    make: ({ vars }, { serial, pick, data: given }) => {
      const {
        protocol = PROTOCOL_ID,
        reserved = 0,
        user = 0x5a + pick,
        length = 9 + (pick % 40),
        eep = false,
      } = shape;
      const address = shape.address?.(vars.logicalAddress) ?? vars.logicalAddress;
      const data = given ?? pattern(serial, Math.max(1, Math.min(length, longest) - PRIMARY_HEADER));
      if (given && PRIMARY_HEADER + lengthOf(given) > longest) return undefined;
      const carried =
        payloads?.[serial % payloads.length] ?? encodeSpacePacket({ apid: 33, count: serial % 16_384 }, data);
      return {
        type: "packet",
        packet: slice(
          [address, protocol, reserved, user].map((octet) => hexOf(octet)).join("") + carried,
          0,
          shape.cut,
        ),
        eep,
      };
    },
  });
  const elsewhere = (own: number): number => (own === 65 ? 66 : 65);
  return [
    make("good", "core", 10, {}),
    make("reserved set", "core", 2, { reserved: 1 }),
    make("EEP", "core", 2, { eep: true }),
    make("another address", "core", 2, { address: elsewhere }),
    make("another protocol", "core", 2, { protocol: 1 }),
    make("EEP and reserved set", "sweep", 1, { eep: true, reserved: 0x80 }),
    make("EEP after the header", "sweep", 1, { eep: true, cut: HEADER }),
    make("EEP for another address", "sweep", 1, { eep: true, address: elsewhere }),
    make("reserved set for another address", "sweep", 1, { reserved: 1, address: elsewhere }),
    make("EEP in another protocol", "sweep", 1, { eep: true, protocol: 3 }),
    make("reserved set in another protocol", "sweep", 1, { reserved: 1, protocol: 1 }),
    ...[SHORTEST_PACKET, 255, 256, 262, LONGEST_PACKET].map((length) =>
      make(`${length} octets`, "sweep", 0, { length }),
    ),
    ...upTo(256).flatMap((value) => [
      make(`protocol ${value}`, "octets", 0, { protocol: value }),
      make(`reserved ${value}`, "octets", 0, { reserved: value }),
      make(`user application ${value}`, "octets", 0, { user: value }),
      ...(value >= 32 && value <= DEFAULT_ADDRESS
        ? [make(`address ${value}`, "octets", 0, { address: () => value })]
        : []),
    ]),
  ];
}

export const packetTransfer = defineSuite<PacketTransfer>({
  table: packetTransferTable,
  claims: {
    standard: () => "ECSS-E-ST-50-53C",
    requirements: () => requirements,
    parameters: { logicalAddress: range(32, DEFAULT_ADDRESS) },
    readings: {
      otherAddress: {
        values: ["discard", "accept", "some"],
        clause: "5.3.2, 5.5.4",
        meanings: {
          discard: "A packet for another logical address is discarded.",
          accept: "A packet is delivered whatever its logical address.",
          some: "The target has further logical addresses, so a packet for any other may be delivered or not.",
        },
        lenient: "some",
        probes: OWN_ADDRESSES.map((logicalAddress) => ({
          parameters: { logicalAddress },
          script: ADDRESSES.map((address) => `address ${address}`),
        })),
      },
    },
    optional: [],
    omissible: ["eep"],
    options: () => ({}),
  },
  wire: {
    requests: { packet: z.object({ packet: hex, eep: z.boolean() }) },
    outputs: {
      indication: z.object({ status: z.int(), packet: hex.nullish(), userApplication: z.int().nullish() }),
    },
    fields,
    linkField: "packet",
    lane: () => "indication",
    traits: (message) => ("eep" in message && message.eep ? ["eep"] : []),
  },
  generation: {
    families,
    classes,
    features: () => [0],
    identifiers: [["good"]],
    scopes: (level) => [
      { name: "every input", parameters: [{}], moves: "core", strength: 1, lookAhead: "core" },
      {
        name: "every field",
        parameters: (level === "exhaustive" ? ADDRESSES : OWN_ADDRESSES).map((logicalAddress) => ({
          logicalAddress,
        })),
        moves: "core",
        tests: "sweep+octets",
        strength: 1,
      },
    ],
    exemption: ({ event }, _, options) =>
      event === "E4" && options.otherAddress !== "discard"
        ? { status: "notApplicable", reason: "the target has more than one address, and may take any" }
        : undefined,
  },
  judging: {
    unjudged: (_, { input: { packet, eep } }) => {
      if (lengthOf(packet) < HEADER + (eep ? 0 : PRIMARY_HEADER + 1)) return "a packet that is cut short";
      const carried = slice(packet, HEADER);
      const isWhole = eep || decodeSpaceHeader(carried).length === lengthOf(carried);
      return isWhole ? undefined : "a CCSDS Packet whose length field is wrong";
    },
  },
});
