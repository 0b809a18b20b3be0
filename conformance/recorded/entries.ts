import { parse } from "csv-parse/sync";
import { isHex } from "../../machines/octets/hex.js";
import type { Message } from "../../machines/table/table.js";
import { plainHex } from "../base/loose.js";
import { clip, messageOf, Problem } from "../base/problem.js";
import { explain } from "../base/schema.js";
import type { Parameters } from "../profile/parameters.js";
import { type Reply, readReply } from "../run/reply.js";
import type { Sighting } from "../suites/contract/recording.js";
import { readInput, readParameters } from "../suites/read-request.js";
import type { Suite } from "../suites/suite.js";

export type Entry =
  | { readonly kind: "reset"; readonly parameters: Parameters }
  | { readonly kind: "input"; readonly input: Message }
  | { readonly kind: "reply"; readonly reply: Reply }
  | { readonly kind: "error"; readonly cause: string }
  | { readonly kind: "octets"; readonly sighting: Sighting };

const MOST_TITLE_LINES = 50;
const DEEPEST = 8;
const COLUMNS = {
  time: /^(time|timestamp|t)\b/,
  direction: /^dir/,
  hex: /^(hex|octets|bytes|data|frame|packet)/,
  end: /^(end|eep)/,
};
type Column = keyof typeof COLUMNS;

/** Turns the lines of a log into entries. It learns the format from the first ones. */
export class EntryReader {
  private readonly suite: Suite;
  private readonly directions = new Map<string, boolean>();
  private delimiter: string | undefined;
  private columns: Partial<Record<Column, number>> = { time: 0, direction: 1, hex: 2, end: 3 };
  private header: string | undefined;
  private isJson = false;
  private titles = 0;
  private time = Number.NEGATIVE_INFINITY;

  constructor(suite: Suite) {
    this.suite = suite;
    const { input = [], output = [] } = suite.recording?.directions ?? {};
    for (const word of ["in", "input", "→", "->", ">", ...input]) this.directions.set(word, true);
    for (const word of ["out", "output", "←", "<-", "<", ...output]) this.directions.set(word, false);
  }

