import type { Request } from "../adapter.js";
import { type Envelope, encode, WHOLE } from "./wire.js";

const TX = 0x41;
const RX = 0x40;
const LINK = { protocolId: 0x52, channel: 1 };

export const open: Request = { in: "open" };
export const close: Request = { in: "close" };

export function wait(ms: number): Request {
  return { in: "wait", ms };
}

export function reset(changes: Request = {}): Request {
  return {
    in: "reset",
    ...LINK,
    txAddress: TX,
    rxAddress: RX,
    window: 4,
    maxSduLength: 256,
    maxDataLength: 1,
    transmitTimerMs: 100,
    maxRetries: 1,
    flowControl: false,
    txHeartbeatMs: 0,
    rxHeartbeatMs: 0,
    closeTimerMs: 500,
    credit: 0,
    ...changes,
  };
}

type Build = (
  type: number,
  sequence: number,
  payload?: string,
  changes?: Partial<Envelope> & { flags?: number },
) => Request;

function packets(source: number, destination: number): Build {
  const envelope: Envelope = { ...LINK, source, destination, version: 1, prefix: "", secondaryHeader: "" };
  return (type, sequence, payload = "", changes = {}) => ({
    in: "packet",
    packet: encode({ ...envelope, ...changes }, { type, flags: changes.flags ?? WHOLE, sequence, payload }),
  });
}

export const toTx: Build = packets(RX, TX);
export const toRx: Build = packets(TX, RX);

/** One request for each number from 1 to `last`. */
export function upTo(last: number, request: (number: number) => Request): Request[] {
  return Array.from({ length: last }, (_, index) => request(index + 1));
}
