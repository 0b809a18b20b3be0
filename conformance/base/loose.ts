import { type ZodType, z } from "zod";
import { hex, strict, word } from "./schema.js";

// Schemas for what people write by hand: any letter case, numbers as text, hex in its usual spellings.

function fold(given: string, words: readonly string[]): string {
  const text = given.normalize("NFKC").trim();
  const matches = words.includes(text)
    ? [text]
    : words.filter((one) => one.toLowerCase() === text.toLowerCase());
  return matches.length === 1 ? (matches[0] as string) : given;
}

const onText = <V>(change: (text: string) => unknown, schema: ZodType<V>): ZodType<V> =>
  z.preprocess((given) => (typeof given === "string" ? change(given) : given), schema);

export function choice<const W extends string>(words: readonly W[]): ZodType<W> {
  return onText((text) => fold(text, words), word(words));
}

/** A number or a truth value if the text spells one. */
export function scalarIn(text: string): unknown {
  const plain = text.trim().toLowerCase();
  if (/^(-?\d+(\.\d+)?|0x[0-9a-f]+)$/.test(plain)) return Number(plain);
  return { true: true, yes: true, false: false, no: false }[plain] ?? text;
}

export const scalar = <V>(schema: ZodType<V>): ZodType<V> => onText(scalarIn, schema);

/** Hex without its spaces, colons and 0x. What cannot be told is left for the caller to refuse. */
export function plainHex(text: string): string {
  const groups = text
    .trim()
    .toLowerCase()
    .split(/[\s:,_-]+/)
    .map((group) => (/^0x.$/.test(group) ? `0${group[2]}` : group.replaceAll("0x", "")));
  return groups.length > 1 && groups.some(({ length }) => length % 2) ? text : groups.join("");
}

export const octets = (schema: ZodType<string> = hex): ZodType<string> => onText(plainHex, schema);

/** A list; or one value, or several with semicolons or commas between. */
export function list<V>(item: ZodType<V>, least = 0): ZodType<V[]> {
  const items = (given: unknown): unknown =>
    typeof given === "string" ? given.split(/[;,]/).filter((part) => part.trim()) : given;
  const split = (given: unknown): unknown[] =>
    [given]
      .flat()
      .flatMap((one) =>
        typeof one === "string" && one !== "" && (one === given || one.includes(";")) ? items(one) : [one],
      );
  return z.preprocess(
    (given) => (given === "" ? [] : split(given)),
    z.array(item).min(least, `needs at least ${least} value`),
  );
}

/** An object all of whose keys are optional. */
export function section<Shape extends Record<string, ZodType>>(
  shape: Shape,
): ZodType<{ [K in keyof Shape]?: z.infer<Shape[K]> }> {
  const keys = Object.keys(shape);
  return z.preprocess((given, context) => {
    if (given === "") return {};
    if (typeof given !== "object" || given === null || Array.isArray(given)) return given;
    const entries = Object.entries(given).map(([key, value]) => [fold(key, keys), value] as const);
    const twice = entries.find(([key], at) => entries.findIndex(([other]) => other === key) < at);
    if (twice) context.addIssue({ code: "custom", message: "is given twice", path: [twice[0]] });
    return Object.fromEntries(entries);
  }, strict(shape).partial()) as never;
}
