import type { Profile } from "../profile/profile.js";
import { LONG_WAITS } from "../profile/timing.js";
import type { Suite } from "../suites/suite.js";

/** What a profile goes without: by its own list, for lack of a clock, or through one of its features. */
export class Omissions {
  readonly words: ReadonlySet<string>;
  private readonly dispensable: ReadonlySet<string>;
  /** For each word that a feature brings with it, that feature. */
  private readonly implied = new Map<string, string>();

  constructor({ claims }: Suite, profile: Profile) {
    for (const feature of profile.with)
      for (const word of claims.implied?.[feature] ?? []) this.implied.set(word, feature);
    const timeless = profile.clock === "none" ? ["wait"] : [];
    this.words = new Set([...profile.without, ...timeless, ...this.implied.keys()]);
    this.dispensable = new Set([...(claims.dispensable?.(profile) ?? []), LONG_WAITS]);
  }

  /** Whether the standard does not ask for it. */
  isOptional(word: string): boolean {
    return this.dispensable.has(word);
  }

  costsVerdict(word: string): boolean {
    return !this.isOptional(word) && !this.implied.has(word);
  }

  reasonFor(word: string): string {
    const feature = this.implied.get(word);
    return feature
      ? `the profile is with ${feature}, and so has no ${word}`
      : `the profile is without ${word}`;
  }
}
