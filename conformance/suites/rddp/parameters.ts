import type { Channel } from "../../../machines/rddp/channel.js";
import { type Domain, type Parameters, range } from "../../profile/parameters.js";
import { type Profile, valueFor } from "../../profile/profile.js";
import { upTo } from "../scripts.js";
import { settle as settleSpwr, parameters as spwr } from "../spacewire-r/parameters.js";

const {
  protocolId,
  txAddress,
  rxAddress,
  transmitTimerMs,
  maxRetries,
  maxSduLength,
  closeTimerMs,
  txPrefix,
  rxPrefix,
} = spwr;
const powersOfTwo = (count: number): Domain => ({ legal: upTo(count).map((power) => 2 ** power) });

const grddp = {
  protocolId,
  channel: range(0, 255),
  txAddress,
  rxAddress,
  window: powersOfTwo(8),
  maxDataLength: range(1, 65_520, { usual: 40 }),
  transmitTimerMs,
  maxRetries,
};

/** The length of the Secondary Header of a DATA packet (A.2.1). */
export const STANDARD_HEADER = 3;

/** The largest MTU, less the longest headers and the trailer. */
const LONGEST_DATA = 65_536 - 25 - 4 - 2;

const jrddp = {
  ...grddp,
  channel: spwr.channel,
  window: powersOfTwo(9),
  maxDataLength: range(1, LONGEST_DATA, { usual: 40 }),
  maxSduLength,
  closeTimerMs,
  txPrefix,
  rxPrefix,
  channelExtension: range(0, 65_535, { feature: "jas" }),
};

export const parameters: Readonly<Record<Channel["protocol"], Readonly<Record<string, Domain>>>> = {
  grddp,
  jrddp,
};

export function settle(given: Parameters, profile: Profile): Parameters {
  const secondaryHeader = "channelExtension" in given ? "00".repeat(STANDARD_HEADER) : "";
  const settled = settleSpwr(
    { ...given, maxSduLength: given.maxSduLength ?? Number(given.maxDataLength), secondaryHeader },
    profile,
  );
  // The Window Size field has one octet (A.4.4).
  const window =
    "channelExtension" in given
      ? valueFor(profile, "window", jrddp.window, Math.min(128, Number(given.window)))
      : given.window;
  return Object.fromEntries(
    Object.entries({ ...settled, window: Number(window) }).filter(([name]) => name in given),
  );
}
