import { z } from "zod";
import { LEVELS } from "../suites/contract/generation.js";
import { tableViewSchema } from "./table/view.js";

export const REPORT_FORMAT = 1;
export const TRACE_FORMAT = 1;

const scalar = z.union([z.string(), z.number(), z.boolean()]);
export const requestSchema = z.object({ in: z.string() }).catchall(scalar);
const fields = z.record(z.string(), scalar);
const counts = z.number().min(0);

const rate = z.object({ failed: counts, runs: counts });

const expectedOutput = z.object({ fields, optional: z.boolean().optional(), or: z.array(fields).optional() });

const findingSchema = z.object({
  id: z.string(),
  cell: z.string(),
  clause: z.string(),
  /** Shared by the findings of one fault: the id of the first. */
  group: z.string(),
  /** The fault's own id, its cause in a sentence, and the number of failed tests that it explains. */
  fault: z.string().optional(),
  cause: z.string().optional(),
  tests: counts.optional(),
  trigger: z.string().optional(),
  /** In how many runs of the trace it showed, if not in all. */
  intermittent: rate.optional(),
  /** The standard leaves the answer to its last step open, so only a crash, a hang or wrong data fails it. */
  survival: z.boolean().optional(),
  kind: z.enum(["deviation", "crash", "hang", "garbled", "error", "malformed"]),
  summary: z.string(),
  /** The cell's conditions and actions. */
  rule: z.string(),
  explanation: z.string().optional(),
  file: z.string().regex(/^findings\/[\w-]+\.json$/, "expected findings/NAME.json"),
  replay: z.string().optional(),
  trace: z.array(requestSchema),
  /** The index in `trace` of the step that is at fault. */
  faultyStep: z.int(),
  steps: z.array(z.object({ input: fields, cells: z.array(z.string()), observed: z.array(fields) })),
  /** What the last step should have given. */
  expected: z.array(expectedOutput),
  difference: z
    .object({
      kind: z.enum(["missing", "unexpected", "field", "order", "state"]),
      expected: z.int().optional(),
      observed: z.int().optional(),
      field: z.string().optional(),
      fields: z.array(z.string()).optional(),
    })
    .optional(),
  /** The reason why it is accepted. */
  known: z.string().optional(),
  log: z.string().optional(),
});

const compliance = z.enum([
  "compliant",
  "not compliant",
  "not tested",
  "not applicable",
  "done by the adapter",
  "not testable",
]);

const evidenceFile = z.string().regex(/^evidence\/[\w-]+\.json$/, "expected evidence/NAME.json");

/** A row of the compliance matrix. Release 0.1.0 wrote only the first four keys. */
const clauseSchema = z.object({
  clause: z.string(),
  subject: z.string().optional(),
  /** Each of these must pass. */
  cells: z.array(z.string()),
  untestable: z.string().optional(),
  /** Keys of the report's `needs`, each of which must be met. */
  needs: z.array(z.string()).optional(),
  /** Its status whatever the tests showed, unless a finding breaks it. */
  exemption: z.object({ status: compliance, reason: z.string() }).optional(),
  status: compliance.optional(),
  reason: z.string().optional(),
  tests: counts.optional(),
  steps: counts.optional(),
  /** A key of the report's `traces`. */
  trace: evidenceFile.optional(),
});

const changeSchema = z.object({
  change: z.enum(["new", "remains", "mended", "not seen"]),
  /** The id of the fault's first finding, in the report that has it. */
  id: z.string(),
  text: z.string(),
});

