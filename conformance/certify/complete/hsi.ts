import { identifiersOf } from "./identifiers.js";
import { accessWords, type FiniteMachine, type Word } from "./machine.js";

/**
 * The HSI method: the shortest word to each state, then every word of up to K + 1 inputs, then each identifier of
 * the state reached. A machine with at most K more states that answers all these rightly answers every word rightly.
 * `next` turns a test into a longer one, so that tests can share their beginnings.
 */
export function* hsiTests<V>(
  machine: FiniteMachine,
  extraStates: number,
  root: V,
  next: (test: V, input: number, from: number) => V,
): Generator<V> {
  const identifiers = identifiersOf(machine);
  const access = accessWords(machine);
  const isAccess = new Set([...access.values()].map(String));
  const follow = (test: V, from: number, word: Word): V => {
    let [longer, state] = [test, from];
    for (const input of word) {
      longer = next(longer, input, state);
      state = machine[state]?.[input]?.to as number;
    }
    return longer;
  };
  function* around(test: V, state: number, word: Word, left: number): Generator<V> {
    const own = identifiers[state] ?? [];
    for (const identifier of own.length > 0 ? own : [[]]) yield follow(test, state, identifier);
    for (const [input, transition] of left > 0 ? (machine[state] ?? []).entries() : []) {
      const longer = [...word, input];
      // A word that leads to a state by its shortest way gets all its tests there.
      if (transition && !isAccess.has(String(longer)))
        yield* around(next(test, input, state), transition.to, longer, left - 1);
    }
  }
  for (const [state, word] of access) yield* around(follow(root, 0, word), state, word, extraStates + 1);
}
