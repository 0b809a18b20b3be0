import { z } from "zod";
import {
  type Characteristics,
  OPERATIONS,
  traitsOf,
} from "../../../machines/rmap/rmap-target/characteristics.js";
import { choice, list, octets, scalar, section } from "../../base/loose.js";
import { hex } from "../../base/schema.js";
import type { Profile } from "../../profile/profile.js";

export const ADDRESSES = 2 ** 40;
const number = (min: number, max: number): z.ZodType<number> => scalar(z.int().min(min).max(max));
const size = scalar(z.literal([1, 2, 4, 8]));

const traits = {
  wordSize: list(size, 1).transform((sizes) => (sizes.length === 1 ? sizes[0] : sizes)),
  addressUnit: size,
  aligned: scalar(z.boolean()),
  endian: choice(["little", "big"]),
  maxLength: number(1, 0xffffff),
  increment: list(choice(["incrementing", "single"]), 1),
  logicalAddresses: list(number(0, 255)),
  keys: list(number(0, 255)),
  addressRanges: list(
    section({ base: number(0, ADDRESSES - 1), size: number(1, ADDRESSES) }).refine(
      (range) => range.base !== undefined && range.size,
      "needs base and size",
    ),
  ),
  replyLogicalAddress: choice(["command", "target", "either"]),
  statusCodes: list(number(0, 12)),
  rmwOperation: choice(["masked", "probed"]),
};

export const characteristicsSchema = section({
  ...traits,
  commands: list(choice(OPERATIONS), 1),
  ...Object.fromEntries(OPERATIONS.map((operation) => [operation, section(traits)])),
  bridge: section({
    path: octets(),
    replyPath: octets(
      hex.max(24).refine((path) => !/^00./.test(path), "a Reply Address cannot carry a leading 00"),
    ),
  }),
});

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

export function hasNarrowWords(profile: Profile): boolean {
  return OPERATIONS.some(
    (operation) => traitsOf(characteristicsOf(profile), operation).narrowWords.length > 0,
  );
}
