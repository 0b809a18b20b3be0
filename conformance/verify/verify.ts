import type { End, Pairing, Readings } from "../suites/contract/pairing.js";
import type { Property } from "./ledger.js";
import { type Example, search } from "./search.js";
import { type Links, System } from "./system.js";

export interface Settings extends Links {
  readonly bounds: Readonly<Record<string, number>>;
  readonly readings: Readings;
  /** In megabytes. */
  readonly memory: number;
}

export interface Result {
  readonly name: string;
  readonly result: "holds" | "violated" | "undecided" | "can happen" | "never happens";
  readonly example?: Example;
}

export interface Verification {
  readonly title: string;
  readonly ends: readonly string[];
  readonly settings: Settings;
  readonly states: number;
  readonly edges: number;
  readonly isComplete: boolean;
  readonly properties: Readonly<Partial<Record<Property, Result>>>;
  readonly situations: readonly Result[];
}

export const DEFAULT_LINKS = { inFlight: 2, memory: 1000 };

export function usualBounds({ bounds }: Pairing): Record<string, number> {
  return Object.fromEntries(Object.entries(bounds).map(([name, { usual }]) => [name, usual]));
}

export function verify(
  pairing: Pairing,
  settings: Settings,
  ends: readonly End[] = pairing.ends(settings.bounds, settings.readings),
): Verification {
  const { isComplete, states, edges, violations, situations } = search(
    new System(ends, settings),
    settings.memory,
  );
  const judged = (property: Property, name: string): Result => {
    const example = violations.get(property);
    return { name, example, result: example ? "violated" : isComplete ? "holds" : "undecided" };
  };
  return {
    title: pairing.title,
    ends: ends.map(({ machine }) => machine.table.title),
    settings,
    states,
    edges,
    isComplete,
    properties: {
      prefix: judged("prefix", "what is delivered is a prefix of what was accepted"),
      confirmed: judged("confirmed", "nothing is confirmed that was not received"),
      answered: judged("answered", "each request gets at most one final answer"),
      applicable: judged("applicable", 'no "Not applicable" cell is reached'),
      ...(pairing.breakdown && { breakdown: judged("breakdown", pairing.breakdown) }),
      progress: judged("progress", "once losses stop, each request can still be completed or failed"),
    },
    situations: ends
      .flatMap((end) => end.situations ?? [])
      .map(({ name }) => {
        const example = situations.get(name);
        return { name, example, result: example ? "can happen" : isComplete ? "never happens" : "undecided" };
      }),
  };
}
