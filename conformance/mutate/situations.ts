import type { Path } from "../model/path.js";

/** A longer description is hardly ever met again. */
const LONGEST = 2000;

/** Numbers steps so that those with the same input in the same state have the same number. */
export class Situations {
  private readonly byText = new Map<string, number>();
  private readonly byPath = new WeakMap<Path, number>();
  private count = 0;

  numberOf(path: Path): number {
    const known = this.byPath.get(path);
    if (known !== undefined) return known;
    const { state, vars, timers, now } = path.parent?.step ?? {};
    const text = path.line + JSON.stringify([state, vars, timers, now]);
    const number = this.byText.get(text) ?? this.count++;
    if (text.length <= LONGEST) this.byText.set(text, number);
    this.byPath.set(path, number);
    return number;
  }
}
