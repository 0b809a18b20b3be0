import { operationOf, PACKET_TYPE, RMAP } from "../../../machines/rmap/packet.js";
import { traitsOf } from "../../../machines/rmap/rmap-target/characteristics.js";
import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { RmapTarget } from "../../../machines/rmap/rmap-target/variables.js";
import type { Snapshot, Step } from "../../../machines/table/step.js";

const DEFAULT_ADDRESS = 0xfe;

const isLogicalAddress = (octet: number): boolean => octet >= 32 && octet <= DEFAULT_ADDRESS;

export function unjudged(
  { vars }: Snapshot<RmapTarget>,
  { input, options }: Step<RmapTarget>,
): string | undefined {
  if (input.type !== "packet") return undefined;
  const { headerIsComplete, headerCrcIsGood, protocol, packetType, code, target, initiator } = commandOf(
    input.packet,
  );
  if (!headerIsComplete || !headerCrcIsGood || protocol !== RMAP || packetType === PACKET_TYPE.reply)
    return undefined;
  if (!isLogicalAddress(target) || !isLogicalAddress(initiator))
    return "an address that is no logical address";
  if (target !== DEFAULT_ADDRESS || target === vars.logicalAddress) return undefined;
  // A target may answer to it as well as to its own (5.1.2).
  const { logicalAddresses } = traitsOf(options.characteristics, operationOf(code));
  return logicalAddresses.includes(target) ? undefined : "the default address as a wrong address";
}
