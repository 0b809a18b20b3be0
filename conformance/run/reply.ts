import type { Message } from "../../machines/table/table.js";
import { clip, suggest } from "../base/problem.js";
import { explain } from "../base/schema.js";
import type { Suite } from "../suites/suite.js";

export interface Reply {
  readonly out: readonly Message[];
  readonly state?: string;
}

/** A reply that says nothing about the protocol's outputs. */
export interface BadReply {
  readonly kind: "error" | "malformed";
  readonly cause: string;
}

function shapeOf(suite: Suite, output: unknown): string | undefined {
  const { type } = (output ?? {}) as { type?: unknown };
  if (typeof type !== "string") return 'has no "type"';
  const types = Object.keys(suite.wire.outputs);
  const result = types.includes(type) ? suite.wire.outputs[type]?.safeParse(output) : undefined;
  if (!result) return `has the unknown type "${clip(type, 40)}"; ${suggest(type, types, "type")}`;
  return result.success ? undefined : `(${type}) ${explain(result.error).join("; ")}`;
}

export function readReply(suite: Suite, line: string, parsed?: object): Reply | BadReply {
  const malformed = (what: string): BadReply => ({
    kind: "malformed",
    cause: `the reply ${what}: ${clip(line)}`,
  });
  let reply: { out?: unknown; state?: unknown; error?: unknown };
  try {
    reply = parsed ?? JSON.parse(line);
  } catch {
    return malformed("is not valid JSON");
  }
  const { out, error } = reply;
  const state = reply.state ?? undefined;
  if (error !== undefined && error !== null) {
    return {
      kind: "error",
      cause: `the implementation threw: ${clip(typeof error === "string" ? error : JSON.stringify(error), 400)}`,
    };
  }
  if (!Array.isArray(out)) return malformed('has the wrong shape: it needs "out", a list');
  if (state !== undefined && typeof state !== "string")
    return malformed('has the wrong shape: "state" must be a string');
  for (const [at, output] of out.entries()) {
    const fault = shapeOf(suite, output);
    if (fault) return malformed(`has the wrong shape: out[${at}] ${fault}`);
  }
  return { out, state };
}
