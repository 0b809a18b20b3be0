import { lengthOf, octetAt } from "../../../machines/octets/hex.js";
import type { Channel, End } from "../../../machines/rddp/channel.js";
import { arrival } from "../../../machines/rddp/common.js";
import { type Packet, packetFrom, windowIn } from "../../../machines/rddp/packet.js";
import { decodePacket as decodeSpwrPacket } from "../../../machines/spacewire-r/packet.js";
import type { Message } from "../../../machines/table/table.js";
import { STANDARD_HEADER } from "./parameters.js";

const SPARE_IN_HEADER = 0xe0;
const WIDEST_WINDOW = 128;

function hasUsualHeader(channel: Channel, packet: Packet, answersReset: boolean): boolean {
  const { header, kind } = packet;
  if (channel.channelExtension === undefined) return header === "";
  if (lengthOf(header) < STANDARD_HEADER || octetAt(header, 0) & SPARE_IN_HEADER) return false;
  const window = windowIn(packet);
  if (window === undefined) return kind !== "reset" && !answersReset && (octetAt(header, 0) & 0x10) === 0;
  if (kind === "ack") return window > 0 && window <= channel.window;
  return kind === "reset" && window <= WIDEST_WINDOW && Number.isInteger(Math.log2(window));
}

function hasLegalPayload({ protocol, maxDataLength }: Channel, { kind, data }: Packet): boolean {
  if (kind !== "data" && kind !== "urgent") return data === "";
  // GRDDP asks for at least one octet (5.2.1), and JAS RDDP allows none (4.2.2).
  return lengthOf(data) <= maxDataLength && (data !== "" || protocol === "jrddp");
}

/** Why neither standard says what the TEP at this end does with a packet. */
export function unjudgedPacket(
  end: End,
  state: string,
  channel: Channel,
  input: Message,
): string | undefined {
  if (input.type !== "packet") return undefined;
  const octets = (input as Message & { packet: string }).packet;
  const packet = arrival({ vars: { channel }, input: { packet: octets } });
  const { kind, sequence } = packet;
  if (packet.damage) return undefined;
  if (packet.userBits !== 0 || (kind === "reserved" && channel.protocol === "grddp"))
    return "user-defined bits or types";
  if (kind === "reserved") return undefined;
  const usual = packetFrom(end === "tx" ? "rx" : "tx", channel, kind, sequence);
  if (packet.source !== usual.source || packet.prefix !== usual.prefix) return "a wrong source address";
  const answersReset = end === "tx" && kind === "ack" && sequence === 0 && state === "ENABLED";
  const isFlagAlone =
    channel.protocol === "jrddp" && packet.header === "" && decodeSpwrPacket(octets).hasSecondaryHeader;
  if (isFlagAlone || !hasUsualHeader(channel, packet, answersReset))
    return "a Secondary Header that was not declared";
  if (kind !== "data" && !(packet.first && packet.last)) return "Sequence Flags outside a DATA packet";
  return hasLegalPayload(channel, packet) ? undefined : "a payload of an illegal length";
}
