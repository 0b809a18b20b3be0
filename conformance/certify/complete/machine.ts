/** What tells one answer from another. */
export interface Output {
  /** All that must be in it. Two states are the same only if they agree in this. */
  readonly whole: string;
  /** The part of that which no conforming implementation could vary. No answer fits two outputs that differ in it. */
  readonly firm: string;
}

export interface Transition extends Output {
  readonly to: number;
}

/** A Mealy machine: by state and by input, a transition, or nothing where that input is not sent. State 0 is the first. */
export type FiniteMachine = readonly (readonly (Transition | undefined)[])[];

/** Inputs by their indices. */
export type Word = readonly number[];

/** The shortest word that leads to each state that can be reached. */
export function accessWords(machine: FiniteMachine): Map<number, Word> {
  const words = new Map<number, Word>([[0, []]]);
  for (const [state, word] of words) {
    for (const [input, transition] of (machine[state] ?? []).entries())
      if (transition && !words.has(transition.to)) words.set(transition.to, [...word, input]);
  }
  return words;
}

/** The machine with each state replaced by another, or left out, and with only those that can then be reached. */
export function renamed(
  machine: FiniteMachine,
  standIn: (state: number) => number | undefined,
): FiniteMachine {
  const redirect = (rows: FiniteMachine, other: typeof standIn): FiniteMachine =>
    rows.map((row) =>
      row.map((transition) => {
        const to = transition && other(transition.to);
        return transition && to !== undefined ? { ...transition, to } : undefined;
      }),
    );
  const joined = redirect(machine, standIn);
  const reached = [...accessWords(joined).keys()];
  const numbers = new Map(reached.map((state, at) => [state, at]));
  return redirect(
    reached.map((state) => joined[state] ?? []),
    (state) => numbers.get(state),
  );
}

/** Joins the states that no word can tell apart, by refining a partition of them until it is stable. */
export function minimised(machine: FiniteMachine): FiniteMachine {
  let blocks = machine.map(() => 0);
  for (;;) {
    const firsts = new Map<string, number>();
    const refined = machine.map((row, state) => {
      const signature = JSON.stringify([blocks[state], row.map((one) => one && [one.whole, blocks[one.to]])]);
      if (!firsts.has(signature)) firsts.set(signature, state);
      return firsts.get(signature) as number;
    });
    if (firsts.size === new Set(blocks).size) return renamed(machine, (state) => refined[state]);
    blocks = refined;
  }
}
