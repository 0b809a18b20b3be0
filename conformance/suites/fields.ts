import type { ZodObject } from "zod";
import type { Message } from "../../machines/table/table.js";
import type { Fields } from "./contract/wire.js";

/** A field that nearly always has one value is shown, and compared, only when it has another. */
export function unless<V>(value: V, usual: unknown): V | undefined {
  return value === usual ? undefined : value;
}

/** A mask over these octets that leaves out some, counted from `from`. */
export function maskWithout(octets: string, from: number, count: number): string {
  return "ff".repeat(from) + "00".repeat(count) + "ff".repeat(octets.length / 2 - from - count);
}

/** Fields for messages that need no decoding: of an output, those that its schema names, with text in lower case. */
export function ownFields(outputs: Readonly<Record<string, ZodObject>>): (message: Message) => Fields {
  return (message) => {
    const given: Fields = { ...message };
    const schema = outputs[message.type];
    if (!schema) return given;
    const fields = Object.keys(schema.shape).map((name) => {
      const value = given[name] ?? undefined;
      return [name, typeof value === "string" ? value.toLowerCase() : value];
    });
    return { type: message.type, ...Object.fromEntries(fields) };
  };
}
