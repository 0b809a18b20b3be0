import { Problem } from "../../base/problem.js";
import { type Parameters, range } from "../../profile/parameters.js";
import { type Profile, valueFor } from "../../profile/profile.js";
import { ADDRESSES } from "./characteristics.js";

export const parameters = {
  logicalAddress: range(32, 254),
  key: range(0, 255),
  memoryBase: range(0, ADDRESSES - 1),
  memorySize: range(1, ADDRESSES, { usual: 4096 }),
  verifyBufferSize: range(1, 0xffffff, { usual: 64 }),
};

export function settle(given: Parameters, profile: Profile): Parameters {
  const memoryBase = valueFor(
    profile,
    "memoryBase",
    parameters.memoryBase,
    Math.min(Number(given.memoryBase), ADDRESSES - Number(given.memorySize)),
  );
  const memorySize = valueFor(
    profile,
    "memorySize",
    parameters.memorySize,
    Math.min(Number(given.memorySize), ADDRESSES - memoryBase),
  );
  if (memoryBase + memorySize > ADDRESSES)
    throw new Problem("the profile's memoryBase and memorySize pass the end of the 40-bit address space");
  return { ...given, memoryBase, memorySize };
}
