import { z } from "zod";
import { type Characteristics, OPERATIONS } from "../../../machines/rmap/target/characteristics.js";
import type { Profile } from "../profile.js";
import { hex, strict, word } from "../schema.js";

export const ADDRESSES = 2 ** 40;
const octet = z.int().min(0).max(255);
const size = z.literal([1, 2, 4, 8]);

const traits = {
  wordSize: size,
  addressUnit: size,
  aligned: z.boolean(),
  endian: word(["little", "big"]),
  maxLength: z.int().min(1).max(0xffffff),
  increment: z.array(word(["incrementing", "single"])).min(1),
  logicalAddresses: z.array(octet),
  keys: z.array(octet),
  addressRanges: z.array(
    strict({
      base: z
        .int()
        .min(0)
        .max(ADDRESSES - 1),
      size: z.int().min(1).max(ADDRESSES),
    }),
  ),
  replyLogicalAddress: word(["command", "target", "either"]),
  statusCodes: z.array(z.int().min(0).max(12)),
};

export const characteristicsSchema = strict({
  ...traits,
  commands: z.array(word(OPERATIONS)).min(1),
  ...Object.fromEntries(OPERATIONS.map((operation) => [operation, strict(traits).partial()])),
  bridge: strict({
    path: hex,
    replyPath: hex.max(24).refine((path) => !/^00./.test(path), "a Reply Address cannot carry a leading 00"),
  }).partial(),
}).partial();

/** Present when the target is real hardware, which must be kept from harm. */
export interface Bridge {
  /** Octets that lead each command through routers. */
  readonly path?: string;
  /** Octets that lead each reply back, and that the routers use up. */
  readonly replyPath?: string;
}

const NONE = {};

export function characteristicsOf(profile: Profile): Characteristics & { readonly bridge?: Bridge } {
  return profile.characteristics ?? NONE;
}
