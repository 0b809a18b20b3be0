import { type Arithmetic, exact } from "../../machines/table/arithmetic.js";
import { index, type LaidRow, type Layout, type Place } from "../../machines/table/layout.js";
import type { Step, Timer } from "../../machines/table/step.js";
import type { Action, Branch, Condition, Types } from "../../machines/table/table.js";

type AnyAction = Action<Types>;
type AnyBranch = Branch<Types>;

export const KINDS = [
  "next state",
  "action dropped",
  "action added",
  "action swapped",
  "condition negated",
  "off by one",
  "no modulo",
  "timer",
] as const;

/** A table with one small fault. */
export interface Mutant {
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
  /** The cells in which it can first behave differently. */
  readonly places: readonly Place[];
  layout(): Layout;
}

/** What the table's code was seen to do: how often each condition or action uses each operation, and which cells touch timers. */
export interface Usage {
  readonly calls: Map<string, number>;
  readonly timers: Set<string>;
}

type Wrap = <V>(name: string, run: (step: Step) => V) => (step: Step) => V;

function rebuilt(
  layout: Layout,
  rowOf: (row: LaidRow) => LaidRow,
  branchesOf: (place: Place) => readonly AnyBranch[],
): Layout {
  return index(
    layout.rows.map((original) => {
      const row = rowOf(original);
      const places = Object.values(row.places).map((place): [Place, readonly AnyBranch[]] => [
        place,
        branchesOf(place),
      ]);
      if (places.every(([place, branches]) => place.branches === branches)) return row;
      return {
        ...row,
        places: Object.fromEntries(places.map(([place, branches]) => [place.state, { ...place, branches }])),
      };
    }),
  );
}

/** The layout with the code of every condition and action passed through `wrap`. */
function wrapped(
  layout: Layout,
  wrap: Wrap,
  around: (place: Place, actions: AnyAction[]) => AnyAction[] = (_, actions) => actions,
): Layout {
  const condition = ({ name, holds }: Condition<Types>): Condition<Types> => ({
    name,
    holds: wrap(name, holds),
  });
  return rebuilt(
    layout,
    (row) => ({ ...row, when: row.when.map(condition) }),
    (place) =>
      place.branches.map(({ when, actions, next }) => ({
        when: when && condition(when),
        next,
        actions: around(
          place,
          actions.map(({ name, run }) => ({ name, run: wrap(name, run) })),
        ),
      })),
  );
}

/** Runs code with `change` applied to the arguments or result of each operation, counted from 0. */
function intercepting<V>(
  run: (step: Step) => V,
  change: (operation: keyof Arithmetic, call: number, a: number, b: number) => number | boolean,
): (step: Step) => V {
  return (step) => {
    const counts = { less: 0, atMost: 0, mod: 0 };
    step.math = {
      less: (a, b) => change("less", counts.less++, a, b) as boolean,
      atMost: (a, b) => change("atMost", counts.atMost++, a, b) as boolean,
      mod: (a, b) => change("mod", counts.mod++, a, b) as number,
    };
    const result = run(step);
    step.math = exact;
    return result;
  };
}

/** The actions, followed by one that is told the timers as they were before. */
function watchingTimers(
  actions: readonly AnyAction[],
  after: (step: Step, before: readonly Timer[]) => void,
): AnyAction[] {
  const run = (step: Step): void => {
    const before = step.timers;
    for (const action of actions) action.run(step);
    after(step, before);
  };
  return [{ name: "", run }];
}

const isIn = (timers: readonly Timer[], { name }: Timer): boolean =>
  timers.some((timer) => timer.name === name);
const TIMER_FAULTS = {
  "not started": (now: readonly Timer[], before: readonly Timer[]) =>
    before.filter((timer) => isIn(now, timer)),
  "not cancelled": (now: readonly Timer[], before: readonly Timer[]) => [
    ...before.filter((timer) => !isIn(now, timer)),
    ...now,
  ],
};

/** Later calls of an operation are those of a loop. */
const MOST_CALLS = 3;

/** A layout that behaves as this one, and notes its usage. */
export function recording(layout: Layout, { calls, timers }: Usage): Layout {
  return wrapped(
    layout,
    (name, run) =>
      intercepting(run, (operation, call, a, b) => {
        const key = `${operation} ${name}`;
        calls.set(key, Math.max(calls.get(key) ?? 0, Math.min(call + 1, MOST_CALLS)));
        return exact[operation](a, b);
      }),
    (place, actions) =>
      watchingTimers(actions, (step, before) => {
        if (step.timers.some((timer) => !before.includes(timer))) timers.add(`${place.id} not started`);
        if (before.some((timer) => !isIn(step.timers, timer))) timers.add(`${place.id} not cancelled`);
      }),
  );
}

