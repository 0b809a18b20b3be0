import {
  booleanField,
  catalogue,
  type FaultEntry,
  type Handler,
  hexField,
  type Output,
  type PlainOptions,
  type Request,
} from "../adapter.js";
import { checkParameter, integerField } from "../bounds.js";
import { decoderHandler, hexOf } from "../decoder-handler.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { spwPacketTransferCornerEntries } from "./corner-faults.js";

const readings = { otherAddress: ["discard", "accept", "some"] } as const;

const DEFAULT_ADDRESS = 254;
const SECOND_ADDRESS = 0x99;
const HEADER = 4;
const SHORTEST_SPACE_PACKET = 7;

function witness(header: string, eep = false): Request[] {
  return [
    { in: "reset", logicalAddress: 0x40 },
    { in: "packet", packet: `${header}0001c0000000aa`, eep },
  ];
}

const ACCEPTING = "5.1.3a, 5.1.3b, 5.2.3.2b, 5.2.3.2c";

const faultEntries = {
  eepIgnored: {
    kind: "Field not checked",
    cells: ["READY/E3"],
    breaks: `${ACCEPTING}, 5.4.1.8a, 5.5.4.4a`,
    witness: witness("40020000", true),
  },
  reservedUnchecked: {
    kind: "Field not checked",
    cells: ["READY/E2"],
    breaks: `${ACCEPTING}, 5.3.4a, 5.4.1.5a, 5.5.4.3a`,
    witness: witness("40020100"),
  },
  protocolIdUnchecked: {
    kind: "Field not checked",
    cells: ["READY/E5"],
    breaks: "5.3.3b, 5.4.1.4a, 5.5.4.1a",
    witness: witness("40010000"),
  },
  userOctetLosesTopBit: {
    kind: "Field too narrow",
    cells: ["READY/E1"],
    breaks: "5.1.6a, 5.2.3.2a, 5.3.5a, 5.4.1.1a, 5.4.1.6a, 5.5.4.2b",
    witness: witness("40020080"),
  },
  userOctetBesideError: {
    kind: "Left-over data",
    cells: ["READY/E2", "READY/E3"],
    breaks: "5.2.3.2b",
    witness: witness("4002015a"),
  },
} satisfies Record<string, FaultEntry>;

export const spwPacketTransferFaults = catalogue(faultEntries);

type TransferSettings = Settings<
  typeof readings,
  keyof typeof faultEntries | keyof typeof spwPacketTransferCornerEntries
>;

export function createSpwPacketTransfer(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, readings, { ...faultEntries, ...spwPacketTransferCornerEntries });
  return decoderHandler("spw-packet-transfer", options, (reset) => {
    const address = integerField(reset, "logicalAddress", 0, 255);
    checkParameter(options, "logicalAddress", address);
    let buffersLost = 0;
    return (request) => {
      if (request.in === "reset") return makeReply([], "READY", settings);
      if (request.in !== "packet") throw new Error(`unknown input "${request.in}"`);
      const packet = Buffer.from(hexField(request, "packet"), "hex");
      const eep = booleanField(request, "eep");
      if (settings.faults.has("eepLeaksBuffer")) {
        if (buffersLost >= 200) return makeReply([], "READY", settings);
        if (eep) buffersLost += 1;
      }
      const out = isForUs(packet, address, settings) ? receive(packet, eep, settings) : [];
      return makeReply(out, "READY", settings);
    };
  });
}

function isForUs(packet: Buffer, address: number, settings: TransferSettings): boolean {
  if (packet.length < HEADER) return false;
  if (packet[1] !== 2 && !settings.faults.has("protocolIdUnchecked")) return false;
  if (packet[0] === address) return true;
  if (packet[0] === DEFAULT_ADDRESS) return !settings.variant;
  const { otherAddress } = settings.readings;
  return otherAddress === "accept" || (otherAddress === "some" && packet[0] === SECOND_ADDRESS);
}

function receive(packet: Buffer, eep: boolean, { faults, variant }: TransferSettings): Output[] {
  const leaked = faults.has("userOctetBesideError") ? { userApplication: packet.readUInt8(3) } : {};
  // Telling the user of a bad packet is only a "should" (5.5.4.3, 5.5.4.4).
  const refuse = (status: number) => (variant ? [] : [{ type: "indication", status, ...leaked }]);
  if (eep && !faults.has("eepIgnored")) return refuse(1);
  if (packet[2] !== 0 && !faults.has("reservedUnchecked")) return refuse(2);
  if (packet.length < HEADER + SHORTEST_SPACE_PACKET && !variant) return [];
  const userApplication = packet.readUInt8(3) & (faults.has("userOctetLosesTopBit") ? 0x7f : 0xff);
  return [
    { type: "indication", status: 0, packet: hexOf(packet.subarray(HEADER), variant), userApplication },
  ];
}