  /** Nothing for a line without data. A Problem says what is wrong with it. */
  read(raw: string): Entry | undefined {
    const line = raw.trim();
    if (line === this.header || /^([,;\s"]*$|#|\/\/|```|sep=)/.test(line)) return undefined;
    if (line[0] === "{" && !this.delimiter) return this.fromJson(line);
    if (this.isJson) throw new Problem(`expected a JSON object, as in the lines before: ${clip(line, 60)}`);
    if (!this.delimiter && !this.learn(line)) return undefined;
    const cells = this.split(line, this.delimiter ?? ",");
    const { time = -1, direction = -1, hex = -1, end = -1 } = this.columns;
    const width = this.header ? Math.max(time, direction, hex) + 1 : 3;
    const isSurplus = (cell: string, at: number): boolean =>
      at >= width && cell !== "" && !(at === end && /^(eop|eep)$/i.test(cell));
    if (cells.length < width || (!this.header && cells.some(isSurplus)))
      throw new Problem(`expected time, direction and hex octets: ${clip(line, 60)}`);
    return this.fromOctets(
      cells[time],
      cells[direction] ?? "",
      cells[hex] ?? "",
      /^(eep|true|yes|1)$/i.test(cells[end] ?? ""),
    );
  }

  private split(line: string, delimiter: string): string[] {
    if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
    try {
      return parse(line, { delimiter, trim: true })[0] ?? [];
    } catch (error) {
      throw new Problem(messageOf(error).replace(/ at line \d+/, ""));
    }
  }

  /** Whether this first line of the table is data rather than its header or a title. */
  private learn(line: string): boolean {
    for (const delimiter of [";", "\t", ",", "|"]) {
      const cells = line
        .replaceAll('"', "")
        .split(delimiter)
        .map((cell) => cell.trim().toLowerCase());
      const found = Object.entries(COLUMNS).map(
        ([name, pattern]) => [name, cells.findIndex((cell) => pattern.test(cell))] as const,
      );
      const columns = Object.fromEntries(found.filter(([, at]) => at >= 0));
      const isHeader = "direction" in columns && "hex" in columns;
      if (
        !isHeader &&
        !(cells.length >= 3 && (this.directions.has(cells[1] ?? "") || /^\d[\d.,:]*$/.test(cells[0] ?? "")))
      )
        continue;
      this.delimiter = delimiter;
      if (isHeader) [this.columns, this.header] = [columns, line];
      return !isHeader;
    }
    if (++this.titles > MOST_TITLE_LINES)
      throw new Problem(
        `the first ${MOST_TITLE_LINES} lines are neither JSON objects nor rows of time, direction and hex octets`,
      );
    return false;
  }

  private fromOctets(time: unknown, direction: string, text: string, eep: boolean): Entry {
    const { octets } = this.suite.recording ?? {};
    if (!octets)
      throw new Problem(
        `not all of ${this.suite.table.name}'s outputs are octets, so its log must be JSON Lines of requests and replies`,
      );
    const isInput = this.directions.get(direction.toLowerCase());
    if (isInput === undefined)
      throw new Problem(
        `the direction "${clip(direction, 20)}" is unclear; write "in" for what the implementation received and "out" for what it sent`,
      );
    const hex = isHex(text) ? text.toLowerCase() : plainHex(text);
    if (hex === "" || !isHex(hex))
      throw new Problem(
        `"${clip(text, 40)}" is not whole octets in hex; a spreadsheet may have taken it for a number`,
      );
    const now = Number(String(time ?? "").replace(",", ".") || Number.NaN);
    if (now < this.time)
      throw new Problem(`the time goes back from ${this.time} to ${now}; the log must be in order`);
    if (!Number.isNaN(now)) this.time = now;
    const [type, field] = isInput ? octets.input : octets.output;
    const message = eep ? { type, [field]: hex, eep } : { type, [field]: hex };
    const shape = (isInput ? this.suite.wire.requests : this.suite.wire.outputs)[type]?.safeParse(message);
    if (shape?.error) throw new Problem(`${explain(shape.error).join("; ")}; is the direction right?`);
    return { kind: "octets", sighting: { message, isInput } };
  }

  private fromJson(line: string): Entry | undefined {
    this.isJson = true;
    let value: Record<string, unknown>;
    try {
      value = JSON.parse(line);
    } catch (error) {
      throw new Problem(`not valid JSON: ${messageOf(error)}`);
    }
    if (line.length > 200 && new RegExp(`([[{]\\s*("[^"]*"\\s*:\\s*)?){${DEEPEST + 1}}`).test(line))
      throw new Problem(`nested more than ${DEEPEST} deep, which is the limit`);
    if (!("in" in value || "out" in value)) {
      const folded = Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [key.toLowerCase(), inner]),
      );
      const hex = folded.hex ?? folded.octets ?? folded.data;
      if (hex !== undefined)
        return this.fromOctets(
          folded.time,
          String(folded.direction ?? folded.dir),
          String(hex),
          folded.eep === true,
        );
      if ("protocol" in value) return undefined;
      if (!("error" in value))
        throw new Problem('expected a request ("in"), a reply ("out"), or "direction" with "hex"');
    }
    for (const message of /0x|\w[\s:]\w/i.test(line)
      ? [value, ...(Array.isArray(value.out) ? value.out : [])]
      : []) {
      for (const key in message)
        if (typeof message[key] === "string" && /^0x|[\s:]/i.test(message[key]) && key !== "error")
          message[key] = plainHex(message[key]);
    }
    if (value.in === "hello") return undefined;
    if (value.in === "reset") return { kind: "reset", parameters: readParameters(this.suite, value) };
    if (value.in !== undefined) return { kind: "input", input: readInput(this.suite, value) };
    const reply = readReply(this.suite, line, value);
    if (!("kind" in reply)) return { kind: "reply", reply };
    if (reply.kind === "malformed") throw new Problem(reply.cause);
    return { kind: "error", cause: reply.cause };
  }
}
