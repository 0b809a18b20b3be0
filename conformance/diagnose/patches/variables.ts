import type { Snapshot } from "../../../machines/table/step.js";
import type { Model } from "../../model/model.js";
import { isSame } from "../../model/states.js";
import type { Occasion } from "../course.js";
import { followedBy, type Patch, undoing, type Variables } from "../patch.js";

const LONG = 100;

const varsOf = ({ vars }: Snapshot): Variables => vars as Variables;

function areFlags(value: unknown): boolean {
  if (typeof value !== "object" || !value || Array.isArray(value)) return typeof value === "boolean";
  return Object.values(value).every((flag) => typeof flag === "boolean");
}

/** A flag, or a record of flags, without the changes to `blocked`. */
function unless(blocked: boolean, before: unknown, after: unknown): unknown {
  if (typeof after !== "object" || !after) return after === blocked ? before : after;
  const flags = Object.entries(after).map(([key, flag]) => [
    key,
    unless(blocked, (before as Variables)[key], flag),
  ]);
  return Object.fromEntries(flags);
}

function kept(key: string, text: string, result: (before: unknown, after: unknown) => unknown): Patch {
  const valueAfter = (before: Snapshot, after: Snapshot): unknown =>
    result(varsOf(before)[key], varsOf(after)[key]);
  return {
    kind: "patch",
    key: text,
    cost: 1.05,
    isShared: true,
    text,
    isOwner: ({ before, after }) => !isSame(valueAfter(before, after), varsOf(after)[key]),
    amend: (_, __, branch) =>
      branch &&
      undoing(branch, (step, before) => {
        varsOf(step)[key] = valueAfter(before, step);
      }),
  };
}

function resetting(key: string, name: string, initial: unknown): Patch {
  const text = `resets ${name}`;
  return {
    kind: "patch",
    key: text,
    cost: 2,
    isUnconditional: true,
    text,
    isOwner: ({ before, after }) => varsOf(before)[key] !== varsOf(after)[key],
    amend: (_, __, branch) =>
      followedBy(branch, (step) => {
        varsOf(step)[key] = initial;
      }),
  };
}

function overshooting(key: string, name: string, modulus: number): Patch {
  const result = (before: unknown, after: unknown): unknown =>
    before === after ? after : (Number(after) + 1) % modulus;
  return { ...kept(key, `advances ${name} one too far`, result), cost: 1.1 };
}

function patchesOf(key: string, name: string, initial: unknown): Patch[] {
  const reset = resetting(key, name, initial);
  if (areFlags(initial)) {
    return [
      kept(key, `does not set ${name}`, (before, after) => unless(true, before, after)),
      kept(key, `does not clear ${name}`, (before, after) => unless(false, before, after)),
      reset,
    ];
  }
  const stale = kept(key, `does not update ${name}`, (before) => before);
  return [{ ...stale, isUnconditional: Array.isArray(initial) }, reset];
}

/** The ways to leave a wrong value in one of the variables that the standard names. */
export function variablePatches({ suite, machine }: Model, { path, from, step }: Occasion): Patch[] {
  const initial = varsOf(machine.start(path.parameters));
  const names = Object.entries<string>(suite.vocabulary?.variables ?? {});
  // A long trace allows too few experiments to refute a reset, and code seldom resets a parameter.
  const mayReset = (key: string): boolean =>
    path.length < LONG &&
    typeof initial[key] !== "object" &&
    initial[key] !== undefined &&
    !(key in suite.claims.parameters);
  const moduli: Readonly<Record<string, number | undefined>> = suite.vocabulary?.counters ?? {};
  return names.flatMap(([key, name]) => {
    const patches = patchesOf(key, name, initial[key]).filter(({ isShared }) => isShared || mayReset(key));
    const modulus = moduli[key];
    const hasCounted = modulus !== undefined && varsOf(from)[key] !== varsOf(step)[key];
    return hasCounted ? [...patches, overshooting(key, name, modulus)] : patches;
  });
}
