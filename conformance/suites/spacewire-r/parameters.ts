import { lengthOf } from "../../../machines/octets/hex.js";
import { Problem } from "../../base/problem.js";
import { type Domain, LARGEST, type Parameters, range } from "../../profile/parameters.js";
import { type Profile, valueFor } from "../../profile/profile.js";

const HEADER_AND_CRC = 12;
const address = range(32, 254);
const timer = (min: number): Domain => range(min, LARGEST, { usual: 20_000, timer: true });
const prefix = (...legal: string[]): Domain => ({ legal, octets: 15, feature: "prefix" });

export const controlTimerMs: Domain = { ...timer(1), feature: "controlTimer" };

export const parameters = {
  protocolId: range(1, 255),
  channel: range(0, 65_535),
  txAddress: address,
  rxAddress: address,
  window: range(1, 128),
  maxSduLength: range(1, LARGEST, { usual: 300 }),
  maxDataLength: range(1, 65_535, { usual: 40 }),
  transmitTimerMs: timer(1),
  maxRetries: range(0, LARGEST, { usual: 4 }),
  flowControl: { legal: [false, true] },
  txHeartbeatMs: timer(0),
  rxHeartbeatMs: timer(0),
  closeTimerMs: timer(1),
  credit: range(0, LARGEST, { usual: 300 }),
  txPrefix: prefix("0305", "", "0102030405060708090a0b0c0d0e0f"),
  rxPrefix: prefix("07", "", "0f0e0d0c0b0a090807060504030201"),
  secondaryHeader: { legal: ["5ec0", "", "01"], octets: 255, feature: "secondaryHeader" },
} satisfies Record<string, Domain>;

/** Wishes that turn each optional feature on, for a profile that has it. */
export const WITH_FEATURES = {
  txPrefix: "0305",
  rxPrefix: "07",
  secondaryHeader: "5ec0",
  controlTimerMs: 1700,
};

export function settle(given: Parameters, profile: Profile): Parameters {
  const near = (name: keyof typeof parameters, wanted: number): number =>
    valueFor(profile, name, parameters[name], wanted);
  const settled = { ...given };
  if (given.txAddress === given.rxAddress) {
    const other = [1, -1, 100, -100]
      .map((by) => near("rxAddress", Number(given.txAddress) + by))
      .find((value) => value !== given.txAddress);
    settled.rxAddress = other ?? Number(given.rxAddress);
  }
  // A receiver that picks its own MASN has a choice for each place in the window, and each must be followed.
  if (given.flowControl && profile.without.includes("credit"))
    settled.window = near("window", Math.min(8, Number(given.window)));
  const room = 65_535 - lengthOf(String(given.secondaryHeader ?? ""));
  const { maxPacketLength = Number.POSITIVE_INFINITY } = profile.limits;
  const overhead = HEADER_AND_CRC + lengthOf(`${given.txPrefix ?? ""}${given.secondaryHeader ?? ""}`);
  settled.maxDataLength = near(
    "maxDataLength",
    Math.min(Number(given.maxDataLength), Number(given.maxSduLength), room, maxPacketLength - overhead),
  );
  if (settled.maxDataLength > room)
    throw new Problem("the profile's maxDataLength and secondaryHeader do not fit a Payload Length of 65535");
  // A fixed Application Data field may be longer than the SDUs wished for, which would leave segmentation untested.
  if (settled.maxDataLength > Number(given.maxDataLength))
    settled.maxSduLength = near("maxSduLength", 4 * settled.maxDataLength);
  return settled;
}
