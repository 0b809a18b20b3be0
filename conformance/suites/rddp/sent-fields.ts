import { flip, lengthOf, numberAt, octetAt, slice } from "../../../machines/octets/hex.js";
import type { Channel } from "../../../machines/rddp/channel.js";
import { type Arrival, decodePacket, type Packet, windowIn } from "../../../machines/rddp/packet.js";
import type { Fields } from "../contract/wire.js";
import { unless } from "../fields.js";

type Protocol = Channel["protocol"];

const SECONDARY_HEADER_FLAG = 0x20;
/** The octets of a header without a Prefix, and of the trailer. */
const OVERHEAD: Readonly<Record<Protocol, number>> = { grddp: 9, jrddp: 12 };

/** What JAS RDDP adds to a packet that a TEP sends, field by field, since each has a clause of its own. */
export function headerFields(
  protocol: Protocol,
  octets: string,
  packet: Packet,
  usual: Packet,
): Partial<Fields> {
  if (protocol === "grddp") return {};
  const { header, prefix } = packet;
  const isFlagged = (octetAt(octets, 2) & SECONDARY_HEADER_FLAG) !== 0;
  const presenceOf = (one: string): string => (one ? "present" : "absent");
  return {
    prefixLength: unless(lengthOf(prefix), lengthOf(usual.prefix)),
    secondaryHeaderFlag: isFlagged && !header ? 1 : undefined,
    secondaryHeader: unless(presenceOf(header), presenceOf(usual.header)),
    headerType: unless(octetAt(header, 0) >> 4, 0),
    headerVersion: unless(octetAt(header, 0) & 15, 0),
    channelExtension: header ? unless(slice(header, 1, 3), slice(usual.header, 1, 3)) : undefined,
    windowSize: windowIn(packet),
  };
}

/** To invert the first octet is to exchange a preset of ones for one of zeros. */
function isPresetToZero(octets: string): boolean {
  return [false, true].some(
    (reflectedCrc) =>
      decodePacket({ protocol: "grddp", reflectedCrc }, flip(octets, 0, 0xff)).damage !== "wrong CRC",
  );
}

/** The field that makes a packet of a TEP's own damaged, if one does. */
export function damageFields(
  protocol: Protocol,
  octets: string,
  { damage, prefix }: Arrival,
): Partial<Fields> {
  if (!damage) return {};
  const length = lengthOf(octets) - OVERHEAD[protocol] - lengthOf(prefix);
  if (length < 0) return { damage: "too short for a header and a CRC" };
  if (damage === "wrong CRC")
    return { crc: "wrong", crcPreset: protocol === "grddp" && isPresetToZero(octets) ? 0 : undefined };
  const stated = numberAt(octets, protocol === "grddp" ? 4 : 3, 2);
  return { lengthMsb: unless(stated >> 8, length >> 8), lengthLsb: unless(stated & 0xff, length & 0xff) };
}
