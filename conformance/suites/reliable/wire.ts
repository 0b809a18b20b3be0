import { z } from "zod";
import type { ChannelOutput, DeliverOutput, ResponseOutput } from "../../../machines/reliable/vocabulary.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Message, Types } from "../../../machines/table/table.js";
import { hex, whole, word } from "../../base/schema.js";
import type { InputClass, Turn } from "../contract/generation.js";
import type { Fields } from "../contract/wire.js";

type Output = ChannelOutput | ResponseOutput | DeliverOutput;

const RESULTS = ["accept", "reject", "confirm", "failure"];
const REASONS = ["tooLong", "notOpen"];
const packet = z.object({ packet: hex });

export const senderWords = [...RESULTS, ...REASONS];
export const channelRequests = {
  open: z.object({}),
  close: z.object({}),
  packet,
  wait: z.object({ ms: whole }),
};
export const sendRequest = z.object({ id: whole, data: hex });
export const channelOutputs = {
  packet,
  channel: z.object({ state: word(["ENABLED", "OPEN", "CLOSING", "CLOSED"]) }),
};
export const responseOutput = z.object({ id: z.int(), result: word(RESULTS), reason: z.string().nullish() });
export const deliverOutput = z.object({ data: hex });

/** The fields of every message but a packet. */
export function serviceFields(message: Message): Fields {
  const known = message as Output;
  const { type } = known;
  if (type === "channel") return { type, state: known.state };
  if (type === "deliver") return { type, data: known.data.toLowerCase() };
  if (type === "response")
    return {
      type,
      id: known.id,
      result: known.result,
      reason: known.result === "reject" ? known.reason : undefined,
    };
  return known;
}

export function serviceLane(output: Output): string {
  return output.type === "response" ? `response ${output.id}` : output.type;
}

export function serviceTraits(message: Message): string[] {
  const known = message as Output;
  return known.type === "response" ? [known.result, ...(known.reason ? [known.reason] : [])] : [];
}

/** The class of a packet from the peer. It is empty where either function gives nothing. */
export function arrivalClass<T extends Types, P>(
  label: string,
  tags: readonly string[],
  weight: number,
  make: (at: Snapshot<T>, turn: Turn) => P | undefined,
  encode: (packet: P, at: Snapshot<T>) => string | undefined,
): InputClass<T> {
  return {
    label,
    tags,
    weight,
    make: (at, turn) => {
      const packet = make(at, turn);
      const octets = packet && encode(packet, at);
      return octets ? { type: "packet", packet: octets } : undefined;
    },
  };
}
