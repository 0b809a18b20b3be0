import { readFileSync } from "node:fs";
import { z } from "zod";

const faultSchema = z.strictObject({
  cause: z.string().min(1),
  /** Cells, or events for all their cells. */
  cells: z.array(z.string()).min(1),
  /** Words of the cause, trigger or summary of some finding in those cells. */
  shows: z.string().optional(),
});

const runSchema = z.strictObject({
  machine: z.string(),
  options: z.array(z.string()).default([]),
  verdict: z.enum(["pass", "partial", "fail"]),
  faults: z.array(faultSchema),
  /** After-effects of so many faults are reported as faults of their own, in other cells too. */
  blamesOthers: z.boolean().default(false),
});

/** One run of the suite, and the faults that its findings were traced to in the package's source. */
export type ExpectedRun = z.infer<typeof runSchema>;

export function readExpectedRuns(file: string): ExpectedRun[] {
  return z.array(runSchema).parse(JSON.parse(readFileSync(file, "utf8")));
}
