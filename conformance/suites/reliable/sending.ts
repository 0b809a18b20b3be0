import { outstandingUnder } from "../../../machines/reliable/retransmission.js";
import {
  dataTimer,
  outstandingData,
  unconfirmed,
  windowStart,
} from "../../../machines/reliable/send-window.js";
import type { SendInput, Sending } from "../../../machines/reliable/vocabulary.js";
import type { Types } from "../../../machines/table/table.js";
import type { Profile } from "../../profile/profile.js";
import type { InputClass, Script } from "../contract/generation.js";
import { pattern, payload } from "../payloads.js";
import { clamp } from "../scripts.js";

type Vars = Readonly<Sending>;

export const CORE = ["core"];
export const TRAFFIC = ["core", "traffic"];
export const SWEEP = ["sweep"];
export const SIZES = ["sweep", "sizes"];

export function inFlight(vars: Vars): number {
  return (vars.lastSent + 1 - windowStart(vars)) & 0xff;
}

/** The Sequence Numbers worth acknowledging, each with its tags and weight. */
export const ACKS: Record<
  string,
  [readonly string[], number, (vars: Vars, pick: number) => number | undefined]
> = {
  oldest: [TRAFFIC, 20, (vars) => outstandingData(vars)[0]?.sequence],
  newest: [
    TRAFFIC,
    6,
    (vars, pick) =>
      outstandingData(vars)
        .slice(1)
        .at(-1 - (pick % 3))?.sequence,
  ],
  // One that the window has not yet passed, if there is such a one.
  repeated: [
    TRAFFIC,
    2,
    (vars) =>
      inFlight(vars) > 0 && !outstandingUnder(vars, dataTimer(vars.lastSent))
        ? vars.lastSent
        : windowStart(vars) - 1,
  ],
  unsent: [CORE, 1, (vars) => vars.lastSent + 1],
  opposite: [SWEEP, 0.3, (vars) => windowStart(vars) + 128],
};

export function senderFeatures(vars: Vars): number[] {
  const data = outstandingData(vars);
  const flying = inFlight(vars);
  return [
    clamp(data.length, 2),
    Number(flying > data.length),
    clamp(vars.window - flying, 1),
    clamp(vars.queue.length, 2),
    clamp(unconfirmed(vars).length, 2),
    Number(vars.abandoned.length > 0),
  ];
}

/** Requests to send SDUs of each length that matters. */
export function sendClasses<T extends Types & { vars: Sending }>(
  profile: Profile,
  longest: (vars: Readonly<T["vars"]>) => number,
): InputClass<T>[] {
  const send = (
    label: string,
    tags: readonly string[],
    weight: number,
    length: (vars: Readonly<T["vars"]>, pick: number) => number,
  ): InputClass<T> => ({
    label: `send ${label}`,
    tags,
    weight,
    make: ({ vars }, turn) => {
      const { serial, pick } = turn;
      const wanted = length(vars, pick);
      if (wanted > MOST_SEGMENTS * vars.maxDataLength && label !== "too much") return undefined;
      const data =
        label === "too much" ? pattern(serial, wanted) : payload(profile, turn, wanted, longest(vars));
      const input: SendInput | undefined = data ? { type: "send", id: serial, data } : undefined;
      return input;
    },
  });
  return [
    send("one segment", TRAFFIC, 12, (vars, pick) => Math.min(vars.maxDataLength, 2 + (pick % 7))),
    send("two segments", TRAFFIC, 6, (vars, pick) => vars.maxDataLength + 1 + (pick % vars.maxDataLength)),
    send("three full segments", SWEEP, 2, (vars) => 3 * vars.maxDataLength),
    send("one full segment", SIZES, 1, (vars) => vars.maxDataLength),
    send("many segments", [], 0.2, (vars) => MANY * vars.maxDataLength),
    send("one octet", SWEEP, 1, () => 1),
    send("the longest SDU", SIZES, 0.2, longest),
    send("too much", CORE, 0.5, (vars) => (longest(vars) < LONGEST_WORTH_SENDING ? longest(vars) + 1 : 0)),
  ];
}

const MANY = 16;

/** Sends `left` more packets, in as few requests as the SDU length allows. Each is acknowledged if `ack` names a class. */
export function sendMore<T extends Types & { vars: Sending }>(
  left: (vars: Readonly<T["vars"]>) => number,
  ack?: string,
): Script<T> {
  const acks = ack ? [{ repeat: [ack], most: MANY }] : [];
  return [
    {
      repeat: ["send many segments", ...acks],
      most: 256,
      while: ({ vars }) => left(vars) >= MANY && vars.queue.length === 0,
    },
    {
      repeat: ["send one segment", ...acks],
      most: 256,
      while: ({ vars }) => left(vars) > 0 && vars.queue.length === 0,
    },
  ];
}

const MOST_SEGMENTS = 400;
const LONGEST_WORTH_SENDING = 1 << 24;
