/** A trace to walk through, with the profile and readings under which it was judged. */
export interface Story {
  readonly machine: string;
  readonly title: string;
  readonly trace: readonly Readonly<Record<string, string | number | boolean>>[];
  readonly cell?: string;
  readonly profile?: unknown;
  /** What the implementation answered in each step, in words. */
  readonly observed?: readonly (readonly string[])[];
}

/** What the page is given besides its code. */
export interface PageData {
  readonly diagrams: Readonly<Record<string, string>>;
  readonly stories: readonly Story[];
}
