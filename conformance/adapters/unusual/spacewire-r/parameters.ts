import type { Request } from "../../plain/adapter.js";

export interface Address {
  sla: number;
  prefix: Buffer;
}

/** One Transport Channel's row of table 5-1. */
export interface ChannelParameters {
  protocolId: number;
  channel: number;
  tx: Address;
  rx: Address;
  secondaryHeader: Buffer;
  window: number;
  maxSduLength: number;
  maxDataLength: number;
  transmitTimerMs: number;
  controlTimerMs: number;
  maxRetries: number;
  flowControl: boolean;
  txHeartbeatMs: number;
  rxHeartbeatMs: number;
  closeTimerMs: number;
  credit: number;
}

export function octets(hex: unknown): Buffer {
  return Buffer.from(String(hex ?? ""), "hex");
}

export function readParameters(reset: Request): ChannelParameters {
  return {
    protocolId: Number(reset.protocolId),
    channel: Number(reset.channel),
    tx: {
      sla: Number(reset.txAddress),
      prefix: octets(reset.txPrefix),
    },
    rx: {
      sla: Number(reset.rxAddress),
      prefix: octets(reset.rxPrefix),
    },
    secondaryHeader: octets(reset.secondaryHeader),
    window: Number(reset.window),
    maxSduLength: Number(reset.maxSduLength),
    maxDataLength: Number(reset.maxDataLength),
    transmitTimerMs: Number(reset.transmitTimerMs),
    controlTimerMs: Number(reset.controlTimerMs ?? reset.transmitTimerMs),
    maxRetries: Number(reset.maxRetries),
    flowControl: Boolean(reset.flowControl),
    txHeartbeatMs: Number(reset.txHeartbeatMs ?? 0),
    rxHeartbeatMs: Number(reset.rxHeartbeatMs ?? 0),
    closeTimerMs: Number(reset.closeTimerMs),
    credit: Number(reset.credit ?? 0),
  };
}
