import type { Readable, Writable } from "node:stream";
import { memoOfLines } from "../../machines/octets/memo.js";
import { messageOf } from "../base/problem.js";
import type { Request } from "../model/path.js";
import { Lines, LONGEST_LINE } from "./lines.js";
import type { Handler } from "./local-link.js";

/** Answers requests from a stream until it ends. */
export function serve(handle: Handler, input: Readable, output: Writable): Promise<void> {
  const lines = new Lines();
  const parse = memoOfLines((line: string): Request => JSON.parse(line));
  const answer = (requests: readonly string[]): void => {
    let text = "";
    for (const line of requests) {
      if (line.trim() === "") continue;
      try {
        text += `${JSON.stringify(handle(parse(line)))}\n`;
      } catch (error) {
        text += `${JSON.stringify({ error: messageOf(error) })}\n`;
      }
    }
    if (text && !output.write(text)) {
      input.pause();
      output.once("drain", () => input.resume());
    }
  };
  return new Promise((resolve) => {
    input.on("data", (chunk: Buffer) => {
      const requests = lines.push(chunk);
      if (requests) return answer(requests);
      output.write(`${JSON.stringify({ error: `a request is longer than ${LONGEST_LINE >> 20} MiB` })}\n`);
      input.destroy();
    });
    input.once("end", () => answer([lines.unfinished()]));
    input.once("end", resolve).once("close", resolve);
    output.on("error", () => input.destroy());
  });
}