export const reportSchema = z.object({
  format: z.literal(REPORT_FORMAT, {
    error: `expected ${REPORT_FORMAT}; a later format needs a later Linkproof`,
  }),
  machine: z.string(),
  verdict: z.enum(["pass", "partial", "fail", "inconclusive"]),
  steps: counts,
  tests: counts,
  tool: z.string(),
  date: z.string(),
  seconds: counts,
  implementation: z.object({ name: z.string(), version: z.string(), build: z.string().optional() }),
  /** How the adapter was reached, as the flags of `test` say it. */
  adapter: z.string().optional(),
  title: z.string(),
  standard: z.string(),
  edition: z.string().optional(),
  level: z.enum(LEVELS),
  seed: z.number(),
  only: z.array(z.string()).optional(),
  shard: z.object({ index: z.int().min(1), count: z.int().min(1).max(100_000) }).optional(),
  /** Tests of the level were left out on purpose. */
  thinned: z.boolean(),
  digest: z.string(),
  profile: z.record(z.string(), z.unknown()),
  readings: z.record(
    z.string(),
    z.object({
      values: z.array(z.string()),
      pinned: z.boolean(),
      clause: z.string().optional(),
      /** A sentence for each of the values. */
      meanings: z.array(z.string()).optional(),
    }),
  ),
  /** The complete suite of `--extra-states`: its abstraction, and how many of its tests ran and agreed. */
  complete: z
    .object({
      extraStates: counts,
      states: counts,
      transitions: counts,
      classes: z.array(z.string()),
      parameters: fields,
      tests: counts,
      agreed: counts,
    })
    .optional(),
  statements: z.array(z.string()),
  /** Why a run that passed has no conformance statement, where the standard has one. */
  withheld: z.string().optional(),
  /** What the verdict is confined to. It is made from the other keys. */
  scope: z.string().optional(),
  /** Another profile, under which the traces of some findings pass. */
  hint: z.string().optional(),
  /** Why the run ended early. */
  halted: z.string().optional(),
  /** What keeps a run without findings from being a pass, besides untested cells. */
  limitations: z.array(z.string()),
  /** Why tests could not be judged. */
  undecided: z.array(z.string()),
  cells: z.record(z.string(), z.enum(["pass", "fail", "untested", "unreachable", "notApplicable"])),
  /** For each cell that was not tested, why. */
  reasons: z.record(z.string(), z.string()),
  /** For each cell, the number of steps in which it was seen to behave. */
  evidence: z.record(z.string(), counts),
  findings: z.array(findingSchema),
  /** Known deviations that no longer occur. */
  stale: z.array(z.object({ id: z.string(), reason: z.string() })).optional(),
  // A report carries what it is rendered from, so that it still opens whole when the tables have changed.
  parameters: z.record(z.string(), z.string()),
  clauses: z.array(clauseSchema),
  /** For each kind of step that a requirement needs: the cells in which one agreed, and a finding that is in its way. */
  needs: z
    .record(z.string(), z.object({ cells: z.array(z.string()), behind: z.string().optional() }))
    .optional(),
  traces: z.record(evidenceFile, z.array(requestSchema)).optional(),
  /** How it differs from an earlier report. */
  against: z
    .object({
      run: z.string(),
      scope: z.string().optional(),
      faults: z.array(changeSchema),
      clauses: z.array(z.object({ clause: z.string(), before: z.string(), now: z.string() })),
    })
    .optional(),
  table: tableViewSchema,
});

export const traceSchema = z.object({
  format: z.literal(TRACE_FORMAT, {
    error: `expected ${TRACE_FORMAT}; a later format needs a later Linkproof`,
  }),
  machine: z.string(),
  id: z.string().optional(),
  cell: z.string().optional(),
  summary: z.string().optional(),
  intermittent: rate.optional(),
  survival: z.boolean().optional(),
  /** The profile file of the run, if it had one. */
  profile: z.unknown().optional(),
  trace: z.array(requestSchema).min(1),
});

export type Report = z.infer<typeof reportSchema>;
export type Finding = z.infer<typeof findingSchema>;
export type Clause = z.infer<typeof clauseSchema>;
export type Compliance = z.infer<typeof compliance>;
export type Change = z.infer<typeof changeSchema>;
export type Verdict = Report["verdict"];
export type Shown = z.infer<typeof fields>;
export type TraceFile = z.infer<typeof traceSchema>;
