import type { Channel, RddpOptions, Receiver, Sender } from "../../../machines/rddp/channel.js";
import type { Profile } from "../../profile/profile.js";
import type { Claims } from "../contract/claims.js";
import type { Level, Scope } from "../contract/generation.js";
import type { Wire } from "../contract/wire.js";
import { type Side, trafficScope } from "../reliable/scopes.js";
import { parameters, settle } from "./parameters.js";
import { fieldsOf, formsOf, laneOf } from "./wire.js";

export type Protocol = Channel["protocol"];
type Tep = Sender | Receiver;

/** What the claims of both ends have alike. */
export function sharedClaims<T extends Tep>(
  protocol: Protocol,
): Pick<Claims<T>, "standard" | "parameters" | "settle" | "optional"> & {
  options(profile: Profile): RddpOptions;
} {
  return {
    standard: () => (protocol === "grddp" ? "GOES-R RDDP, April 2006" : "JAS RDDP, SAND2011-3500"),
    parameters: parameters[protocol],
    settle,
    optional: protocol === "grddp" ? ["reflectedCrc"] : ["prefix", "jas"],
    options: (profile) => ({ reflectedCrc: profile.with.includes("reflectedCrc") }),
  };
}

export function sharedWire<T extends Tep>(
  protocol: Protocol,
): Pick<Wire<T>, "fields" | "forms" | "lane" | "linkField"> {
  return {
    fields: fieldsOf(protocol),
    forms: formsOf(protocol),
    lane: laneOf(protocol),
    linkField: "packet",
  };
}

/** A.5.1 */
export const hasUrgent = (profile: Profile): boolean => !profile.with.includes("jas");

/** Wishes that turn each optional feature on, with few retries. */
export const BASE = {
  maxRetries: 1,
  txPrefix: "0305",
  rxPrefix: "07",
  channelExtension: 0x1234,
  controlTimerMs: 1700,
};

export function scopesFor<T extends Tep>(side: Side<T>, level: Level): Scope<T>[] {
  const deep = level === "exhaustive";
  const traffic = trafficScope(side, level, BASE);
  return [
    {
      name: "every input",
      parameters: [BASE, { ...BASE, maxRetries: 0, window: 1 }, { ...BASE, window: 2 }],
      moves: "core",
      strength: deep ? 4 : 2,
    },
    ...side.nearLimit.map((prologue, at) => ({
      name: `near the retry limit ${at + 1}`,
      parameters: [{ ...BASE, maxRetries: 3 }],
      prologue,
      moves: "core",
      strength: 1,
      depth: 2,
    })),
    {
      name: "every field",
      parameters: [BASE],
      moves: "core",
      tests: "sweep",
      strength: 1,
      lookAhead: deep ? "core" : undefined,
    },
    ...[
      {
        protocolId: 1,
        channel: 0,
        txAddress: 32,
        rxAddress: 254,
        maxDataLength: 1,
        maxSduLength: 3,
        transmitTimerMs: 1,
        closeTimerMs: 1,
        channelExtension: 0,
      },
      {
        protocolId: 255,
        channel: 65_535,
        txAddress: 254,
        rxAddress: 32,
        maxDataLength: 300,
        maxSduLength: 1000,
        transmitTimerMs: 70_000,
        closeTimerMs: 70_000,
        channelExtension: 65_535,
      },
    ].map((wish, at) => ({
      name: `extreme parameters ${at + 1}`,
      parameters: [wish],
      moves: "core",
      strength: 1,
    })),
    {
      ...traffic("the longest packets", { maxDataLength: 65_535, maxSduLength: 140_000 }, [], 0),
      moves: "sizes",
      depth: 0,
    },
    ...[126, 253, 255].map((start) => traffic(`from ${start}`, {}, side.advanceTo(start), 3)),
    traffic("from 256", {}, side.advanceTo(0), 2),
    traffic("the widest window", { window: 256 }, side.fill, 2),
    traffic("a full window of 128 across 255", { window: 128 }, [...side.advanceTo(130), ...side.fill], 2),
  ];
}
