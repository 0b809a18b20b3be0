import type { ChannelOutput, ChannelState } from "../reliable/vocabulary.js";
import type { Channel, End, RddpOptions } from "./channel.js";
import { type Arrival, classify, decodePacket } from "./packet.js";

export interface OnPacket {
  readonly vars: { readonly channel: Channel };
  readonly input: { readonly packet: string };
  readonly options?: RddpOptions;
}

export interface Emitting {
  emit(output: Extract<ChannelOutput, { type: "channel" }>): void;
}

let last: { readonly hex: string; readonly channel: Channel; readonly packet: Arrival } | undefined;

/** Each row asks about the same packet in turn, so the last is kept. */
export function arrival({ vars: { channel }, input }: OnPacket): Arrival {
  if (last?.hex !== input.packet || last.channel !== channel)
    last = { hex: input.packet, channel, packet: decodePacket(channel, input.packet) };
  return last.packet;
}

/** Conditions and actions that serve both ends of both protocols. */
export function is(
  end: End,
  kind: ReturnType<typeof classify>,
  name: string,
): { name: string; holds(s: OnPacket): boolean } {
  return { name, holds: (s) => classify(end, s.vars.channel, arrival(s), s.options) === kind };
}

export function notify(state: ChannelState): { name: string; run(s: Emitting): void } {
  return { name: `Notify ${state}`, run: (s) => s.emit({ type: "channel", state }) };
}

export function restarts(reading: Extract<keyof RddpOptions, `secondOpen${string}` | "repeatedClose">): {
  name: string;
  holds(s: { readonly options: RddpOptions }): boolean;
} {
  return { name: `Reading ${reading}: restart`, holds: ({ options }) => options[reading] === "restart" };
}

export const discard = { name: "Discard", run: (): void => {} };
