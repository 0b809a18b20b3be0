import {
  catalogue,
  cellsOf,
  type FaultEntry,
  type Handler,
  hexField,
  type Output,
  type PlainOptions,
  type Request,
} from "../adapter.js";
import { limitOf } from "../bounds.js";
import { decoderHandler, hexOf } from "../decoder-handler.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { packetExtractorCornerEntries } from "./corner-faults.js";

const readings = { idlePackets: ["discard", "deliver"] } as const;

const SPACE_PACKET = 0;
const ENCAPSULATION_PACKET = 7;
const IDLE_APID = 0x7ff;
const TELECOMMAND = 0x10;

function witness(data: string): Request[] {
  return [{ in: "reset" }, { in: "unit", data }];
}

const faultEntries = {
  countWrapIsGap: {
    kind: "Wrap-around",
    breaks: "SP 4.4.2.2",
    cells: ["READY/E1"],
    witness: witness("0001ffff0000aa0001c0000000bb"),
  },
  apidsShareCount: {
    kind: "Instances share state",
    breaks: "SP 4.4.2.2",
    cells: cellsOf("READY", "E1 E2"),
    witness: witness("0001c0000000aa0002c0000000bb"),
  },
  encapsulationLengthWithoutHeader: {
    kind: "Wrong length",
    breaks: "5.4.6a, 5.4.6b, EP 4.1.2.1.2, EP 4.1.2.8.2, EP 4.1.3.1.4",
    cells: cellsOf("READY", "E4 E5 E6"),
    witness: witness("fd03aa"),
  },
  cutPacketDelivered: {
    kind: "Field not checked",
    breaks: "5.4.6b",
    cells: ["READY/E6"],
    witness: witness("0001c0000000"),
  },
} satisfies Record<string, FaultEntry>;

export const packetExtractorFaults = catalogue(faultEntries);

type ExtractorSettings = Settings<
  typeof readings,
  keyof typeof faultEntries | keyof typeof packetExtractorCornerEntries
>;

export function createPacketExtractor(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, readings, { ...faultEntries, ...packetExtractorCornerEntries });
  return decoderHandler("packet-extractor", options, () => {
    const counts = new Map<number, number>();
    return (request) => {
      if (request.in === "reset") return makeReply([], "READY", settings);
      if (request.in !== "unit") throw new Error(`unknown input "${request.in}"`);
      const unit = Buffer.from(hexField(request, "data"), "hex");
      if (unit.length > limitOf(options, "maxUnitLength")) throw new Error("unit longer than maxUnitLength");
      const out = deblock(unit, settings).flatMap((packet) => receive(packet, counts, settings));
      return makeReply(out, "READY", settings);
    };
  });
}

function deblock(unit: Buffer, settings: ExtractorSettings): Buffer[] {
  const packets: Buffer[] = [];
  let rest = unit;
  while (rest.length > 0) {
    if (settings.faults.has("zeroHeaderTakenForFill") && rest.subarray(0, 6).every((octet) => octet === 0))
      break;
    const length = lengthOfFirst(rest, settings);
    if (length === undefined || (length > rest.length && !settings.faults.has("cutPacketDelivered"))) {
      if (settings.without.has("damage")) throw new Error("the profile allows whole packets only");
      return settings.variant ? [] : packets;
    }
    packets.push(rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  return packets;
}

function lengthOfFirst(rest: Buffer, { faults, without }: ExtractorSettings): number | undefined {
  const first = rest.readUInt8(0);
  if (faults.has("packetLengthSigned") && isSpacePacket(rest) && (rest[4] ?? 0) >= 0x80) return undefined;
  if (first >> 5 === SPACE_PACKET) return rest.length < 6 ? undefined : rest.readUInt16BE(4) + 7;
  if (first >> 5 !== ENCAPSULATION_PACKET) return undefined;
  if (without.has("encapsulation")) throw new Error("the profile allows no Encapsulation Packets");
  const header = 1 << (first & 3);
  // Only an Idle Packet may go without a length field (4.1.2.4.4).
  if (header === 1) return isIdle(rest) ? 1 : undefined;
  if (rest.length < header) return undefined;
  // In each of the longer headers the length field is the second half.
  const length = rest.readUIntBE(header / 2, header / 2);
  if (faults.has("encapsulationLengthWithoutHeader")) return header + length;
  return length < header ? undefined : length;
}

function isSpacePacket(packet: Buffer): boolean {
  return packet.readUInt8(0) >> 5 === SPACE_PACKET;
}

function apidOf(packet: Buffer): number {
  return packet.readUInt16BE(0) & 0x7ff;
}

function isIdle(packet: Buffer): boolean {
  return isSpacePacket(packet) ? apidOf(packet) === IDLE_APID : (packet.readUInt8(0) & 0x1c) === 0;
}

function receive(packet: Buffer, counts: Map<number, number>, settings: ExtractorSettings): Output[] {
  const { faults, variant } = settings;
  const deliver = { type: "deliver", packet: hexOf(packet, variant) };
  if (isIdle(packet)) return settings.readings.idlePackets === "deliver" ? [deliver] : [];
  if (!isSpacePacket(packet)) return [deliver];
  const apid = apidOf(packet);
  const key = faults.has("apidsShareCount") ? 0 : apid;
  const count = packet.readUInt16BE(2) & 0x3fff;
  const last = counts.get(key);
  counts.set(key, count);
  const modulus = faults.has("countWrapIsGap") ? 0x10000 : 0x4000;
  const follows = last === undefined || count === (last + 1) % modulus;
  const named = variant && (packet.readUInt8(0) & TELECOMMAND) !== 0;
  return follows || named ? [deliver] : [{ type: "gap", apid }, deliver];
}
