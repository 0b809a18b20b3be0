import type { End } from "../../../../machines/spacewire-r/channel.js";
import type { Types } from "../../../../machines/table/table.js";
import { includes, type Scalar } from "../../../profile/parameters.js";
import { largest, type Profile } from "../../../profile/profile.js";
import type { Requirement } from "../../contract/requirements.js";
import { isFixed } from "../../reliable/exemptions.js";
import { unlessProfile } from "../../requirements.js";
import { parameters } from "../parameters.js";

type Name = keyof typeof parameters;

/** A value of a parameter that turns something off. */
export type Off = readonly [Name, Scalar];

export const NO_FLOW_CONTROL: Off = ["flowControl", false];
export const FLOW_CONTROL_ONLY: Off = ["flowControl", true];
export const NO_ROOM_TO_REORDER: Off = ["window", 1];
export const noHeartbeat = (end: End): Off => [`${end}HeartbeatMs`, 0];
export const peerOf = (end: End): End => (end === "tx" ? "rx" : "tx");

/** Whether the profile has a channel on which this is not off. */
export function uses(profile: Profile, [name, value]: Off): boolean {
  return !isFixed(profile, name, value);
}

export function allows(profile: Profile, [name, value]: Off): boolean {
  return includes(profile.parameters[name] ?? parameters[name].legal, value);
}

export function most(profile: Profile, name: Name): number {
  return largest(profile, name, parameters[name]);
}

/** The project chooses the parameters of its channels (5.2), so what its choice rules out is not needed. */
export function provided<V>(isPossible: boolean, ...items: readonly V[]): readonly V[] {
  return isPossible ? items : [];
}

/** The same requirements, which do not bind a profile that has all of these off. */
export function unlessOff<T extends Types>(
  offs: readonly Off[],
  ...requirements: readonly Requirement<T>[]
): Requirement<T>[] {
  const reason = offs.map(([name, value]) => `${name} is always ${value}`).join(", and its ");
  return unlessProfile(
    (profile) => (offs.some((off) => uses(profile, off)) ? undefined : `the profile's ${reason}`),
    ...requirements,
  );
}
