import { readFileSync } from "node:fs";
import { z } from "zod";

const faultSchema = z.strictObject({
  cause: z.string().min(1),
  cells: z.array(z.string()).min(1),
});

const runSchema = z.strictObject({
  machine: z.string(),
  options: z.array(z.string()).default([]),
  verdict: z.enum(["pass", "partial", "fail"]),
  faults: z.array(faultSchema),
});

/** One run of the suite, and the faults that its findings were traced to in the package's source. */
export type ExpectedRun = z.infer<typeof runSchema>;

export function readExpectedRuns(file: string): ExpectedRun[] {
  return z.array(runSchema).parse(JSON.parse(readFileSync(file, "utf8")));
}
