import { z } from "zod";
import { clip, Problem } from "../base/problem.js";
import { explain } from "../base/schema.js";
import type { Link } from "./link.js";

export const PROTOCOL = 1;

/** Added to the timeout for `hello`, which waits for the adapter to start. */
export const START_MS = 4000;

const helloReply = z.object({
  protocol: z.literal(PROTOCOL, { error: `expected ${PROTOCOL}, the only version that this tester speaks` }),
  name: z.string().default("unnamed"),
  version: z.union([z.string(), z.number()]).default("unknown").transform(String),
  build: z.union([z.string(), z.number()]).transform(String).optional().catch(undefined),
  profile: z.unknown().optional(),
});

export type Hello = z.infer<typeof helloReply>;

export function logLines(log: string): string[] {
  return log
    ? [
        "end of the adapter's log:",
        ...log
          .split("\n")
          .slice(-12)
          .map((line) => `  ${clip(line)}`),
      ]
    : [];
}

function parse(line: string): Hello | string {
  let value: { error?: unknown };
  try {
    value = JSON.parse(line);
  } catch {
    return `its reply is not valid JSON: ${clip(line)}`;
  }
  if (typeof value.error === "string") return `it answered with an error: ${clip(value.error)}`;
  const result = helloReply.safeParse(value);
  return result.success
    ? result.data
    : `its reply has the wrong shape (${explain(result.error).join("; ")}): ${clip(line)}`;
}

export async function greet(link: Link, machine: string, timeoutMs: number): Promise<Hello> {
  const request = JSON.stringify({ in: "hello", protocol: PROTOCOL, machine });
  const { replies, breakdown } = await link.exchange(
    { text: `${request}\n`, count: 1 },
    timeoutMs + START_MS,
  );
  const hint = breakdown?.kind === "hang" ? " (does it flush its output after each reply?)" : "";
  const hello = replies[0] === undefined ? `${breakdown?.cause}${hint}` : parse(replies[0]);
  if (typeof hello !== "string") return hello;
  await link.close();
  throw new Problem(
    [`no valid answer to hello: ${hello}`, `request: ${request}`, ...logLines(link.log())].join("\n"),
  );
}
