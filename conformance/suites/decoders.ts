import { decodeCommand, decodeReply, PACKET_TYPE } from "../../machines/rmap/packet.js";
import { decodePacket } from "../../machines/spacewire-r/packet.js";
import { decodeClcw } from "../../machines/telecommand/clcw.js";
import { decodeFrame } from "../../machines/telecommand/frame.js";
import { decodeSegment } from "../../machines/telecommand/segment.js";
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
