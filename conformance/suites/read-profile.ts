import { type ZodType, z } from "zod";
import { layOut } from "../../machines/table/layout.js";
import { type Allowed, type Domain, describeAllowed, includes, isRange } from "./parameters.js";
import type { Profile } from "./profile.js";
import { check, hex, strict, whole, word } from "./schema.js";
import type { Suite } from "./suite.js";

/** A profile as it is written, before defaults. */
export type ProfileText = Partial<Profile>;

const scalar = z.union([z.number(), z.boolean(), z.string()]);
const LIMITS = {
  maxFrameLength: z.int().min(10).max(1024),
  maxUnitLength: z.int().min(3),
  maxPendingSdus: z.int().min(1),
};

function allowedValues({ legal, octets }: Domain): ZodType<Allowed> {
  const legalValue = (value: z.infer<typeof scalar>): boolean =>
    (isRange(legal) ? typeof value === "number" : true) && includes(legal, value);
  const value = scalar.refine(legalValue, {
    error: ({ input }) => `${JSON.stringify(input)} is not legal; legal values are ${describeAllowed(legal)}`,
  });
  const list = z
    .array(octets ? hex.max(2 * octets, `at most ${octets} octets`) : value)
    .min(1, "needs at least one value");
  if (!isRange(legal)) return z.preprocess((given) => (Array.isArray(given) ? given : [given]), list);
  const bound = z.number().pipe(value as ZodType<number, number>);
  const span = strict({
    min: bound.default(legal.min),
    max: bound.default(legal.max),
    step: z.int().min(1).optional(),
  }).refine(({ min, max }) => min <= max, "min is above max");
  // A union would report the faults of both forms; the user meant only one.
  return z.unknown().transform((given, context): Allowed => {
    const isSpan = typeof given === "object" && given !== null && !Array.isArray(given);
    const result = isSpan ? span.safeParse(given) : list.safeParse(Array.isArray(given) ? given : [given]);
    if (result.success) return result.data;
    for (const { message, path } of result.error.issues) context.addIssue({ code: "custom", message, path });
    return z.NEVER;
  });
}

function eachOf<V>(all: Readonly<Record<string, V>>, schema: (value: V) => ZodType): ZodType {
  return strict(
    Object.fromEntries(Object.entries(all).map(([key, value]) => [key, schema(value).optional()])),
  );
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
  return strict({
    edition: word(["ecss", "ccsds"]),
    clock: word(["virtual", "real", "none"]),
    timerToleranceMs: whole,
    parameters: eachOf(suite.parameters, allowedValues),
    limits: eachOf(LIMITS, (limit) => limit),
    without: z.array(word(omissibleWords(suite))),
    with: z.array(word(suite.optional)),
    byAdapter: z.array(z.string()),
    restartEachTest: z.boolean(),
    readings: eachOf(suite.readings, (reading) => word(reading.values)),
    payloads: z.array(hex.min(2)).min(1),
    ...(suite.characteristics && { characteristics: suite.characteristics }),
  }).partial() as ZodType<ProfileText>;
}

export function readProfile(suite: Suite, value: unknown, source: string): ProfileText {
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
