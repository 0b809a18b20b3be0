import {
  type Handler,
  hello,
  hexField,
  type Output,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { checkParameter, limitOf } from "../bounds.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { pacCornerEntries } from "./corner-faults.js";
import { type PacFault, pacFaultEntries } from "./pac-faults.js";

const pacReadings = { headlessSegment: ["lockout", "discard"] } as const;

type AnyFault = PacFault | keyof typeof pacCornerEntries;

// The Segment Header (5.2.2). An unsegmented unit has both Sequence Flags.
const STARTS = 0x40;
const ENDS = 0x80;
const CONTROL_MAP = 0x20;
const PAIR = 0x1f;

interface Pair {
  reassembly: boolean;
  lockout: boolean;
  /** No segment precedes the next one, so the list in 5.5.4.4 does not cover it. */
  fresh: boolean;
  unit: string;
  // Only seeded faults use these.
  segments?: number;
  lastData?: string;
}

export function createPac(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, pacReadings, { ...pacFaultEntries, ...pacCornerEntries });
  let controller: Controller | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") return hello("pac", options);
    if (request.in === "reset") {
      controller = new Controller(settings, options);
      return makeReply([], "IDLE", settings);
    }
    if (!controller) throw new Error("no reset yet");
    if (request.in !== "segment") throw new Error(`unknown input "${request.in}"`);
    return controller.onSegment(hexField(request, "segment"));
  };
}

function beforeZeroOctet(hex: string): string {
  const end = Buffer.from(hex, "hex").indexOf(0);
  return end < 0 ? hex : hex.slice(0, 2 * end);
}

class Controller {
  private buffersLost = 0;
  private readonly pairs = new Map<number, Pair>();

  constructor(
    private readonly settings: Settings<typeof pacReadings, AnyFault>,
    private readonly options: PlainOptions,
  ) {}

  onSegment(segment: string): Reply {
    if (segment === "") throw new Error("a segment without a header breaks 5.2.2.1");
    const header = Number.parseInt(segment.slice(0, 2), 16);
    const data = segment.slice(2);
    const map = header & PAIR;
    checkParameter(this.options, "map", map);
    const key = this.has("mapsShareState") ? 0 : map & (this.has("highMapsAliased") ? 0x0f : PAIR);
    const pair = this.pairs.get(key) ?? { reassembly: false, lockout: false, fresh: true, unit: "" };
    const { variant } = this.settings;
    const out: Output[] = [];
    if (header & CONTROL_MAP) {
      this.onControl(pair, header, data);
    } else {
      const unit = this.onData(pair, header, data);
      if (unit !== undefined) out.push({ type: "deliver", map, data: variant ? unit.toUpperCase() : unit });
    }
    this.pairs.set(key, pair);
    const { lockout } = pair;
    out.push({
      type: "status",
      map,
      reassembly: lockout && variant ? !pair.reassembly : pair.reassembly,
      lockout,
    });
    return makeReply(out, lockout ? "LOCKOUT" : pair.reassembly ? "REASSEMBLING" : "IDLE", this.settings);
  }

  private onControl(pair: Pair, header: number, data: string): void {
    const flagsValid =
      Boolean(header & STARTS && header & ENDS) ||
      (pair.lockout && this.has("controlFlagsUncheckedInLockout"));
    if (!flagsValid || (data !== "" && !this.has("controlLengthUnchecked"))) {
      pair.lockout = true;
      return;
    }
    if (this.has("resetLeaksBuffer") && pair.reassembly) this.buffersLost += 1;
    if (this.has("resetClearsEveryMap")) this.pairs.clear();
    if (!this.has("resetKeepsPartialUnit")) pair.unit = "";
    pair.reassembly = false;
    pair.lockout = false;
    pair.fresh = true;
  }

  private onData(pair: Pair, header: number, data: string): string | undefined {
    const starts = Boolean(header & STARTS);
    const ends = Boolean(header & ENDS);
    if (starts && ends && !pair.reassembly && this.has("wholeUnitEndsLockout")) pair.lockout = false;
    if (this.has("resetLeaksBuffer") && starts && !ends && this.buffersLost >= 24) pair.lockout = true;
    if (this.has("segmentCountWraps")) {
      if (!starts && pair.segments === 0) pair.lockout = true;
      pair.segments = starts ? 1 : ((pair.segments ?? 0) + 1) & 0xff;
    }
    if (pair.lockout) return undefined;
    if (!starts && pair.fresh && this.settings.readings.headlessSegment === "discard") return undefined;
    // A data segment without data is not judged.
    if (starts === pair.reassembly || (data === "" && this.settings.variant)) {
      pair.lockout = true;
      return undefined;
    }
    if (this.has("segmentAppendedAtZeroOctet")) pair.unit = beforeZeroOctet(pair.unit);
    if (this.has("emptySegmentRepeatsData")) {
      if (data === "") pair.unit += pair.lastData ?? "";
      else pair.lastData = data;
    }
    const unit = pair.unit + data;
    if (unit.length / 2 > limitOf(this.options, "maxUnitLength"))
      throw new Error("unit longer than maxUnitLength");
    pair.fresh = false;
    pair.reassembly = !ends;
    pair.unit = ends ? "" : unit;
    if (this.has("unitLengthWraps") && ends) return unit.slice(0, unit.length % (2 * 0x10000));
    return ends ? unit : undefined;
  }

  private has(fault: AnyFault): boolean {
    return this.settings.faults.has(fault);
  }
}
