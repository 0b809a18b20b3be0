import { memo } from "../../machines/octets/memo.js";
import type { Step } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { Comparison, type Difference, isVerbatim } from "./compare.js";
import type { Breakdown } from "./link.js";
import { oracleOf, type World } from "./oracle.js";
import { type BadReply, type Reply, readReply } from "./reply.js";
import type { Attempt } from "./session.js";
import { BUSY } from "./stopwatch.js";

export type Symptom =
  | Breakdown
  | BadReply
  | { readonly kind: "deviation"; readonly reply: Reply; readonly difference: Difference };

export interface Failure {
  /** The test, up to the step that failed. */
  readonly path: Path;
  /** What that step should have done. */
  readonly expected: Step;
  readonly symptom: Symptom;
  /** One for each step that was answered. */
  readonly replies: readonly string[];
}

export interface Judgement {
  /** The steps that were right, as the implementation took them. */
  readonly right: readonly { readonly step: Step }[];
  readonly failure?: Failure;
  /** Why the rest of the test says nothing. */
  readonly unjudged?: string;
}

// Most replies have come before, and looking one up is several times faster than parsing it.
const parsed = memo((line: string): Partial<Reply> & { error?: unknown } => {
  try {
    return JSON.parse(line);
  } catch {
    return {};
  }
});

/** Whether a reply is the one planned. It may still be right if it is not. */
function isPlanned(model: Model, path: Path, line: string): boolean {
  const { outputs, state } = path.step;
  const raw = parsed(line);
  if (raw.error !== undefined || (raw.state ?? state) !== state || !Array.isArray(raw.out)) return false;
  if (isVerbatim(model.suite, outputs, raw.out)) return true;
  const reply = readReply(model.suite, line);
  if ("kind" in reply) return false;
  const { matches, taken } = new Comparison(model, path.parameters, outputs, reply.out);
  return matches && taken.length === 0;
}

export function judge(model: Model, attempt: Attempt): Judgement {
  const { steps, replies, offset, breakdown } = attempt;
  for (let at = 0; at < steps.length; at++) {
    const path = steps[at] as Path;
    const line = replies[offset + at];
    if (line !== undefined && line === path.goodReply) continue;
    if (line === undefined || path.step.unjudged || !isPlanned(model, path, line))
      return judgeFully(model, attempt);
    path.goodReply = line;
  }
  return breakdown ? judgeFully(model, attempt) : { right: steps };
}

/** Follows every behaviour that the standard allows, under every reading still open. */
export function judgeFully(
  model: Model,
  { steps, replies: all, offset, breakdown, disturbed }: Attempt,
): Judgement {
  const replies = all.slice(offset, offset + steps.length);
  const oracle = oracleOf(model);
  const right: World[] = [];
  const fail = (path: Path, expected: Step, symptom: Symptom): Judgement => ({
    right,
    failure: { path, expected, symptom, replies: replies.slice(0, path.length) },
  });
  const broken = steps[Math.min(replies.length, steps.length - 1)] as Path;
  let worlds: readonly World[] = [];
  for (const [at, path] of steps.entries()) {
    const possible = at === 0 ? oracle.start(path.parameters) : oracle.advance(worlds, path.input);
    if (typeof possible === "string") return { right, unjudged: possible };
    const expected = possible[0]?.step ?? path.step;
    const line = replies[at];
    if (line === undefined) break;
    const reply = readReply(model.suite, line);
    if ("kind" in reply) return fail(path, expected, reply);
    worlds = oracle.narrow(path.parameters, possible, reply);
    if (worlds.length === 0) {
      const unjudged = disturbed ? BUSY : model.suite.judging.tolerates?.(expected, reply.out);
      if (unjudged) return { right, unjudged };
      const comparison = new Comparison(
        model,
        path.parameters,
        expected.outputs,
        reply.out,
        possible[0]?.taken,
      );
      const difference = comparison.difference() ?? { kind: "state" };
      return fail(path, expected, { kind: "deviation", reply, difference });
    }
    right.push(worlds[0] as World);
  }
  return breakdown ? fail(broken, broken.step, breakdown) : { right };
}
