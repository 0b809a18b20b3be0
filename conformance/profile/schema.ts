import { type ZodType, z } from "zod";
import { choice, list, octets, scalar, section } from "../base/loose.js";
import { clip } from "../base/problem.js";
import { hex } from "../base/schema.js";
import { type Allowed, type Domain, describeAllowed, includes, isRange, type Scalar } from "./parameters.js";
import type { ProfileText } from "./resolve.js";

/** The names and values that one machine's profile may use. */
export interface Terms {
  readonly parameters: Readonly<Record<string, Domain>>;
  readonly readings: Readonly<Record<string, { readonly values: readonly string[] }>>;
  readonly optional: readonly string[];
  readonly omissible: readonly string[];
  readonly characteristics?: ZodType;
}

const count = (min: number, max = Number.MAX_SAFE_INTEGER): ZodType<number> =>
  scalar(z.int().min(min).max(max));
const LIMITS = {
  maxFrameLength: count(10, 1024),
  maxUnitLength: count(3),
  maxPendingSdus: count(1),
  maxPacketLength: count(12),
};
const LONGEST_RESPONSE = 3_600_000;

function allowedValues({ legal, octets: most }: Domain): ZodType<Allowed> {
  if (most) return list(octets(hex.max(2 * most, `at most ${most} octets`)), 1);
  const isLegal = (value: unknown): boolean =>
    typeof value === (isRange(legal) ? "number" : typeof legal[0]) && includes(legal, value as Scalar);
  const value = scalar(
    z.custom<Scalar>(isLegal, {
      error: ({ input }) =>
        `${clip(JSON.stringify(input), 40)} is not legal; legal values are ${describeAllowed(legal)}`,
    }),
  );
  if (!isRange(legal)) return list(value, 1);
  const span = section({ min: value, max: value, step: count(1) })
    .transform(
      ({ min = legal.min, max = legal.max, step }): Allowed => ({
        min: Number(min),
        max: Number(max),
        ...(step && { step }),
      }),
    )
    .refine((range) => isRange(range) && range.min <= range.max, "min is above max");
  // A union would report the faults of both forms; the user meant only one.
  return z.unknown().transform((given, context): Allowed => {
    const isSpan = typeof given === "object" && given !== null && !Array.isArray(given);
    const result = (isSpan ? span : list(value, 1)).safeParse(given);
    if (result.success) return result.data;
    for (const { message, path } of result.error.issues) context.addIssue({ code: "custom", message, path });
    return z.NEVER;
  });
}

function eachOf<V>(all: Readonly<Record<string, V>>, schema: (value: V) => ZodType): ZodType {
  return section(Object.fromEntries(Object.entries(all).map(([key, value]) => [key, schema(value)])));
}

function shapeOf(terms: Terms): Record<string, ZodType> {
  return {
    format: scalar(z.literal(1, { error: "expected 1; a later format needs a later Linkproof" })),
    edition: choice(["ecss", "ccsds"]),
    clock: choice(["virtual", "real", "none"]),
    timerToleranceMs: count(0),
    timerTolerancePercent: scalar(z.number().min(0).max(50)),
    responseMs: count(0, LONGEST_RESPONSE),
    parameters: eachOf(terms.parameters, allowedValues),
    limits: section(LIMITS),
    without: list(choice(terms.omissible)),
    with: list(choice(terms.optional)),
    byAdapter: list(z.string().trim()),
    restartEachTest: scalar(z.boolean()),
    readings: eachOf(terms.readings, (reading) => choice(reading.values)),
    payloads: list(octets(hex.min(2)), 1),
    ...(terms.characteristics && { characteristics: terms.characteristics }),
  };
}

export const PROFILE_KEYS: readonly string[] = Object.keys(
  shapeOf({ parameters: {}, readings: {}, optional: [], omissible: [], characteristics: z.unknown() }),
);

export function profileSchema(terms: Terms): ZodType<ProfileText> {
  return section(shapeOf(terms)).transform(({ format: _, ...profile }) => profile) as ZodType<ProfileText>;
}
