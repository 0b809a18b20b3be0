import type { Step } from "../../../machines/table/step.js";
import type { Model } from "../../model/model.js";
import type { Occasion } from "../course.js";
import type { Patch, Variables } from "../patch.js";
import { branchIn } from "./cells.js";

/** The variables with one number changed, which may be a member of one of them. */
function shifted(vars: Variables, key: string, by: number): Variables {
  if (typeof vars[key] === "number") return { ...vars, [key]: vars[key] + by };
  const isHolder = (value: unknown): boolean => typeof (value as Variables | undefined)?.[key] === "number";
  const holder = Object.keys(vars).find((name) => isHolder(vars[name]));
  return holder ? { ...vars, [holder]: shifted(vars[holder] as Variables, key, by) } : vars;
}

function offByOne({ machine }: Model, on: string, [key, name]: readonly [string, string], by: number): Patch {
  const select = (step: Step): ReturnType<typeof branchIn> => {
    const { vars } = step;
    step.vars = shifted(vars as Variables, key, by);
    machine.table.focus?.(step);
    const [row] = machine.rowsFor(step);
    const branch = row && branchIn(row, step.state, step);
    step.vars = vars;
    return branch;
  };
  return {
    kind: "patch",
    key: `${on} ${key} ${by}`,
    misreads: true,
    isShared: true,
    cost: 0.6,
    text: `decides as if ${name} were one ${by > 0 ? "higher" : "lower"}`,
    concerns: (place) => place?.row.on === on,
    amend: (step, _, branch) => select(step) ?? branch,
  };
}

/** The ways to be one off in a comparison with a parameter or a variable. */
export function boundPatches(model: Model, { place, from }: Occasion): Patch[] {
  const { bounds = [], variables } = model.suite.vocabulary ?? {};
  const words: Readonly<Record<string, string | undefined>> = variables ?? {};
  const names = bounds.map((key) => [key, words[key] ?? key] as const);
  const numbers = names.filter(([key]) => shifted(from.vars as Variables, key, 1) !== from.vars);
  return place
    ? numbers.flatMap((number) => [1, -1].map((by) => offByOne(model, place.row.on, number, by)))
    : [];
}
