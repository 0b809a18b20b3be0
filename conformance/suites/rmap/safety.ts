import { lengthOf } from "../../../machines/octets/hex.js";
import { BIT, operationOf, PACKET_TYPE, RMAP } from "../../../machines/rmap/packet.js";
import { traitsOf } from "../../../machines/rmap/rmap-target/characteristics.js";
import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { RmapTargetParameters } from "../../../machines/rmap/rmap-target/variables.js";
import type { Profile } from "../../profile/profile.js";
import { characteristicsOf } from "./characteristics.js";
import { replyAddressFor } from "./commands.js";

/**
 * Whether a packet may be sent to real hardware. Even a target that checks nothing must find in it
 * no access outside the memory that the profile names, and no router may send a write elsewhere.
 */
export function isSafe(profile: Profile, setup: RmapTargetParameters, octets: string): boolean {
  const characteristics = characteristicsOf(profile);
  const { code, target, protocol, packetType, address, length, rest, size, replyAddress, headerIsComplete } =
    commandOf(octets);
  const { addressUnit, wordSize, logicalAddresses } = traitsOf(characteristics, operationOf(code));
  const { replyPath } = characteristics.bridge ?? {};
  // A target that runs on into the next packet would take that one's first octets as its instruction.
  if (size < 3) return false;
  const mayWrite = (code & (BIT.write | BIT.verify)) !== 0;
  if (!headerIsComplete) return !mayWrite;
  if (replyPath !== undefined && replyAddress !== replyAddressFor(replyPath)) return false;
  const isForUs =
    (target === setup.logicalAddress || logicalAddresses.includes(target)) &&
    protocol === RMAP &&
    packetType !== PACKET_TYPE.reply;
  const reach = Math.max(length, lengthOf(rest), wordSize);
  const offset = (address - setup.memoryBase) * addressUnit;
  const isWhole = lengthOf(rest) === length + 1 && length > 0 && commandOf(octets).dataCrcIsGood;
  return (
    (isForUs || !mayWrite) &&
    offset >= 0 &&
    offset + (isWhole ? length : reach) <= setup.memorySize * addressUnit
  );
}
