// A Packet Assembly Controller (ECSS-E-ST-50-04C 5.5.4) that takes the unexpected side of each freedom.
import type { Handler, Output, Reply, Request } from "../plain/adapter.js";

const CONTINUING: number = 0b00;
const FIRST: number = 0b01;
const UNSEGMENTED: number = 0b11;
const CONTROL_MAP: number = 0x20;
const DATA_MAP_MASK: number = 0x1f;
const MAX_UNIT_LENGTH: number = 301;
const RESPONSE_MS: number = 3;

const PROFILE: Record<string, unknown> = {
  clock: "virtual",
  // 5.5.4 sets no deadline for a delivery.
  responseMs: RESPONSE_MS,
  // 5.2.2.3c NOTE 1: the MAPs in use are scattered, and 0 is not among them.
  parameters: { map: { min: 7, max: 31, step: 8 } },
  // 5.5.4 names no least size for the reassembly buffer.
  limits: { maxUnitLength: MAX_UNIT_LENGTH },
};

interface Pac {
  /** In hex. Its presence is the reassembly status flag. */
  partial: string | undefined;
  lockout: boolean;
  /** Whether a unit has begun since the start or the last MAP reset. */
  synchronised: boolean;
}

interface Delivery {
  dueMs: number;
  output: Output;
}

function idlePac(): Pac {
  return { partial: undefined, lockout: false, synchronised: false };
}

function rejectControlSegment(pac: Pac): void {
  pac.lockout = true;
  // 5.5.4.5a gives no value for an abandoned unit: this cause of lockout clears the flag.
  pac.partial = undefined;
}

/** Returns the user data unit that the segment completes, if any. */
function reassemble(pac: Pac, flags: number, data: string): string | undefined {
  if (pac.lockout) {
    return undefined;
  }
  const begins: boolean = flags === FIRST || flags === UNSEGMENTED;
  // 5.5.4.4 NOTE 1 lists only pairs, so an orphan that follows nothing is dropped without lockout.
  if (!begins && !pac.synchronised) {
    return undefined;
  }
  if (begins === (pac.partial !== undefined)) {
    // 5.5.4.7a: after this cause of lockout, the partial unit and its flag stay until the MAP reset.
    pac.lockout = true;
    return undefined;
  }
  pac.synchronised = true;
  const unit: string = (pac.partial ?? "") + data;
  // 5.5.3 NOTE 1 leaves a failed reassembly open: overflow locks out, even before the last segment.
  if (unit.length > 2 * MAX_UNIT_LENGTH) {
    pac.lockout = true;
    return undefined;
  }
  if (flags === FIRST || flags === CONTINUING) {
    // 5.2.3e: a segment without data still counts in the sequence.
    pac.partial = unit;
    return undefined;
  }
  pac.partial = undefined;
  // 5.5.3b: segments that were all empty hold no unit to pass on.
  return unit === "" ? undefined : unit;
}

function accept(pac: Pac, header: number, data: string): string | undefined {
  const flags: number = header >> 6;
  const shapedAsControl: boolean = flags === UNSEGMENTED && data === "";
  const onControlMap: boolean = (header & CONTROL_MAP) !== 0;
  if (shapedAsControl && onControlMap) {
    Object.assign(pac, idlePac());
    return undefined;
  }
  // 5.5.4.6c, 5.5.4.4a.2: a lone '11' header on the data MAP is a control segment with the wrong MAP.
  if (shapedAsControl || onControlMap) {
    rejectControlSegment(pac);
    return undefined;
  }
  return reassemble(pac, flags, data);
}

export function createUnusualPac(): Handler {
  const pacs: Map<number, Pac> = new Map();
  let deliveries: Delivery[] = [];
  let nowMs: number = 0;

  function receive(segment: string): Output[] {
    // 5.2.2.1a: without a Segment Header it is no segment, and belongs to no pair.
    if (segment === "") {
      return [];
    }
    const header: number = Number.parseInt(segment.slice(0, 2), 16);
    const map: number = header & DATA_MAP_MASK;
    const pac: Pac = pacs.get(map) ?? idlePac();
    pacs.set(map, pac);
    const unit: string | undefined = accept(pac, header, segment.slice(2));
    if (unit !== undefined) {
      // 5.5.4.5 does not order report and delivery: the unit comes second, as late as it may.
      deliveries.push({
        dueMs: nowMs + RESPONSE_MS,
        output: { type: "deliver", map, data: unit.toUpperCase() },
      });
    }
    return [{ type: "status", map, reassembly: pac.partial !== undefined, lockout: pac.lockout }];
  }

  function wait(ms: number): Output[] {
    nowMs += ms;
    const due: Delivery[] = deliveries.filter((each: Delivery): boolean => each.dueMs <= nowMs);
    deliveries = deliveries.slice(due.length);
    return due.map((each: Delivery): Output => each.output);
  }

  return (request: Request): Reply => {
    switch (request.in) {
      case "hello":
        return { protocol: 1, name: "unusual-pac", version: "1", profile: PROFILE };
      case "reset":
        pacs.clear();
        deliveries = [];
        nowMs = 0;
        return { out: [] };
      case "segment":
        return { out: receive(String(request.segment)) };
      case "wait":
        return { out: wait(Number(request.ms)) };
      default:
        return { error: `unknown input ${String(request.in)}` };
    }
  };
}
