import { parseArgs } from "node:util";
import type { Handler } from "./adapter.js";
import { plain } from "./index.js";

const USAGE = `usage: main.js <${Object.keys(plain).join("|")}> [--reading name=value]... [--fault name]... [--profile JSON] [--state] [--variant]`;

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function parseObject(text: string): Record<string, unknown> {
  const value: unknown = JSON.parse(text);
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new Error("expected a JSON object");
  }
  return value as Record<string, unknown>;
}

function parseReading(text: string): [string, string] {
  const at = text.indexOf("=");
  if (at < 0) throw new Error(`--reading takes name=value, not "${text}"`);
  return [text.slice(0, at), text.slice(at + 1)];
}

function handlerFromArguments(): Handler {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      reading: { type: "string", multiple: true, default: [] },
      fault: { type: "string", multiple: true, default: [] },
      profile: { type: "string", default: "{}" },
      state: { type: "boolean", default: false },
      variant: { type: "boolean", default: false },
    },
  });
  const [machine = ""] = positionals;
  const create = Object.hasOwn(plain, machine) ? plain[machine] : undefined;
  if (!create || positionals.length !== 1) throw new Error("name one machine");
  return create({
    readings: Object.fromEntries(values.reading.map(parseReading)),
    faults: values.fault,
    profile: parseObject(values.profile),
    state: values.state,
    variant: values.variant,
  });
}

function answer(handle: Handler, line: string): string {
  if (line.trim() === "") return "";
  try {
    return `${JSON.stringify(handle(parseObject(line)))}\n`;
  } catch (error) {
    return `${JSON.stringify({ error: messageOf(error) })}\n`;
  }
}

function serve(handle: Handler): void {
  let partial = "";
  const respond = (lines: string[]): void => {
    const replies = lines.map((line) => answer(handle, line)).join("");
    if (replies !== "") process.stdout.write(replies);
  };
  process.stdin.setEncoding("utf8");
  process.stdin.on("data", (chunk: string) => {
    const lines = (partial + chunk).split("\n");
    partial = lines.pop() ?? "";
    respond(lines);
  });
  process.stdin.on("end", () => respond([partial]));
  // A tester that has seen enough closes the pipe with replies still on their way.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
}

try {
  serve(handlerFromArguments());
} catch (error) {
  process.stderr.write(`${messageOf(error)}\n${USAGE}\n`);
  process.exitCode = 2;
}
