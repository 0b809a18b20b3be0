import { hexOf, lengthOf } from "../../machines/octets/hex.js";
import type { Profile } from "../profile/profile.js";

/** `length` octets that differ for neighbouring serials, and do not repeat within 64 KiB. */
export function pattern(serial: number, length: number): string {
  let data = "";
  for (let at = 0; at < length; at++)
    data += hexOf(0xa0 + serial + at * 17 + (at >> 8) + (at ? serial >> 8 : 0));
  return data;
}

/** User data of about `length` octets and at most `most`: the profile's own, if it gives any. */
export function payload(profile: Profile, serial: number, length: number, most: number): string | undefined {
  if (!profile.payloads) return pattern(serial, Math.min(length, most));
  const fitting = profile.payloads.filter((data) => lengthOf(data) <= most);
  return fitting[(serial + length) % fitting.length];
}
