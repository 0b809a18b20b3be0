import type { Output, Reply, Request } from "../../plain/adapter.js";
import { Farm1 } from "./machine.js";
import { ccsdsFrames, ecssFrames, type Frame } from "./validation.js";

export const RESPONSE_MS = 11;

/** One FARM-1 with the layers around it. */
export class Receiver {
  private readonly ecss: boolean;
  private readonly scid: number;
  private readonly vcid: number;
  private readonly farm: Farm1;
  private readonly inbox: Request[] = [];
  private untilPoll = RESPONSE_MS;
  private reports = 0;
  private rfAvailable = false;
  private bitLock = false;

  constructor(edition: "ecss" | "ccsds", reset: Request) {
    this.ecss = edition === "ecss";
    this.scid = Number(reset.scid);
    this.vcid = Number(reset.vcid);
    this.farm = new Farm1(Number(reset.positiveWidth), Number(reset.negativeWidth));
  }

  handle(request: Request): Reply {
    if (!this.ecss) {
      const deliveries = this.execute(request);
      // ISO 2.1.2.2: the report is not ordered with the deliveries.
      return { out: [this.clcw(), ...deliveries], state: this.farm.state };
    }
    // ECSS 7.9.3.1, 6.3.1 note 3: reports keep their own beat, so this one predates the input.
    const stale = this.clcw();
    if (request.in !== "wait") {
      this.inbox.push(request);
      return { out: [stale] };
    }
    this.untilPoll -= Number(request.ms);
    if (this.untilPoll > 0) return { out: [stale] };
    this.untilPoll = RESPONSE_MS;
    const deliveries = this.inbox.splice(0).flatMap((input: Request): Output[] => this.execute(input));
    return { out: [stale, this.clcw(), ...deliveries], state: this.farm.state };
  }

  private execute(request: Request): Output[] {
    // ECSS 6.3.8, 6.3.9, TC 4.2.1.8.2: the flags follow an uplink that is on only for a frame.
    this.rfAvailable = request.in === "frame";
    this.bitLock = false;
    if (request.in === "buffer") this.farm.setBuffer(request.free === true);
    if (request.in !== "frame") return [];
    const candidate = Buffer.from(String(request.frame), "hex");
    const frames: Frame[] = this.ecss
      ? ecssFrames(candidate, this.scid, this.vcid)
      : ccsdsFrames(candidate, this.scid);
    // TC 4.2.1.8.3: the mission defines the measurement, and here a bad frame shows lost lock.
    this.bitLock = this.ecss || frames.length > 0;
    return frames.flatMap((frame: Frame): Output[] => this.deliver(frame));
  }

  private deliver(frame: Frame): Output[] {
    const delivery = this.farm.frameArrives(frame);
    if (!delivery) return [];
    const data = delivery.data.toString("hex");
    if (!this.ecss) return [{ type: "deliver", data: data.toUpperCase() }];
    // ECSS 7.5.5, note 2: the indication may name the service.
    return [{ type: "deliver", data, aborted: delivery.aborted, service: frame.type }];
  }

  private clcw(): Output {
    const farm = this.farm;
    // ECSS 6.3.4a, TC 4.2.1.4: the mission owns the Status Field; it counts reports, or shows the buffer.
    const status = this.ecss ? ++this.reports & 7 : 5 + 2 * Number(farm.bufferFree);
    // ECSS 6.3.11a, 7.2.3.4: the Wait Flag is 0 outside S2, though table 7-9 carries it into S3.
    const wait = this.ecss ? farm.state === "S2" : farm.waitFlag;
    const word =
      (status << 26) |
      (1 << 24) |
      (this.vcid << 18) |
      (Number(!this.rfAvailable) << 15) |
      (Number(!this.bitLock) << 14) |
      (Number(farm.lockoutFlag) << 13) |
      (Number(wait) << 12) |
      (Number(farm.retransmitFlag) << 11) |
      ((farm.farmBCounter & 3) << 9) |
      farm.vr;
    return { type: "clcw", clcw: word.toString(16).padStart(8, "0").toUpperCase() };
  }
}
