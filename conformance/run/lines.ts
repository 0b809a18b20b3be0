import { StringDecoder } from "node:string_decoder";

/** RMAP's largest packet is a little over 16 MiB, and hex doubles it. */
export const LONGEST_LINE = 40 * 1024 * 1024;

/** Cuts a stream into lines, in time linear in its length. */
export class Lines {
  private readonly decoder = new StringDecoder("utf8");
  private rest = "";

  /** The complete lines so far, or nothing once a line has passed the limit. */
  push(chunk: Buffer): string[] | undefined {
    const text = this.decoder.write(chunk);
    const lines = text.split("\n");
    lines[0] = this.rest + lines[0];
    if (lines[0].length > LONGEST_LINE) return undefined;
    this.rest = lines.pop() ?? "";
    return lines;
  }

  /** What has come since the last newline. */
  unfinished(): string {
    return this.rest;
  }
}
