import { type Packet, SequenceFlags } from "./packet.js";

export interface ReconstructionChoices {
  standAloneSparesPartialSdu: boolean;
  deliversOverlongSdu: boolean;
}

export class Reconstruction {
  private readonly maxSduLength: number;
  private readonly choices: ReconstructionChoices;
  private segments: Buffer[] | undefined;

  constructor(maxSduLength: number, choices: ReconstructionChoices) {
    this.maxSduLength = maxSduLength;
    this.choices = choices;
  }

  clear(): void {
    this.segments = undefined;
  }

  /** Takes Data Packets in sequence, and gives the SDU that this one completes. */
  add(packet: Packet): Buffer | undefined {
    const sdu: Buffer | undefined = this.join(packet);
    if (sdu !== undefined && sdu.length > this.maxSduLength && !this.choices.deliversOverlongSdu) {
      return undefined;
    }
    return sdu;
  }

  private join(packet: Packet): Buffer | undefined {
    if (packet.sequenceFlags === SequenceFlags.standAlone) {
      if (!this.choices.standAloneSparesPartialSdu) {
        this.clear();
      }
      return packet.body;
    }
    if (packet.sequenceFlags === SequenceFlags.first) {
      this.segments = [];
    }
    // 4.5.4: segments with no first one make no SDU, and no clause closes the channel for them.
    this.segments?.push(packet.body);
    if (packet.sequenceFlags !== SequenceFlags.last || this.segments === undefined) {
      return undefined;
    }
    const sdu: Buffer = Buffer.concat(this.segments);
    this.clear();
    return sdu;
  }
}
