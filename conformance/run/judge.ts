import { memoOfLines } from "../../machines/octets/memo.js";
import type { Step } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { wrongDeliveries } from "../model/survival.js";
import { Comparison, isVerbatim } from "./compare.js";
import { oracleOf, type World } from "./oracle.js";
import { type Reply, readReply } from "./reply.js";
import type { Attempt } from "./session.js";
import { BUSY } from "./stopwatch.js";

export interface Judgement {
  /** The steps that were right, as the implementation took them. */
  readonly right: readonly { readonly step: Step }[];
  /** The step after those was wrong. */
  readonly failed?: boolean;
  /** Why the rest of the test says nothing. */
  readonly unjudged?: string;
  /** The rest asked only that the implementation survive it, which it did. */
  readonly survived?: boolean;
}

// Most replies have come before, and looking one up is several times faster than parsing it.
export const rawReply = memoOfLines((line: string): Partial<Reply> & { error?: unknown } => {
  try {
    return JSON.parse(line);
  } catch {
    return {};
  }
});

/** Whether a reply is the one planned. It may still be right if it is not. */
function isPlanned(model: Model, path: Path, line: string): boolean {
  const { outputs, state } = path.step;
  const raw = rawReply(line);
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

/** From the first step that the standard leaves open, any answer will do but a breakdown, an error or wrong data. */
function judgeSurvival(model: Model, attempt: Attempt, right: Judgement["right"]): Judgement {
  const { steps, replies, offset, breakdown } = attempt;
  const rest = steps.slice(right.length);
  const unjudged = rest[0]?.survival;
  for (const path of rest) {
    if (!path.survival) return { right, unjudged };
    const line = replies[offset + path.length - 1];
    if (line === undefined) break;
    const reply = readReply(model.suite, line);
    if ("kind" in reply || wrongDeliveries(model, path, reply.out).length > 0) return { right, failed: true };
  }
  return breakdown ? { right, failed: true } : { right, unjudged, survived: true };
}

/** Follows every behaviour that the standard allows, under every reading still open. */
export function judgeFully(model: Model, attempt: Attempt): Judgement {
  const { steps, replies, offset, breakdown, disturbedFrom = steps.length } = attempt;
  const oracle = oracleOf(model);
  const right: World[] = [];
  let worlds: readonly World[] = [];
  for (const [at, path] of steps.entries()) {
    if (path.survival) return judgeSurvival(model, attempt, right);
    const possible = at === 0 ? oracle.start(path.parameters) : oracle.advance(worlds, path.input);
    if (typeof possible === "string") return { right, unjudged: possible };
    const line = replies[offset + at];
    if (line === undefined) break;
    const reply = readReply(model.suite, line);
    if ("kind" in reply) return { right, failed: true };
    worlds = oracle.narrow(path.parameters, possible, reply);
    if (worlds[0]) {
      right.push(worlds[0]);
      continue;
    }
    return at >= disturbedFrom ? { right, unjudged: BUSY } : { right, failed: true };
  }
  return { right, failed: breakdown !== undefined };
}
