import { isApplicable } from "../../machines/table/layout.js";
import {
  type End,
  type Pairing,
  type Property,
  REQUESTS,
  type Readings,
} from "../suites/contract/pairing.js";
import { undeliverable } from "./delivery.js";
import { type Example, search } from "./search.js";
import { OutOfMemory } from "./store.js";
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
  /** Those that it rests on, beyond the ones that every result does. */
  readonly assumptions?: readonly string[];
}

/** The applicable cells of one end that the search passed, and those that it did not. */
export interface Reach {
  readonly reached: readonly string[];
  readonly unreached: readonly string[];
}

export interface Verification {
  readonly title: string;
  readonly ends: readonly string[];
  readonly settings: Settings;
  /** Every result rests on these. */
  readonly assumptions: readonly string[];
  readonly cells: readonly Reach[];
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

interface Answer {
  readonly example?: Example;
  readonly isDecided: boolean;
}

function searchDelivery(system: System, { bounds, memory }: Settings): Answer {
  try {
    return { example: undeliverable(system, bounds[REQUESTS] ?? 0, memory), isDecided: true };
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
    return { isDecided: false };
  }
}

function reachOf({ machine }: End, passed: ReadonlySet<string> = new Set()): Reach {
  const places = machine.layout.places.filter(isApplicable);
  const byState = Object.keys(machine.table.states).flatMap((state) =>
    places.filter((place) => place.state === state),
  );
  const ids = byState.map(({ id }) => id);
  return { reached: ids.filter((id) => passed.has(id)), unreached: ids.filter((id) => !passed.has(id)) };
}

export function verify(
  pairing: Pairing,
  settings: Settings,
  ends: readonly End[] = pairing.ends(settings.bounds, settings.readings),
): Verification {
  const system = new System(ends, settings);
  const { isComplete, states, edges, violations, situations, cells } = search(system, settings.memory);
  const assumptions = pairing.assumptions(settings.bounds);
  const judged = (property: Property, name: string, answer?: Answer): Result => {
    const { example, isDecided } = answer ?? { example: violations.get(property), isDecided: isComplete };
    return {
      name,
      example,
      result: example ? "violated" : isDecided ? "holds" : "undecided",
      assumptions: assumptions
        .filter(({ properties }) => properties?.includes(property))
        .map(({ text }) => text),
    };
  };
  const delivery = isComplete ? searchDelivery(system, settings) : { isDecided: false };
  return {
    title: pairing.title,
    ends: ends.map(({ machine }) => machine.table.title),
    settings,
    assumptions: assumptions.filter(({ properties }) => !properties).map(({ text }) => text),
    cells: ends.map((end, side) => reachOf(end, cells[side])),
    states,
    edges,
    isComplete,
    properties: {
      prefix: judged("prefix", "what is delivered is a prefix of what was accepted"),
      confirmed: judged("confirmed", "nothing is confirmed that was not received"),
      answered: judged("answered", "each request gets at most one final answer"),
      applicable: judged("applicable", 'no "Not applicable" cell is reached'),
      ...(pairing.breakdown && { breakdown: judged("breakdown", pairing.breakdown) }),
      delivery: judged("delivery", "without loss, every request can be delivered and confirmed", delivery),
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
