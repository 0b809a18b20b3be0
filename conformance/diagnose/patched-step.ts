import type { Place } from "../../machines/table/layout.js";
import { branchOf, type Machine } from "../../machines/table/machine.js";
import type { Amend, Step } from "../../machines/table/step.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { isSame, isSameState } from "../model/states.js";
import { type Outcome, oracleOf } from "../run/oracle.js";
import type { Course, Strike } from "./course.js";
import type { Effort } from "./effort.js";
import { factsOf } from "./facts.js";
import type { Fault } from "./fault.js";
import { occasionsFor } from "./occasions.js";
import { type AnyBranch, DEAF_TO, IGNORE, type Variables } from "./patch.js";
import { holds } from "./trigger.js";

/** Patches multiply the results of a step, so only so many sets of them are tried. */
const MOST_SETS = 12;
/** A patched table may branch without end, above all when a timer runs that should not. */
const MOST_OUTCOMES = { ofGuess: 12, ofFault: 300 };
const SPARE_CELLS = 6;
const SPARE_CELLS_IN_WAIT = 24;
const RESTLESS = new Error("the patched table does not come to rest");

/** A timer that should not be running expires in a cell that is not applicable. Code then does nothing, or what it does in another state. */
function borrowed(model: Model, step: Step, place: Place): AnyBranch {
  const row = model.machine.layout.rows.find(({ event }) => event === place.event);
  const others = Object.values(row?.places ?? {}).flatMap((other) => branchOf(other, step) ?? []);
  const branches = [IGNORE, ...others];
  return branches[step.choose(branches.length)] as AnyBranch;
}

/** A strike changes every cell of its step in which its trigger holds. */
function reaches(model: Model, { fault, occasion }: Strike, place: Place | undefined): boolean {
  if (place === occasion.place) return true;
  const { before, path, step } = occasion;
  if (step.cells.length < 2) return false;
  const others = occasionsFor(model, fault.deviation, before, path, step);
  return others.some((other) => other.place === place && holds(fault.trigger, other));
}

function amendment(model: Model, path: Path, strikes: readonly Strike[]): Amend {
  const mostCells =
    2 * path.step.cells.length + (path.input.type === "wait" ? SPARE_CELLS_IN_WAIT : SPARE_CELLS);
  const counts = new Map<Step, number>();
  return (step, place, standard) => {
    const handled = (counts.get(step) ?? 0) + 1;
    counts.set(step, handled);
    if (handled > mostCells) throw RESTLESS;
    if ((step.vars as Variables)[DEAF_TO] === step.input.type) return IGNORE;
    let target = place ?? model.nearestCell(step);
    let branch = standard;
    for (const strike of strikes) {
      const { deviation } = strike.fault;
      if (deviation.kind !== "patch" || !reaches(model, strike, target)) continue;
      branch = deviation.amend(step, target, branch);
      target = branch?.place ?? target;
    }
    return branch ?? (place?.row.on === "timeout" ? borrowed(model, step, place) : undefined);
  };
}

/** How a step is followed. */
export interface Manner {
  /** A strike that is in every result. */
  readonly forced?: Strike;
  /** Where the standard leaves a choice, only the specification's own is taken. */
  readonly isQuick?: boolean;
  readonly effort?: Effort;
}

/** Between them, the first and the last combination have two values of each reading that is open. */
function fewOf(machines: readonly Machine[]): readonly Machine[] {
  return machines.length > 2 ? [machines[0] as Machine, machines.at(-1) as Machine] : machines;
}

function isTooLarge(model: Model, from: Step, path: Path): boolean {
  return model.suite.vocabulary?.isTooLarge?.(from, factsOf(model).fieldsOf(path)) ?? false;
}

function isAsPlanned({ step }: Course, { parent }: Path): boolean {
  return step === parent?.step || (step.now === parent?.step.now && isSameState(step, parent.step));
}