const actionsOf = (places: readonly Place[]): AnyAction[] =>
  places.flatMap(({ branches }) => branches.flatMap(({ actions }) => actions));

/** The actions that can stand in a row on this input: its own rows', and those that serve several inputs. */
function actionsFor(layout: Layout, on: string): AnyAction[] {
  const inputsOf = (name: string): Set<string> =>
    new Set(
      layout.places
        .filter((place) => actionsOf([place]).some((action) => action.name === name))
        .map(({ row }) => row.on),
    );
  return [...new Map(actionsOf(layout.places).map((action) => [action.name, action])).values()].filter(
    ({ name }) => inputsOf(name).has(on) || inputsOf(name).size > 1,
  );
}

function* branchFaults(
  place: Place,
  branch: AnyBranch,
  states: readonly string[],
  others: readonly AnyAction[],
  usage: Usage,
): Generator<[Mutant["kind"], string, Partial<AnyBranch>]> {
  const { actions, when } = branch;
  for (const next of states)
    if (next !== (branch.next ?? place.state)) yield ["next state", `goes to ${next}`, { next }];
  if (when)
    yield [
      "condition negated",
      `negates "${when.name}"`,
      { when: { name: when.name, holds: (step) => !when.holds(step) } },
    ];
  const absent = others.filter(({ name }) => !actions.some((action) => action.name === name));
  for (const other of absent)
    yield ["action added", `adds "${other.name}"`, { actions: [...actions, other] }];
  for (const [at, action] of actions.entries()) {
    yield ["action dropped", `drops "${action.name}"`, { actions: actions.toSpliced(at, 1) }];
    for (const other of absent)
      yield [
        "action swapped",
        `has "${other.name}" for "${action.name}"`,
        { actions: actions.with(at, other) },
      ];
    const following = actions[at + 1];
    if (following)
      yield [
        "action swapped",
        `does "${following.name}" before "${action.name}"`,
        { actions: actions.toSpliced(at, 2, following, action) },
      ];
  }
  for (const [fault, timersOf] of Object.entries(TIMER_FAULTS)) {
    const spoil = (step: Step, before: readonly Timer[]): void => {
      step.timers = timersOf(step.timers, before);
    };
    if (usage.timers.has(`${place.id} ${fault}`))
      yield ["timer", `has a timer ${fault}`, { actions: watchingTimers(actions, spoil) }];
  }
}

function* arithmeticFaults(layout: Layout, { calls }: Usage): Generator<Mutant> {
  for (const [key, count] of calls) {
    const [operation = "", name = ""] = key.split(/ (.*)/);
    const inputs = layout.rows
      .filter(({ when }) => when.some((condition) => condition.name === name))
      .map(({ on }) => on);
    const places = layout.places.filter(
      (place) =>
        inputs.includes(place.row.on) ||
        place.branches.some(({ when, actions }) => [when, ...actions].some((item) => item?.name === name)),
    );
    for (let site = 0; site < count; site++) {
      for (const by of operation === "mod" ? [0] : [1, -1]) {
        const change: Parameters<typeof intercepting>[1] = (used, call, a, b) => {
          if (used !== operation || call !== site) return exact[used](a, b);
          return used === "mod" ? a : exact[used](a, b + by);
        };
        yield {
          kind: by ? "off by one" : "no modulo",
          text: `"${name}" ${by ? `has the bound of comparison ${operation} ${site + 1} off by ${by}` : `lacks modulo ${site + 1}`}`,
          places,
          layout: () => wrapped(layout, (other, run) => (other === name ? intercepting(run, change) : run)),
        };
      }
    }
  }
}

export function* mutantsOf(layout: Layout, states: readonly string[], usage: Usage): Generator<Mutant> {
  for (const [on, rows] of layout.rowsOn) {
    const others = actionsFor(layout, on);
    const places = rows.flatMap((row) => Object.values(row.places));
    for (const row of rows) {
      for (const [at, { name, holds }] of row.when.entries()) {
        const when = row.when.with(at, { name, holds: (step) => !holds(step) });
        yield {
          kind: "condition negated",
          text: `${row.event} negates "${name}"`,
          places,
          layout: () =>
            rebuilt(
              layout,
              (other) => (other === row ? { ...row, when } : other),
              ({ branches }) => branches,
            ),
        };
      }
    }
    for (const place of places) {
      for (const [at, branch] of place.branches.entries()) {
        for (const [kind, text, change] of branchFaults(place, branch, states, others, usage)) {
          const branchesOf = (other: Place): readonly AnyBranch[] =>
            other === place ? place.branches.with(at, { ...branch, ...change }) : other.branches;
          yield {
            kind,
            text: `${place.id} ${text}`,
            places: [place],
            layout: () => rebuilt(layout, (row) => row, branchesOf),
          };
        }
      }
    }
  }
  yield* arithmeticFaults(layout, usage);
}
