import { Problem } from "../base/problem.js";
import { Diagnosis } from "../diagnose/diagnosis.js";
import { showingsOf } from "../diagnose/showings.js";
import type { Model } from "../model/model.js";
import { literal, type Path } from "../model/path.js";
import { findingsOf } from "../report/finding.js";
import type { Finding, TraceFile } from "../report/format.js";
import { judge } from "../run/judge.js";
import type { Attempt, Session } from "../run/session.js";
import { readInput, readParameters } from "../suites/read-request.js";
import type { Suite } from "../suites/suite.js";
import { type Attachment, attached } from "./certify.js";

export type Replayed =
  | { readonly verdict: "pass"; readonly steps: number }
  | { readonly verdict: "fail"; readonly findings: Finding[] }
  | { readonly verdict: "inconclusive"; readonly reason: string };

type Trace = TraceFile["trace"];

/** A path for each `reset` of a trace, or the word of the profile that rules one of its inputs out. */
function pathsOf(model: Model, trace: Trace): Path[] | string {
  const paths: Path[] = [];
  for (const request of trace) {
    const last = paths.at(-1);
    if (!last || request.in === "reset") {
      paths.push(model.rootAt(readParameters(model.suite, request)));
      continue;
    }
    const input = readInput(model.suite, request);
    const word = model.lacks(input);
    if (word) return word;
    paths[paths.length - 1] = model.follow(last, input, literal(input));
  }
  return paths;
}

/** The findings of one failed test, with its trace as it is. */
export async function diagnosed(model: Model, session: Session, attempt: Attempt): Promise<Replayed> {
  const diagnosis = new Diagnosis(model, session, { bail: true, keepsTrace: true });
  const observation = diagnosis.noteFailure(attempt, 0);
  await diagnosis.examine();
  const { unjudged } = observation.explanation;
  if (diagnosis.faults.length === 0)
    return { verdict: "inconclusive", reason: unjudged ?? "the adapter stopped" };
  const showings = await showingsOf(diagnosis, { sole: observation });
  return { verdict: "fail", findings: findingsOf(model, showings, session.log()) };
}

export interface ReplayOptions {
  /** The trace is run up to this many times, until it fails. */
  readonly runs?: number;
  /** The trace asks only that steps which are not judged be survived. */
  readonly survival?: boolean;
}

export function replay(
  suite: Suite,
  trace: Trace,
  attachment: Attachment,
  { runs = 1, survival }: ReplayOptions = {},
): Promise<Replayed> {
  if (trace[0]?.in !== "reset") throw new Problem('a trace must start with {"in":"reset"}');
  // Which parameters are legal may depend on the profile, and that is known only once the adapter has answered.
  for (const request of trace) if (request.in !== "reset") readInput(suite, request);
  return attached(suite, attachment, async ({ model, sessions: [session] }): Promise<Replayed> => {
    const paths = pathsOf(model, trace);
    if (typeof paths === "string")
      return { verdict: "inconclusive", reason: `the profile is without ${paths}` };
    // The probes may have left state behind.
    if (paths.length > 1) await session.restart();
    for (let run = 0; run < runs; run++) {
      for (const path of paths) {
        const [attempt] = await session.attemptSlowly([path]);
        if (!attempt) return { verdict: "inconclusive", reason: session.halted ?? "the adapter stopped" };
        const { failed, unjudged, survived, right } = judge(model, attempt);
        if (failed) return diagnosed(model, session, attempt);
        if (unjudged && !(survival && survived))
          return { verdict: "inconclusive", reason: `step ${right.length + 1} is not judged: ${unjudged}` };
      }
    }
    return { verdict: "pass", steps: trace.length };
  });
}
