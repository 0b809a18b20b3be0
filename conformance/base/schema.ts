import { type ZodType, z } from "zod";
import { clip, Problem, suggest } from "./problem.js";

export const hex = z
  .string()
  .regex(/^[0-9a-fA-F]*$/, "expected hex digits")
  .refine((text) => text.length % 2 === 0, "expected whole octets: an even number of hex digits")
  .toLowerCase();
export const whole = z.int().min(0);

/** An object that names the nearest valid key for each unknown one. */
export function strict<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? issue.keys
            .map((key) => `unknown key "${clip(key, 60)}"; ${suggest(key, Object.keys(shape), "key")}`)
            .join("; ")
        : undefined,
  });
}

/** One of `words`, with the nearest one named otherwise. */
export function word<const W extends string>(words: readonly W[]): ZodType<W> {
  return z.enum(words, {
    error: ({ input }) =>
      input === undefined
        ? "missing"
        : `unknown value ${clip(JSON.stringify(input), 60)}; ${suggest(String(input), words, "value")}`,
  });
}

export function placeOf(path: readonly PropertyKey[]): string {
  return path
    .map((key, at) => (typeof key === "number" ? `[${key}]` : `${at ? "." : ""}${String(key)}`))
    .join("");
}

export function explain(error: z.ZodError): string[] {
  return error.issues
    .slice(0, 10)
    .map(
      ({ path, message }) =>
        `${path.length ? `${placeOf(path)}: ` : ""}${message.replace(/^Invalid input: /, "")}`,
    );
}

/** Where something came from: a name, or for a file, a way to name the line of a key. */
export type Source = string | ((path: readonly PropertyKey[]) => string);

/** Checks what a user gave us. */
export function check<V>(schema: ZodType<V>, value: unknown, source: Source): V {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const lines = explain(result.error).map((line, at) => {
    const issue = result.error.issues[at];
    const path = [
      ...(issue?.path ?? []),
      ...(issue?.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : []),
    ];
    return `${typeof source === "string" ? source : source(path)}: ${line}`;
  });
  throw new Problem(lines.join("\n"));
}
