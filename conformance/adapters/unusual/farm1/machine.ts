import type { Frame } from "./validation.js";

export interface Delivery {
  data: Buffer;
  aborted: boolean;
}

/** The FARM-1 state table. The state follows from the flags. */
export class Farm1 {
  vr = 0;
  lockoutFlag = false;
  waitFlag = false;
  retransmitFlag = false;
  farmBCounter = 0;
  bufferFree = true;
  private readonly positiveWidth: number;
  private readonly negativeWidth: number;

  constructor(positiveWidth: number, negativeWidth: number) {
    this.positiveWidth = positiveWidth;
    this.negativeWidth = negativeWidth;
  }

  get state(): "S1" | "S2" | "S3" {
    if (this.lockoutFlag) return "S3";
    return this.waitFlag ? "S2" : "S1";
  }

  setBuffer(free: boolean): void {
    this.bufferFree = free;
    if (free) this.waitFlag = false;
  }

  frameArrives(frame: Frame): Delivery | undefined {
    if (frame.type === "AD") return this.adArrives(frame);
    if (frame.type === "BC") {
      this.commandArrives(frame.data);
      return undefined;
    }
    this.farmBCounter++;
    return { data: frame.data, aborted: !this.bufferFree };
  }

  private adArrives(frame: Frame): Delivery | undefined {
    const ahead = (frame.ns - this.vr) & 255;
    if (ahead >= this.positiveWidth) {
      if (ahead < 256 - this.negativeWidth) this.lockoutFlag = true;
      return undefined;
    }
    if (this.state !== "S1") return undefined;
    if (ahead > 0 || !this.bufferFree) {
      this.retransmitFlag = true;
      this.waitFlag = ahead === 0;
      return undefined;
    }
    this.vr = (this.vr + 1) & 255;
    this.retransmitFlag = false;
    return { data: frame.data, aborted: false };
  }

  private commandArrives(command: Buffer): void {
    const unlock = command.length === 1 && command[0] === 0;
    const setVr = command.length === 3 && command.readUInt16BE(0) === 0x8200;
    if (!unlock && !setVr) return;
    this.farmBCounter++;
    if (setVr && this.lockoutFlag) return;
    if (setVr) this.vr = command.readUInt8(2);
    this.lockoutFlag = false;
    this.waitFlag = false;
    this.retransmitFlag = false;
  }
}
