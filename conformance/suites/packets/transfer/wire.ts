import type { PacketTransferOutput } from "../../../../machines/packets/transfer/variables.js";
import type { Message } from "../../../../machines/table/table.js";
import type { Fields } from "../../contract/wire.js";

export const SHORTEST_PACKET = 7;
export const LONGEST_PACKET = 65_542;

export function fields(message: Message): Fields {
  const { type, status, packet, userApplication } = message as PacketTransferOutput;
  if (type !== "indication") return { ...message };
  return {
    type,
    status,
    packet: packet?.toLowerCase() || undefined,
    // Beside an error the value must be null (5.2.3.2b), and an 8-bit type has no null but 0.
    userApplication: status === 0 ? userApplication : userApplication || undefined,
  };
}
