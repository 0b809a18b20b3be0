import { createRequire } from "node:module";
import { withFile } from "./files.js";
import { Problem } from "./problem.js";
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

/** Blanks what is no part of the data, keeping the line numbers: titles, code fences, closing semicolons. */
function tidied(lines: readonly string[]): string[] {
  const start = lines.findIndex((line) => /^\s*([[{]|- |[^#/]*:(\s|$))/.test(line));
  return lines.map((line, at) =>
    at < start || /^\s*(```|\/\/)/.test(line) ? "" : line.replace(/\s*;+\s*$/, ""),
  );
}

/** A file that a person wrote, in YAML or JSON. Every value stays text, so that `0102` is not taken for a number. */
export function parseYaml(file: string, text: string): { value: unknown; source: Exclude<Source, string> } {
  // Most runs read no such file, and need not wait for the parser to load.
  const yaml: typeof import("yaml") = createRequire(import.meta.url)("yaml");
  const lines = text.replace(/[\u00a0\u202f]/g, " ").split(/\r\n|\r|\n/);
  checkDepth(file, lines);
  const lineCounter = new yaml.LineCounter();
  const document = yaml.parseDocument(tidied(lines).join("\n"), { schema: "failsafe", lineCounter });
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
  return { value: withFile("read", file, () => document.toJS()), source };
}
