import { resolve } from "node:path";
import { withdrawSuccess } from "./folder.js";

/**
 * After a run that could not be made, withdraws an earlier success from its `--out`. The arguments are
 * read here because they may be what was refused. A shard that was to be merged in place is kept.
 */
export function withdrawAfterRefusal([command = "", ...rest]: readonly string[]): void {
  const own = rest.includes("--") ? rest.slice(0, rest.indexOf("--")) : rest;
  const words = own.flatMap((word) =>
    word.startsWith("--out=") ? ["--out", word.slice("--out=".length)] : word,
  );
  const at = words.lastIndexOf("--out");
  const out = words[at + 1];
  if (!["test", "merge"].includes(command) || at < 0 || out === undefined) return;
  const isInput = (word: string): boolean =>
    [resolve(out), resolve(out, "report.json")].includes(resolve(word));
  if (command === "test" || !words.toSpliced(at, 2).some(isInput)) withdrawSuccess(out);
}
