import { Problem } from "../../base/problem.js";

/** A SpaceWire packet in hex, with how it ended. */
export interface SpaceWirePacket {
  readonly packet: string;
  readonly eep?: boolean;
}

const FLAG = { eop: 0x00, eep: 0x01, fragment: 0x02 } as const;
/** Time-codes, and the setting of the transmit clock. */
const ASIDES = [0x30, 0x31, 0x38];
const HEADER = 12;
/** RMAP's largest packet, with room for its path. */
const LONGEST_PACKET = 2 ** 24 + 1024;

export function frameOf({ packet, eep }: SpaceWirePacket): Buffer {
  const frame = Buffer.concat([Buffer.alloc(HEADER), Buffer.from(packet, "hex")]);
  frame[0] = eep ? FLAG.eep : FLAG.eop;
  frame.writeUIntBE(frame.length - HEADER, 6, 6);
  return frame;
}

/** Joins the frames of an SSDTP2 stream into packets. */
export class Deframer {
  private chunks: Buffer[] = [];
  private size = 0;
  private needed = HEADER;
  private fragments = "";

  push(chunk: Buffer): SpaceWirePacket[] {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size < this.needed) return [];
    const packets: SpaceWirePacket[] = [];
    let octets = Buffer.concat(this.chunks);
    for (this.needed = HEADER; octets.length >= this.needed; ) {
      const flag = octets[0] ?? 0;
      const length = octets.readUIntBE(2, 4) === 0 ? octets.readUIntBE(6, 6) : Number.POSITIVE_INFINITY;
      const isCargo = flag <= FLAG.fragment;
      if (!isCargo && !ASIDES.includes(flag))
        throw new Problem(`a frame has the unknown flag ${flag.toString(16)}; is this SSDTP2?`);
      if (length + this.fragments.length / 2 > LONGEST_PACKET)
        throw new Problem("a packet is longer than RMAP allows; is this SSDTP2?");
      this.needed = HEADER + length;
      if (octets.length < this.needed) break;
      if (isCargo) this.fragments += octets.toString("hex", HEADER, this.needed);
      if (flag < FLAG.fragment) {
        if (this.fragments) packets.push({ packet: this.fragments, eep: flag === FLAG.eep });
        this.fragments = "";
      }
      octets = octets.subarray(this.needed);
      this.needed = HEADER;
    }
    this.chunks = [octets];
    this.size = octets.length;
    return packets;
  }
}
