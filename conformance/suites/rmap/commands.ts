import { hexOf, lengthOf } from "../../../machines/octets/hex.js";
import {
  BIT,
  type CommandHeader,
  encodeHeader,
  type Operation,
  operationOf,
  PACKET_TYPE,
  RMAP,
  withCrc,
} from "../../../machines/rmap/packet.js";
import { supports, type Traits, traitsOf } from "../../../machines/rmap/rmap-target/characteristics.js";
import type { RmapTargetParameters } from "../../../machines/rmap/rmap-target/variables.js";
import type { Profile } from "../../profile/profile.js";
import { pattern } from "../payloads.js";
import { characteristicsOf } from "./characteristics.js";

/** A command that its target should accept, to be varied. */
export interface Draft extends CommandHeader {
  readonly operation: Operation | undefined;
  readonly traits: Traits;
  readonly setup: RmapTargetParameters;
  readonly serial: number;
  /** Data to carry in place of the generated. */
  readonly data?: string;
  /** The most data that fits into a packet under the profile. */
  readonly longestData: number;
}

/** The header of a command without a Reply Address, and the Data CRC. */
const OVERHEAD = 17;

export function longestDataOf(profile: Profile): number {
  const { replyPath = "" } = characteristicsOf(profile).bridge ?? {};
  const { maxPacketLength = Number.POSITIVE_INFINITY } = profile.limits;
  return maxPacketLength - OVERHEAD - lengthOf(replyAddressFor(replyPath));
}

/** The longest access of at most this many octets that the target takes, or else its shortest. */
export function accessWithin({ wordSize, narrowWords }: Traits, most: number): number {
  if (most >= wordSize) return most - (most % wordSize);
  const fitting = narrowWords.filter((size) => size <= most);
  return fitting.length > 0 ? Math.max(...fitting) : Math.min(wordSize, ...narrowWords);
}

export function replyAddressFor(path: string): string {
  return path.padStart(8 * Math.ceil(path.length / 8), "0");
}

/** The Data Length for an access of this many octets. */
export function lengthFor({ operation }: Pick<Draft, "operation">, octets: number): number {
  return operation === "readModifyWrite" ? 2 * octets : octets;
}

/** The first address at or after this many octets into memory where an access may start. */
export function addressAt({ traits, setup }: Pick<Draft, "traits" | "setup">, offset: number): number {
  const grain = Math.max(traits.addressUnit, traits.aligned ? traits.wordSize : 1);
  return (Math.ceil((setup.memoryBase * traits.addressUnit + offset) / grain) * grain) / traits.addressUnit;
}

export function draftOf(profile: Profile, setup: RmapTargetParameters, code: number, serial: number): Draft {
  const characteristics = characteristicsOf(profile);
  const operation = operationOf(code);
  const traits = traitsOf(characteristics, operation);
  const longestData = longestDataOf(profile);
  const buffer = code & BIT.verify ? setup.verifyBufferSize >> (operation === "readModifyWrite" ? 1 : 0) : 4;
  const most = Math.min(
    operation === "readModifyWrite" ? 2 : 4,
    traits.maxLength,
    setup.memorySize * traits.addressUnit,
    buffer,
    longestData,
  );
  const octets = accessWithin(traits, most);
  return {
    operation,
    traits,
    setup,
    serial,
    longestData,
    target: setup.logicalAddress,
    protocol: RMAP,
    packetType: PACKET_TYPE.command,
    code,
    key: setup.key,
    replyAddress: replyAddressFor(characteristics.bridge?.replyPath ?? ""),
    initiator: 0x67,
    transaction: (0x1200 + serial) & 0xffff,
    address: addressAt({ traits, setup }, 0),
    length: lengthFor({ operation }, octets),
  };
}

/** Data for a write; for a read-modify-write, data and a mask with ones and zeros in every octet. */
export function dataFor({ operation, serial, length, data: given }: Draft, octets = length): string {
  if (given !== undefined) return given;
  if (operation !== "readModifyWrite") return pattern(3 * serial, octets);
  const data = pattern(3 * serial + 0x55, octets >> 1);
  return data + hexOf(serial & 1 ? 0x3c : 0xd5).repeat(octets - lengthOf(data));
}

export function octetsOf(draft: Draft, octets = draft.length): string {
  return (
    encodeHeader(draft) +
    (draft.operation && draft.operation !== "read" ? withCrc(dataFor(draft, octets)) : "")
  );
}

/** The code of a supported command of this kind that asks for a reply. */
export function codeFor(profile: Profile, ...wanted: Operation[]): number | undefined {
  const characteristics = characteristicsOf(profile);
  const operation = wanted.find((kind) => supports(characteristics, kind));
  if (!operation) return undefined;
  const increment = Number(
    operation === "readModifyWrite" ||
      traitsOf(characteristics, operation).increment.includes("incrementing"),
  );
  return (
    { write: 0b1010, verifiedWrite: 0b1110, read: 0b0010, readModifyWrite: 0b0110 }[operation] | increment
  );
}
