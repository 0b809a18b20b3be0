import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Script } from "../../contract/generation.js";

/** These are sent only where the Out flags start Not_Ready. Otherwise nothing is outstanding, and they are passed over. */
export const FOR_AD_SERVICE: Script<Fop1> = ["AD_Accept", "BC_Accept"];
export const FOR_BOTH_SERVICES: Script<Fop1> = [...FOR_AD_SERVICE, "BD_Accept"];

export const isPulled = (profile: Profile): boolean => profile.with.includes("pulledFrames");
export const startsNotReady = (profile: Profile): boolean => profile.with.includes("outFlagsNotReady");

/** Whether the lower layer's answers are inputs. */
export function hasLower(profile: Profile): boolean {
  return !profile.without.includes("lower") && !isPulled(profile);
}

export function lowerLayerConflict(profile: Profile): string | undefined {
  if (startsNotReady(profile) && !hasLower(profile))
    return "outFlagsNotReady needs the input lower, which alone makes an Out flag Ready";
  const isRejected = isPulled(profile) && profile.with.includes("rejectNext");
  return isRejected ? "a frame that is pulled cannot be rejected" : undefined;
}
