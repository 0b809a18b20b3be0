import { z } from "zod";
import { check } from "../../base/schema.js";
import { requestSchema } from "../../report/format.js";

const viewSchema = z.object({
  machine: z.string(),
  profile: z.unknown().optional(),
  /** From `reset` on; empty for the default parameters. */
  trace: z.array(requestSchema).default([]),
  /** The index of the step shown. */
  at: z.int().min(0).default(0),
  cell: z.string().optional(),
  diagram: z.boolean().optional(),
  title: z.string().optional(),
  observed: z.array(z.array(z.string())).optional(),
});

/** All that the page shows. It lives in the URL. */
export type View = z.infer<typeof viewSchema>;

export function viewIn(hash: string): View | undefined {
  return hash.length > 1
    ? check(viewSchema, JSON.parse(decodeURIComponent(hash.slice(1))), "the address")
    : undefined;
}

export function hashOf(view: View): string {
  return `#${encodeURIComponent(JSON.stringify(view))}`;
}
