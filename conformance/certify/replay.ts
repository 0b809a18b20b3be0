import { Problem } from "../base/problem.js";
import { faultOf } from "../diagnose/diagnosis.js";
import { Lab } from "../diagnose/lab.js";
import { pin } from "../diagnose/pin.js";
import { literal } from "../model/path.js";
import { findingsOf } from "../report/finding.js";
import type { Finding, TraceFile } from "../report/format.js";
import type { Session } from "../run/session.js";
import { readInput, readParameters } from "../suites/read-request.js";
import type { Suite } from "../suites/suite.js";
import { type Attachment, attached } from "./certify.js";

export type Replayed =
  | { readonly verdict: "pass"; readonly steps: number }
  | { readonly verdict: "fail"; readonly findings: Finding[] }
  | { readonly verdict: "inconclusive"; readonly reason: string };

export function replay(
  suite: Suite,
  [reset, ...requests]: TraceFile["trace"],
  attachment: Attachment,
): Promise<Replayed> {
  if (reset?.in !== "reset") throw new Problem('a trace must start with {"in":"reset"}');
  const parameters = readParameters(suite, reset);
  const inputs = requests.map((request) => readInput(suite, request));
  return attached(suite, attachment, async ({ model, sessions }): Promise<Replayed> => {
    const session: Session = sessions[0];
    let path = model.rootAt(parameters);
    for (const input of inputs) {
      const word = model.lacks(input);
      if (word) return { verdict: "inconclusive", reason: `the profile is without ${word}` };
      path = model.follow(path, input, literal(input));
    }
    const lab = new Lab(model, session);
    const judgement = await lab.alone(path);
    if (!judgement) return { verdict: "inconclusive", reason: session.halted ?? "the adapter stopped" };
    const { failure, unjudged, right } = judgement;
    if (unjudged)
      return { verdict: "inconclusive", reason: `step ${right.length + 1} is not judged: ${unjudged}` };
    if (!failure) return { verdict: "pass", steps: path.length };
    return {
      verdict: "fail",
      findings: findingsOf(model, [faultOf(failure, await pin(lab, failure), session.log())]),
    };
  });
}
