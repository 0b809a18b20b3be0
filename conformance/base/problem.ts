import { closest } from "fastest-levenshtein";

/** Something wrong in what the user gave us. Its message is the whole story, so no stack is shown. */
export class Problem extends Error {}

export function suggest(wrong: string, valid: readonly string[], noun: string): string {
  if (valid.length === 0) return `there is no valid ${noun} here`;
  const folded = valid.map((word) => word.toLowerCase());
  const best = closest(wrong.slice(0, 80).toLowerCase(), folded);
  return `the nearest valid ${noun} is "${valid[folded.indexOf(best)]}"`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function clip(text: string, most = 200): string {
  return text.length <= most ? text : `${text.slice(0, most)}… (${text.length} characters)`;
}
