import { decodeSpaceHeader } from "../../machines/packets/space-packet.js";
import type { Channel } from "../../machines/rddp/channel.js";
import { type Arrival, decodePacket as decodeRddp } from "../../machines/rddp/packet.js";
import { decodeCommand, decodeReply, PACKET_TYPE } from "../../machines/rmap/packet.js";
import { decodePacket } from "../../machines/spacewire-r/packet.js";
import { decodeClcw } from "../../machines/telecommand/clcw.js";
import { decodeFrame } from "../../machines/telecommand/frame.js";
import { decodeSegment } from "../../machines/telecommand/segment.js";
import { parse } from "../../machines/time-code/formats.js";
import { fields as rmapFields } from "./rmap/wire.js";
import { commandName } from "./telecommand/wire.js";

export interface Decoder {
  readonly title: string;
  /** The fewest octets that it can have. */
  readonly least: number;
  fields(hex: string): object;
  /** Whether the octets prove themselves to be this, by a checksum or a fixed pattern. */
  recognises?(hex: string): boolean;
}

const rddp = (protocol: Channel["protocol"], hex: string): Arrival =>
  decodeRddp({ protocol, reflectedCrc: false }, hex);

const isCommand = (hex: string): boolean =>
  decodeCommand(hex).packetType !== PACKET_TYPE.reply && decodeCommand(hex).headerCrcIsGood;

export const decoders: Readonly<Record<string, Decoder>> = {
  frame: {
    title: "TC Transfer Frame",
    least: 5,
    fields: (hex) => {
      const frame = decodeFrame(hex);
      return {
        ...frame,
        command: frame.frameType === "BC" ? commandName(frame.data) : undefined,
        damage: frame.damage ?? "none",
      };
    },
    recognises: (hex) => !decodeFrame(hex).damage,
  },
  clcw: { title: "CLCW", least: 4, fields: decodeClcw, recognises: (hex) => hex.length === 8 },
  segment: { title: "TC Segment", least: 1, fields: decodeSegment },
  spwr: {
    title: "SpaceWire-R packet",
    least: 12,
    fields: decodePacket,
    recognises: (hex) => decodePacket(hex).crcIsGood && decodePacket(hex).lengthIsGood,
  },
  grddp: {
    title: "GRDDP packet",
    least: 9,
    fields: (hex) => rddp("grddp", hex),
    recognises: (hex) => !rddp("grddp", hex).damage,
  },
  // SpaceWire-R has the same layout and CRC, so this one must be asked for.
  jrddp: { title: "JAS RDDP packet", least: 12, fields: (hex) => rddp("jrddp", hex) },
  "space-packet": { title: "Space Packet", least: 6, fields: decodeSpaceHeader },
  time: { title: "Time code", least: 2, fields: (code) => ({ ...parse({ type: "binary", code }).time }) },
  rmap: {
    title: "RMAP packet",
    least: 8,
    fields: (packet) => {
      const isReply = !isCommand(packet) && decodeReply(packet) !== undefined;
      const { initiator, transaction } = decodeCommand(packet);
      const message = { type: "packet", packet };
      return {
        ...rmapFields(message, {}, !isReply),
        ...(!isReply && { initiator, transaction }),
        type: isReply ? "reply" : "command",
      };
    },
    recognises: (hex) =>
      (isCommand(hex) && decodeCommand(hex).protocol === 1) || decodeReply(hex) !== undefined,
  },
};