function outcomesOf(
  model: Model,
  from: Course,
  path: Path,
  strikes: readonly Strike[],
  { isQuick, effort }: Manner,
): Outcome[] {
  const { machines } = from;
  const isSound = from.struck === 0 && strikes.length === 0;
  const hasNoChoice = isQuick
    ? machines[0] === model.machine
    : model.machines.length === 1 && !path.step.forked;
  if (strikes.length === 0 && hasNoChoice && isAsPlanned(from, path)) return [{ machines, step: path.step }];
  if (!isSound && isTooLarge(model, from.step, path)) return [];
  try {
    const amend = isSound ? undefined : amendment(model, path, strikes);
    const isGuess = effort !== undefined || path.input.type === "wait";
    const most = isSound ? undefined : isGuess ? MOST_OUTCOMES.ofGuess : MOST_OUTCOMES.ofFault;
    const outcomes = isQuick
      ? [{ machines, step: (machines[0] as Machine).step(from.step, path.input, undefined, amend) }]
      : oracleOf(model).outcomes(
          strikes.length > 0 ? fewOf(machines) : machines,
          from.step,
          path.input,
          amend,
          most,
        );
    for (const { step } of outcomes) model.review(from.step, step);
    return strikes.length > 0 ? outcomes.map(({ step }) => ({ machines, step })) : outcomes;
  } catch (error) {
    // A patched table may never come to rest, or read what is not there.
    if (isSound) throw error;
    return [];
  }
}

/** An input is misread once at most. */
function isRival({ fault, occasion }: Strike, other: Strike): boolean {
  return fault.misreads && other.fault.misreads && occasion.place?.row.on === other.occasion.place?.row.on;
}

function isSameResult(a: Step, b: Step): boolean {
  return isSameState(a, b) && isSame(a.outputs, b.outputs);
}

/** The result of a step in which a patch strikes. */
export function struckStep(model: Model, strike: Strike): Step | undefined {
  const { from, path } = strike.occasion;
  if (isTooLarge(model, from, path)) return undefined;
  try {
    const step = model.machine.step(from, path.input, undefined, amendment(model, path, [strike]));
    model.review(from, step);
    return step;
  } catch {
    return undefined;
  }
}

/** Whether a patch makes any difference to a step. */
export function changes(model: Model, strike: Strike): boolean {
  const step = struckStep(model, strike);
  return !step || step.forked || !isSameResult(step, strike.occasion.step);
}

/**
 * Every result of a step when each patch whose trigger holds may strike or not. A patch can lead to a
 * cell in which another strikes.
 */
export function patchedSteps(
  model: Model,
  patches: readonly Fault[],
  from: Course,
  path: Path,
  manner: Manner,
): Course[] {
  const { forced, effort } = manner;
  const results: (Outcome & { strikes: readonly Strike[] })[] = [];
  const sets: Strike[][] = [forced ? [forced] : []];
  const tried = new Set<string>();
  for (const strikes of sets) {
    const known = [...results];
    for (const outcome of outcomesOf(model, from, path, strikes, manner)) {
      effort?.count(path, outcome.step);
      if (known.some(({ step }) => isSameResult(step, outcome.step))) continue;
      results.push({ ...outcome, strikes });
      for (const fault of patches) {
        if (sets.length >= MOST_SETS || strikes.some((strike) => strike.fault === fault)) continue;
        const occasion = fault.triggeredIn(from, path, outcome.step);
        if (!occasion || strikes.some((strike) => isRival(strike, { fault, occasion }))) continue;
        const more = [...strikes, { fault, occasion }];
        const key = more
          .map((strike) => patches.indexOf(strike.fault))
          .sort()
          .join();
        if (!tried.has(key)) sets.push(more);
        tried.add(key);
      }
    }
  }
  const most = results.reduce((count, { strikes }) => Math.max(count, strikes.length), 0);
  return results.map(({ machines, step, strikes }) => ({
    machines,
    step,
    taken: from.taken,
    parent: from,
    path,
    strikes,
    struck: from.struck + strikes.length,
    spared: from.spared + most - strikes.length,
  }));
}
