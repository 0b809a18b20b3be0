import { type FiniteMachine, minimised, renamed, type Word } from "./machine.js";

/** For each pair of states, a shortest word that can be sent in both and tells them apart, if there is one. */
type Separators = (Word | undefined)[][];

/**
 * Partition refinement, with a record of why each split was made. It keeps pairs and not blocks, because
 * states that lack some inputs need not fall into classes.
 */
function separatorsOf(machine: FiniteMachine): Separators {
  const table: Separators = machine.map(() => []);
  let together = machine.flatMap((_, a) => machine.slice(0, a).map((_, b) => [a, b] as const));
  const split = (a: number, b: number): Word | undefined => {
    for (const [input, left] of (machine[a] ?? []).entries()) {
      const right = machine[b]?.[input];
      if (!left || !right) continue;
      const rest = left.firm === right.firm ? table[left.to]?.[right.to] : [];
      if (rest) return [input, ...rest];
    }
    return undefined;
  };
  for (let count = -1; count !== together.length; ) {
    count = together.length;
    const words = together.map(([a, b]) => split(a, b));
    for (const [at, [a, b]] of together.entries()) {
      (table[a] as Separators[number])[b] = words[at];
      (table[b] as Separators[number])[a] = words[at];
    }
    together = together.filter((_, at) => !words[at]);
  }
  return table;
}

/** The machine without the states that cannot be told from an earlier one. Inputs that lead to them are not sent. */
export function separable(general: FiniteMachine): FiniteMachine {
  const machine = minimised(general);
  const table = separatorsOf(machine);
  const isToldApart = (state: number): boolean =>
    machine.slice(0, state).every((_, other) => table[state]?.[other]);
  if (machine.every((_, state) => isToldApart(state))) return machine;
  return separable(renamed(machine, (state) => (isToldApart(state) ? state : undefined)));
}

/** A word that tells two states apart: the beginning of this one, or else this one made longer. */
function tellingWord(
  machine: FiniteMachine,
  table: Separators,
  a: number,
  b: number,
  word: Word,
): Word | undefined {
  let [left, right] = [a, b];
  for (const [at, input] of word.entries()) {
    const [one, other] = [machine[left]?.[input], machine[right]?.[input]];
    if (!one || !other) return undefined;
    if (one.firm !== other.firm) return word.slice(0, at + 1);
    [left, right] = [one.to, other.to];
  }
  const rest = table[left]?.[right];
  return rest && [...word, ...rest];
}

/** Each further word of a state is a further test, which costs about as much as this many inputs. */
const COST_OF_A_TEST = 8;

const begins = (word: Word, start: Word): boolean => start.every((input, at) => word[at] === input);

/** Harmonised identifiers: for any two states, some word of each begins with the same word that tells them apart. */
export function identifiersOf(machine: FiniteMachine): Word[][] {
  const table = separatorsOf(machine);
  const identifiers: Word[][] = machine.map(() => []);
  const has = (state: number, word: Word): boolean =>
    identifiers[state]?.some((own) => begins(own, word)) ?? false;
  const add = (state: number, word: Word): void => {
    if (!has(state, word))
      identifiers[state] = [...(identifiers[state] ?? []).filter((own) => !begins(word, own)), word];
  };
  const costOf = (state: number, word: Word): number => {
    if (has(state, word)) return 0;
    const start = identifiers[state]?.find((own) => begins(word, own));
    return start ? word.length - start.length : word.length + COST_OF_A_TEST;
  };
  const pairs = machine.flatMap((_, a) =>
    machine.slice(0, a).map((_, b) => ({ a, b, own: table[a]?.[b] as Word })),
  );
  // Long words come first, since they tell many of the easier pairs apart too.
  for (const { a, b, own } of pairs.sort((x, y) => y.own.length - x.own.length)) {
    const known = [...(identifiers[a] ?? []), ...(identifiers[b] ?? [])];
    const candidates = [own, ...known.map((word) => tellingWord(machine, table, a, b, word) ?? own)];
    const costs = candidates.map((word) => costOf(a, word) + costOf(b, word));
    const word = candidates[costs.indexOf(Math.min(...costs))] as Word;
    add(a, word);
    add(b, word);
  }
  return identifiers;
}
