import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { rawReply } from "./judge.js";
import type { Attempt } from "./session.js";

/** The same requests, with the steps that follow from the implementation's own choices where those are too many to try. */
export function asTaken(model: Model, attempt: Attempt): Attempt {
  const { noteChoice } = model.suite.judging;
  if (!noteChoice) return attempt;
  const { replies, offset } = attempt;
  const steps: Path[] = [];
  let hasParted = false;
  for (const [at, path] of attempt.steps.entries()) {
    const line = replies[offset + at];
    const { out } = line === undefined || line === path.goodReply ? {} : rawReply(line);
    const input = at > 0 && Array.isArray(out) ? noteChoice(path.input, out, path.parameters) : path.input;
    hasParted ||= input !== path.input;
    steps.push(hasParted ? model.follow(steps[at - 1] as Path, input, path.move) : path);
  }
  return hasParted ? { ...attempt, steps } : attempt;
}
