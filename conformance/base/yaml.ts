import { createRequire } from "node:module";
import { withFile } from "./files.js";
import { clip, Problem } from "./problem.js";
import type { Source } from "./schema.js";

const DEEPEST = 16;

/** Before the parser sees it, whose time and stack grow with depth. */
function checkDepth(file: string, lines: readonly string[]): void {
  let depth = 0;
  for (const [at, line] of lines.entries()) {
    const indent = /^[\s?-]*/.exec(line)?.[0] ?? "";
    let deepest = Math.max(indent.replace(/\s/g, "").length, indent.length / 8);
    for (const bracket of line.replace(/"[^"]*"|'[^']*'|#.*/g, "").match(/[[\]{}]/g) ?? []) {
      depth = Math.max(0, depth + ("[{".includes(bracket) ? 1 : -1));
      deepest = Math.max(deepest, depth);
    }
    if (deepest > DEEPEST && !/^-+$/.test(line))
      throw new Problem(`${file}, line ${at + 1}: nested more than ${DEEPEST} deep, which is the limit`);
  }
}

const REMARK = /^\s*(```|\/\/)/;
/** A line that says nothing, whatever is done with it. */
const BLANK = /^\s*(#.*|---|%YAML.*|[,;\s]*)$/;

/** The line with a colon and a space after its key, if it has one of these with some other sign. */
function spaced(line: string, keys: readonly string[]): string {
  const [, word = "", value] = /^(\w+)(?::(?=\S)|\s*=\s*)(.*)/.exec(line) ?? [];
  return keys.some((key) => key.toLowerCase() === word.toLowerCase()) ? `${word}: ${value}` : line;
}

/** Refuses a line that seems to be a setting, and would be taken for a title. */
function checkTitle(place: string, line: string, keys: readonly string[]): void {
  const [, word = "", value] = /^[\s"']*(\w+)["']?[\s:=,;]+(\S+)\s*$/.exec(line) ?? [];
  const key = keys.find((one) => one.toLowerCase() === word.toLowerCase());
  if (key)
    throw new Problem(
      `${place}: a colon and a space must follow the key, as in "${key}: ${clip(value ?? "", 40)}"`,
    );
}

/** Blanks what is no part of the data, keeping the line numbers: titles, code fences, closing semicolons. */
function tidied(
  file: string,
  lines: readonly string[],
  keys: readonly string[],
): { text: string; remarks: string[] } {
  const start = lines.findIndex((line) => /^\s*([[{]|- |[^#/]*:(\s|$))/.test(line));
  const titles = [...lines.slice(0, start < 0 ? undefined : start).entries()].filter(
    ([, line]) => !REMARK.test(line) && !BLANK.test(line),
  );
  for (const [at, line] of titles) checkTitle(`${file}, line ${at + 1}`, line, keys);
  const kept = lines.map((line, at) =>
    at < start || REMARK.test(line) ? "" : line.replace(/\s*;+\s*$/, ""),
  );
  const remarks = titles.map(
    ([at, line]) => `${file}, line ${at + 1}: "${clip(line.trim(), 60)}" is taken for a title, and not read`,
  );
  return { text: kept.join("\n"), remarks: start < 0 ? [] : remarks };
}

export interface Parsed {
  readonly value: unknown;
  readonly source: Exclude<Source, string>;
  /** One for each line that was not read. */
  readonly remarks: readonly string[];
}

/** A file that a person wrote, in YAML or JSON. Every value stays text, so that `0102` is not taken for a number. */
export function parseYaml(file: string, text: string, keys: readonly string[]): Parsed {
  // Most runs read no such file, and need not wait for the parser to load.
  const yaml: typeof import("yaml") = createRequire(import.meta.url)("yaml");
  const lines = text
    .replace(/[\u00a0\u202f]/g, " ")
    .split(/\r\n|\r|\n/)
    .map((line) => spaced(line, keys));
  checkDepth(file, lines);
  const lineCounter = new yaml.LineCounter();
  const { text: data, remarks } = tidied(file, lines, keys);
  const document = yaml.parseDocument(data, { schema: "failsafe", lineCounter });
  const [error] = document.errors;
  if (error) throw new Problem(`${file}: ${error.message.split("\n")[0]?.replace(/:$/, "")}`);
  const source: Source = (path) => {
    let [node, offset]: [unknown, number | undefined] = [document.contents, undefined];
    for (const key of path) {
      const pair = yaml.isMap(node)
        ? node.items.find((item) => String(item.key).toLowerCase() === String(key).toLowerCase())
        : undefined;
      node = yaml.isSeq(node) ? node.items[Number(key)] : (pair?.value ?? node);
      const mark = pair?.key ?? node;
      if (yaml.isNode(mark)) offset = mark.range?.[0];
    }
    return offset === undefined ? file : `${file}, line ${lineCounter.linePos(offset).line}`;
  };
  return { value: withFile("read", file, () => document.toJS()), source, remarks };
}
