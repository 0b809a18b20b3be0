import { type ZodType, z } from "zod";
import { layOut } from "../../machines/table/layout.js";
import { choice, list, octets, scalar, section } from "../base/loose.js";
import { clip } from "../base/problem.js";
import { check, hex, type Source } from "../base/schema.js";
import {
  type Allowed,
  type Domain,
  describeAllowed,
  includes,
  isRange,
  type Scalar,
} from "../profile/parameters.js";
import type { Profile } from "../profile/profile.js";
import type { Suite } from "./suite.js";

/** A profile as it is written, before defaults. */
export type ProfileText = Partial<Profile>;

const count = (min: number, max = Number.MAX_SAFE_INTEGER): ZodType<number> =>
  scalar(z.int().min(min).max(max));
const LIMITS = { maxFrameLength: count(10, 1024), maxUnitLength: count(3), maxPendingSdus: count(1) };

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

export function omissibleWords(suite: Suite): string[] {
  const { places, rows } = layOut(suite.table);
  return [
    ...new Set([
      ...Object.keys(suite.requests),
      ...Object.keys(suite.outputs),
      ...suite.omissible,
      ...rows.map((row) => row.event),
      ...Object.keys(suite.table.states),
      ...places.map((place) => place.id),
    ]),
  ];
}

export function profileSchema(suite: Suite): ZodType<ProfileText> {
  return section({
    format: scalar(z.literal(1, { error: "expected 1; a later format needs a later Linkproof" })),
    edition: choice(["ecss", "ccsds"]),
    clock: choice(["virtual", "real", "none"]),
    timerToleranceMs: count(0),
    parameters: eachOf(suite.parameters, allowedValues),
    limits: section(LIMITS),
    without: list(choice(omissibleWords(suite))),
    with: list(choice(suite.optional)),
    byAdapter: list(z.string().trim()),
    restartEachTest: scalar(z.boolean()),
    readings: eachOf(suite.readings, (reading) => choice(reading.values)),
    payloads: list(octets(hex.min(2)), 1),
    ...(suite.characteristics && { characteristics: suite.characteristics }),
  }).transform(({ format: _, ...profile }) => profile) as ZodType<ProfileText>;
}

export function readProfile(suite: Suite, value: unknown, source: Source): ProfileText {
  return check(profileSchema(suite), value ?? {}, source);
}

/** Later profiles override earlier ones key by key, inside maps too. */
export function resolveProfile(...texts: readonly ProfileText[]): Profile {
  const merged = <K extends "parameters" | "limits" | "readings" | "characteristics">(key: K): Profile[K] =>
    Object.assign({}, ...texts.map((text) => text[key]));
  const all: ProfileText = Object.assign({}, ...texts);
  return {
    edition: "ecss",
    clock: "virtual",
    timerToleranceMs: all.clock === "real" ? 100 : 0,
    without: [],
    with: [],
    byAdapter: [],
    restartEachTest: false,
    ...all,
    parameters: merged("parameters"),
    limits: merged("limits"),
    readings: merged("readings"),
    ...(all.characteristics !== undefined && { characteristics: merged("characteristics") }),
  };
}
