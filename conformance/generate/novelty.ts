type Trie = (Trie | undefined)[];

/** Adds a sequence of small numbers, and says whether it was new. */
function insert(root: Trie, values: readonly number[]): boolean {
  let node = root;
  let fresh = false;
  for (const value of values) {
    let next = node[value];
    if (!next) {
      next = [];
      node[value] = next;
      fresh = true;
    }
    node = next;
  }
  return fresh;
}

/** Tells whether a state is the first of its kind to show some `strength` features together. */
export class Novelty {
  private readonly kinds = new Map<string | number, { whole: Trie; parts: Trie }>();
  private readonly strength: number;

  constructor(strength: number) {
    this.strength = strength;
  }

  admits(kind: string | number, features: readonly number[]): boolean {
    const known = this.kinds.get(kind);
    const seen = known ?? { whole: [], parts: [] };
    if (!known) this.kinds.set(kind, seen);
    if (!insert(seen.whole, features)) return !known;
    return this.strength >= features.length || this.combine(seen.parts, features, 0, this.strength) || !known;
  }

  private combine(node: Trie, features: readonly number[], from: number, left: number): boolean {
    let fresh = false;
    for (let at = from; left > 0 && at <= features.length - left; at++) {
      const value = features[at] ?? 0;
      if (insert(node, [at, value])) fresh = true;
      if (this.combine(node[at]?.[value] ?? [], features, at + 1, left - 1)) fresh = true;
    }
    return fresh;
  }
}
