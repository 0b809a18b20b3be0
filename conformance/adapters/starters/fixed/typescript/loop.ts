// The adapter protocol: requests in, replies out. You need not edit this file.

// Declared here so that the adapter builds without @types/node.
declare const process: {
  stdin: { setEncoding(name: string): void; on(event: string, listener: (chunk: string) => void): void };
  stdout: { write(text: string): void };
  stderr: { write(text: string): void };
};
declare const Buffer: {
  from(data: string | Uint8Array, encoding?: "hex"): Uint8Array & { toString(encoding: "hex"): string };
};

type Value = string | number | boolean | Uint8Array | undefined;

let out: Record<string, Value>[] = [];

function wrong(name: string, expected: string): never {
  throw new Error(`${name} is not ${expected}`);
}

export class Request {
  private readonly fields: Readonly<Record<string, unknown>>;

  constructor(line: string) {
    this.fields = JSON.parse(line);
  }

  has(name: string): boolean {
    return this.fields[name] !== undefined && this.fields[name] !== null;
  }

  integer(name: string): number {
    const value = this.fields[name];
    return typeof value === "number" && Number.isInteger(value) ? value : wrong(name, "an integer");
  }

  flag(name: string): boolean {
    const value = this.fields[name];
    return typeof value === "boolean" ? value : wrong(name, "a boolean");
  }

  text(name: string): string {
    const value = this.fields[name];
    return typeof value === "string" ? value : wrong(name, "a string");
  }

  octets(name: string): Uint8Array {
    const text = this.text(name);
    const octets = new Uint8Array(Buffer.from(text, "hex"));
    return 2 * octets.length === text.length ? octets : wrong(name, "hex");
  }

  word<Word extends string>(name: string, words: readonly Word[]): Word {
    return words.find((word) => word === this.fields[name]) ?? wrong(name, `one of ${words.join(", ")}`);
  }
}

export function emit(type: string, fields: Readonly<Record<string, Value>>): void {
  const output: Record<string, Value> = { type };
  for (const [name, value] of Object.entries(fields))
    output[name] = value instanceof Uint8Array ? Buffer.from(value).toString("hex") : value;
  out.push(output);
}

export function serve(
  machine: string,
  name: string,
  version: string,
  dispatch: (input: string, request: Request) => void,
): void {
  function handle(request: Request): object {
    const input = request.text("in");
    if (input === "hello") {
      if (request.text("machine") !== machine) throw new Error(`this adapter is for ${machine}`);
      return { protocol: 1, name, version };
    }
    out = [];
    dispatch(input, request);
    return { out };
  }

  function answer(line: string): string {
    if (line.trim() === "") return "";
    try {
      return `${JSON.stringify(handle(new Request(line)))}\n`;
    } catch (error) {
      process.stderr.write(`${error instanceof Error ? error.stack : error}\n`);
      return `${JSON.stringify({ error: String(error) })}\n`;
    }
  }

  let pending = "";
  process.stdin.setEncoding("utf8");
  process.stdin.on("data", (chunk) => {
    pending += chunk;
    if (!chunk.includes("\n")) return;
    const lines = pending.split("\n");
    pending = lines.pop() ?? "";
    process.stdout.write(lines.map(answer).join(""));
  });
  process.stdin.on("end", () => process.stdout.write(answer(pending)));
}
