import { z } from "zod";

export const VECTOR_FORMAT = 1;

const scalar = z.union([z.string(), z.number(), z.boolean()]);

const form = z.object({
  fields: z
    .record(z.string(), scalar)
    .describe("Each must be in the output; a missing boolean is false, and hex is compared in lower case"),
  masks: z.record(z.string(), z.string()).optional().describe("For a hex field, the bits that are compared"),
});

const output = z.object({
  anyOf: z.array(form).min(1),
  optional: z.boolean().optional(),
  lane: z.string().optional().describe("Outputs of one lane must come in the order listed"),
});

const header = z.object({
  kind: z.literal("suite"),
  format: z.literal(VECTOR_FORMAT),
  machine: z.string(),
  standard: z.string(),
  level: z.string(),
  seed: z.int(),
  profile: z.record(z.string(), z.unknown()),
});

const step = z.object({
  request: z.object({ in: z.string() }).catchall(scalar),
  cells: z.array(z.string()).describe("The cells that the step is planned to pass"),
  allowed: z.array(z.object({ from: z.int(), to: z.int(), out: z.array(output) })),
});

const test = z.object({
  kind: z.literal("test"),
  id: z.string().describe("Made from the requests, so it lasts as long as they do"),
  cell: z.string().optional(),
  clause: z.string().optional(),
  steps: z.array(step).min(1),
});

const end = z.object({ kind: z.literal("end"), tests: z.int().describe("How many tests the file holds") });

export const lineSchema = z
  .discriminatedUnion("kind", [header, test, end])
  .describe("One line of a Linkproof vector file");

export type VectorLine = z.infer<typeof lineSchema>;
export type VectorStep = z.infer<typeof step>;
export type VectorOutput = z.infer<typeof output>;

export function jsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(lineSchema, { io: "input" }), null, 2)}\n`;
}
