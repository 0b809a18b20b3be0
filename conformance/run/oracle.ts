import type { Machine } from "../../machines/table/machine.js";
import type { Amend, Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import type { Model } from "../model/model.js";
import { isSame, isSameState } from "../model/states.js";
import type { Parameters } from "../profile/parameters.js";
import { Comparison, isVerbatim } from "./compare.js";
import { merged, SharedReadings } from "./readings.js";
import type { Reply } from "./reply.js";

/** One result of an input, and the readings under which it is allowed. */
export interface Outcome {
  readonly machines: readonly Machine[];
  readonly step: Step;
}

/** One way in which a conforming implementation could have come this far. */
export interface World extends Outcome {
  /** The outputs seen so far that may come only once. */
  readonly taken: readonly string[];
}

export const MOST_WORLDS = 5000;
export const TOO_MANY_WORLDS = "the standard allows too many results to compare";
const TAKEN_KEPT = 256;
/** Up to this many worlds are compared in pairs, which is cheaper than naming each. */
const FEW = 8;

export function stateKey({ step, taken }: World): string {
  return JSON.stringify([step.state, step.vars, step.timers, taken]);
}

export function isSameWorld(a: World, b: World): boolean {
  return isSameState(a.step, b.step) && isSame(a.taken, b.taken);
}

/** Says what the standard allows, under every reading still open. Tests, vectors and logs are all judged by it. */
export class Oracle {
  readonly model: Model;
  private readonly readings: SharedReadings;

  /** `options` replace those of the model's machines. */
  constructor(model: Model, options?: object) {
    this.model = model;
    this.readings = new SharedReadings(model, options);
  }

  start(parameters: Parameters, machines: readonly Machine[] = this.model.machines): World[] {
    return [{ machines, step: this.model.rootAt(parameters).step, taken: [] }];
  }

  /** Every result that the table allows for an input, the specification's own first. */
  outcomes(
    machines: readonly Machine[],
    from: Snapshot,
    input: Message,
    amend?: Amend,
    most = MOST_WORLDS,
  ): Outcome[] {
    const stepsOf = (machine: Machine): Step[] => {
      const first = machine.step(from, input, undefined, amend);
      if (!first.forked) return [first];
      const steps: Step[] = [];
      for (const step of machine.outcomes(from, input, amend)) if (steps.push(step) > most) break;
      return steps;
    };
    const outcomes: Outcome[] = [];
    for (const [some, steps] of this.readings.run(machines, stepsOf))
      for (const step of steps) outcomes.push({ machines: some, step });
    return outcomes;
  }

  /** The worlds after an input, or why the standard allows anything. */
  advance(worlds: readonly World[], input: Message): World[] | string {
    const { model } = this;
    const next: World[] = [];
    for (const { machines: possible, step: before, taken } of worlds) {
      const refusal = model.refusal(before, input);
      if (refusal) return refusal;
      for (const { machines, step } of this.outcomes(possible, before, input)) {
        model.review(before, step);
        if (step.unjudged) return step.unjudged;
        next.push({ machines, step, taken });
      }
      if (next.length > MOST_WORLDS) return TOO_MANY_WORLDS;
    }
    return next;
  }

  /** Whether these outputs may stand for the expected ones. */
  allows(parameters: Parameters, expected: readonly Message[], observed: readonly Message[]): boolean {
    if (isVerbatim(this.model.suite, expected, observed)) return true;
    return new Comparison(this.model, parameters, expected, observed).matches;
  }

  /** The world after this reply, if it could give it. */
  accept<W extends World>(parameters: Parameters, world: W, { out, state }: Reply): W | undefined {
    const { step } = world;
    if ((state ?? step.state) !== step.state) return undefined;
    if (isVerbatim(this.model.suite, step.outputs, out)) return world;
    const { matches, taken } = new Comparison(this.model, parameters, step.outputs, out, world.taken);
    return matches ? { ...world, taken: taken.slice(-TAKEN_KEPT) } : undefined;
  }

  /** The worlds that explain a reply. */
  narrow(parameters: Parameters, worlds: readonly World[], reply: Reply): readonly World[] {
    const kept = worlds.flatMap((world) => this.accept(parameters, world, reply) ?? []);
    if (kept.length > FEW) return merged(kept, stateKey);
    return merged(kept, (world) => kept.findIndex((other) => isSameWorld(world, other)));
  }
}

const oracles = new WeakMap<Model, Oracle>();

export function oracleOf(model: Model): Oracle {
  const oracle = oracles.get(model) ?? new Oracle(model);
  oracles.set(model, oracle);
  return oracle;
}
