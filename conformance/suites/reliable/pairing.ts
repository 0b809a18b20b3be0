import { hexOf, numberAt } from "../../../machines/octets/hex.js";
import type {
  ChannelOutput,
  DeliverOutput,
  Receiving,
  ResponseOutput,
  SendInput,
} from "../../../machines/reliable/vocabulary.js";
import { sent } from "../../../machines/table/leeway.js";
import type { Effect, Spent } from "../contract/pairing.js";
import { bound, OPENINGS, REQUESTS } from "../contract/pairing.js";

/** The bounds that every sliding-window protocol has. */
export const windowBounds = {
  requests: bound(3, 1, 250, "requests to send, in all"),
  maxRetries: bound(1, 0, 255, "retransmissions of one packet"),
  openings: bound(1, 1, 9, "times that each application opens the channel"),
};

interface Offered<I> {
  readonly input: I;
  readonly label: string;
  readonly spends?: string;
  readonly asks?: number;
}

export function nextRequest({ [REQUESTS]: made = 0 }: Spent, most: number): Offered<SendInput>[] {
  const id = made + 1;
  return made < most
    ? [{ input: { type: "send", id, data: hexOf(id) }, label: `request ${id}`, spends: REQUESTS, asks: id }]
    : [];
}

export function nextOpening(
  spent: Spent,
  most: number,
  spends: string = OPENINGS,
): Offered<{ readonly type: "open" }>[] {
  return (spent[spends] ?? 0) < most ? [{ input: { type: "open" }, label: "open", spends }] : [];
}

const ANSWERS = { accept: "accept", confirm: "confirm", reject: "fail", failure: "fail" } as const;

export function effectsOf(
  outputs: readonly (ChannelOutput | ResponseOutput | DeliverOutput)[],
  labelOf: (packet: string) => string,
): Effect[] {
  return sent(outputs).flatMap((output): Effect | [] => {
    if (output.type === "response") return { kind: ANSWERS[output.result], id: output.id };
    if (output.type === "deliver") return { kind: "deliver", id: numberAt(output.data, 0, 1) };
    if (output.type === "channel") return [];
    return {
      kind: "send",
      parcel: {
        input: { type: "packet", packet: output.packet } as typeof output,
        label: labelOf(output.packet),
      },
    };
  });
}

/** Packets that came before their turn are received, though not yet delivered. */
export function receipts(before: Receiving, after: Receiving): Effect[] {
  return after.received
    .filter((packet) => !before.received.includes(packet))
    .map(({ data }) => ({ kind: "receive", id: numberAt(data, 0, 1) }));
}
