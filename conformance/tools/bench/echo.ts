import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Lines } from "../../run/lines.js";

const IN_FLIGHT = 4096;
const [role = "", count = "0", request = "{}", reply = "{}"] = process.argv.slice(2);

/** Parses each line, and writes `answer` as JSON for it: the least that an adapter or a tester can do. */
function relay(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  answer: unknown,
  wanted: () => boolean,
): void {
  const lines = new Lines();
  input.on("data", (chunk: Buffer) => {
    let text = "";
    for (const line of lines.push(chunk) ?? [])
      if (JSON.parse(line) && wanted()) text += `${JSON.stringify(answer)}\n`;
    output.write(text);
  });
}

if (role === "adapter") relay(process.stdin, process.stdout, JSON.parse(reply), () => true);
else {
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), "adapter", count, request, reply], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  let answered = 0;
  relay(child.stdout, child.stdin, JSON.parse(request), () => {
    if (++answered === Number(count)) process.exit(0);
    return answered + IN_FLIGHT <= Number(count);
  });
  child.stdin.write(`${request}\n`.repeat(IN_FLIGHT));
}
