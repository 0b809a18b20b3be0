import type { LaidRow, Place } from "../../../machines/table/layout.js";
import { branchOf } from "../../../machines/table/machine.js";
import type { Step } from "../../../machines/table/step.js";
import type { Action, Types } from "../../../machines/table/table.js";
import { actionName, actionsOf } from "../../model/cells.js";
import type { Model } from "../../model/model.js";
import type { Occasion } from "../course.js";
import { type AnyBranch, DEAF_TO, followedBy, IGNORE, type Patch, type Variables } from "../patch.js";

/** Whether one wrong condition is enough to select this row. */
function isNear(row: LaidRow, step: Step): boolean {
  return row.on === step.input.type && row.when.filter((when) => !when.holds(step)).length === 1;
}

export function branchIn(row: LaidRow, state: string, step: Step): AnyBranch | undefined {
  const place = row.places[state];
  const branch = place && branchOf(place, step);
  return branch && { ...branch, place };
}

function nextStates({ suite }: Model): Patch[] {
  const to = (state: string): Patch => ({
    kind: "patch",
    key: `next ${state}`,
    cost: 1.1,
    isOfOneRow: true,
    text: `goes to ${state}`,
    amend: (_, __, branch) => ({ ...(branch ?? IGNORE), next: state }),
  });
  const stay: Patch = {
    kind: "patch",
    key: "stay",
    cost: 0.9,
    text: "does not change the state",
    concerns: (place) => place?.branches.some(({ next }) => next !== undefined) ?? false,
    amend: (_, __, branch) => branch && { ...branch, next: undefined },
  };
  return [stay, ...Object.keys(suite.table.states).map(to)];
}

function dropped(name: string): Patch {
  const isIt = (action: Action<Types>): boolean => actionName(action) === name;
  return {
    kind: "patch",
    key: `drop ${name}`,
    cost: 1,
    text: "is left out",
    action: name,
    leavesTimer: /cancel.*timer/i.test(name),
    isShared: true,
    concerns: (place) => actionsOf(place).some(isIt),
    isOwner: ({ action }) => isIt(action),
    amend: (_, __, branch) => branch && { ...branch, actions: branch.actions.filter((one) => !isIt(one)) },
  };
}

/** The actions of this row, those that several rows on this input share, and those that serve several inputs. */
function added({ machine: { layout } }: Model, on: string, event: string | undefined): Patch[] {
  const isLikely = (action: Action<Types>): boolean => {
    const events = new Set(
      layout.places.filter((place) => actionsOf(place).includes(action)).map((place) => place.event),
    );
    return events.size > 1 || events.has(event ?? "");
  };
  const inputs = new Map<Action<Types>, Set<string>>();
  for (const place of layout.places)
    for (const action of actionsOf(place))
      inputs.set(action, (inputs.get(action) ?? new Set()).add(place.row.on));
  return [...inputs]
    .filter(([action, its]) => (its.has(on) || its.size > 1) && isLikely(action))
    .map(([action, its]) => ({
      kind: "patch",
      key: `add ${action.name}`,
      cost: 1.8,
      text: `also does "${action.name}"`,
      concerns: (place) => its.size > 1 || (place !== undefined && its.has(place.row.on)),
      amend: (_, __, branch) => followedBy(branch, action.run),
    }));
}

function wrongRows(rows: readonly LaidRow[], source: Place | undefined): Patch[] {
  const isOnInput = (place: Place | undefined): boolean => !place || place.row.on === rows[0]?.on;
  const takenAs = (row: LaidRow): Patch => ({
    kind: "patch",
    key: `as ${row.event}`,
    misreads: true,
    conditions: row.when.map(({ name }) => name),
    cost: 0.7,
    text: `takes the input for ${row.event} (${row.when.map(({ name }) => name).join(", ")})`,
    concerns: isOnInput,
    amend: (step, _, branch) => (isNear(row, step) && branchIn(row, step.state, step)) || branch,
  });
  const unrecognised: Patch = {
    kind: "patch",
    key: `not ${source?.event}`,
    misreads: true,
    hasChoice: true,
    cost: 0.9,
    text: `does not recognise ${source?.event}, and takes the input for another event`,
    concerns: (place) => place?.event === source?.event,
    amend: (step, _, branch) => {
      const others = rows.flatMap((row) => (isNear(row, step) && branchIn(row, step.state, step)) || []);
      return others[step.choose(others.length)] ?? branch;
    },
  };
  return [...rows.map(takenAs), unrecognised];
}

function wrongColumns({ suite, machine }: Model): Patch[] {
  return Object.keys(suite.table.states).map((state) => ({
    kind: "patch",
    key: `in ${state}`,
    cost: 1.9,
    text: `acts as in ${state}`,
    amend: (step, place, branch) => {
      const row = machine.layout.rows.find(({ event }) => event === place?.event);
      const other = row?.places[state];
      return (other && branchOf(other, step)) ?? branch;
    },
  }));
}

const ignored: Patch = {
  kind: "patch",
  key: "ignore",
  cost: 1.2,
  text: "ignores the input",
  amend: () => IGNORE,
};

function deafTo(type: string): Patch {
  return {
    kind: "patch",
    key: `deaf to ${type}`,
    cost: 1.7,
    text: `makes it ignore every later ${type} until reset`,
    amend: (_, __, branch) =>
      followedBy(branch, (step) => {
        (step.vars as Variables)[DEAF_TO] = type;
      }),
  };
}

/** The ways to take the wrong row, column, actions or next state at an occasion. */
export function cellPatches(model: Model, { place, path }: Occasion): Patch[] {
  const on = place?.row.on ?? path.input.type;
  const lenient = model.suite.judging.lenientEvents?.(model.profile) ?? [];
  const rows = model.machine.layout.rowsOn.get(on)?.filter(({ event }) => !lenient.includes(event)) ?? [];
  return [
    ...wrongRows(rows, place),
    ...nextStates(model),
    ...[...new Set(actionsOf(place).map(actionName))].map(dropped),
    ignored,
    deafTo(path.input.type),
    ...wrongColumns(model),
    ...added(model, on, place?.event),
  ];
}
