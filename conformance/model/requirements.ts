import { isApplicable, layOut, type Place } from "../../machines/table/layout.js";
import type { Step } from "../../machines/table/step.js";
import type { Profile } from "../profile/profile.js";
import type { Circumstance, Need, Observed, Requirement } from "../suites/contract/requirements.js";
import type { Suite } from "../suites/suite.js";
import { actionName, actionsOf } from "./cells.js";
import type { Model } from "./model.js";
import { isRequired } from "./observed.js";

/** A need, with its words resolved against the table. */
export interface BoundNeed extends Need {
  /** The same for needs that the same steps meet. */
  readonly name: string;
  readonly places: ReadonlySet<string>;
  /** It is not confined to some cells. */
  readonly isAnywhere: boolean;
  /** Without any, it is met when its cells pass. */
  readonly circumstances: readonly Circumstance[];
}

export interface BoundRequirement extends Requirement {
  readonly needs: readonly BoundNeed[];
}

export function wordsOf(list: string | undefined): string[] {
  return list?.split(" ").filter(Boolean) ?? [];
}

function placesFor({ table }: Suite, all: readonly Place[], { cells, action }: Need): Place[] {
  const named = wordsOf(cells).flatMap((word) => {
    const places = all.filter(({ id, event, state }) => [id, event, state].includes(word));
    if (places.length === 0) throw new Error(`${table.name} has no applicable cell for "${word}"`);
    return places;
  });
  const hasAction = (place: Place): boolean =>
    action === undefined || actionsOf(place).some((one) => actionName(one) === action);
  const places = (cells ? named : all).filter(hasAction);
  if (places.length === 0) throw new Error(`${table.name} has no such cell with the action "${action}"`);
  return places;
}

function triggering({ table, vocabulary = {} }: Suite, name: string): Circumstance {
  const { checks = [], corners = [], quantities = [], interference } = vocabulary;
  const all = [...checks, ...corners, ...quantities, ...(interference ? [interference] : [])];
  const observable = all.find((one) => one.name === name);
  if (!observable) throw new Error(`the vocabulary of ${table.name} has no "${name}"`);
  return { name, holds: ({ from, input, raw }) => observable.of(from, input, raw) === true };
}

function giving(type: string): Circumstance {
  return {
    name: `the output ${type} is due`,
    holds: ({ step }) => step.outputs.some((output) => output.type === type && isRequired(output)),
  };
}

function bind(suite: Suite, applicable: readonly Place[], need: Need): BoundNeed {
  const { cells, action, when, trigger, output, fields } = need;
  const circumstances = [
    ...(output ? [giving(output)] : []),
    ...(trigger ? [triggering(suite, trigger)] : []),
    ...(when ? [when] : []),
  ];
  const where = [cells, action, fields].filter(Boolean).join("; ");
  return {
    ...need,
    name: circumstances.map(({ name }) => name).join(", and ") + (where && ` (${where})`),
    places: new Set(placesFor(suite, applicable, need).map(({ id }) => id)),
    isAnywhere: !cells && !action,
    circumstances,
  };
}

export function bindRequirements(suite: Suite, profile: Profile): BoundRequirement[] {
  const applicable = layOut(suite.table).places.filter(isApplicable);
  return suite.claims.requirements(profile).map((requirement) => ({
    ...requirement,
    needs: requirement.needs.map((need) => bind(suite, applicable, need)),
  }));
}

const bound = new WeakMap<Model, readonly BoundRequirement[]>();

export function requirementsOf(model: Model): readonly BoundRequirement[] {
  const requirements = bound.get(model) ?? bindRequirements(model.suite, model.profile);
  bound.set(model, requirements);
  return requirements;
}

/** The cells that a step passes, or the one that answers for it. */
export function cellsIn(model: Model, step: Step): string[] {
  const nearest = model.nearestCell(step);
  return nearest ? [nearest.id] : [...new Set(step.cells.map(({ id }) => id))];
}

export function isAmong({ isAnywhere, places }: BoundNeed, cells: readonly string[]): boolean {
  return isAnywhere || cells.some((cell) => places.has(cell));
}

/** Whether a step is one of those that a need asks for. */
export function meets(model: Model, need: BoundNeed, observed: Observed): boolean {
  return (
    isAmong(need, cellsIn(model, observed.step)) && need.circumstances.every((one) => one.holds(observed))
  );
}
