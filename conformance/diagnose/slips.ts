import { sent } from "../../machines/table/leeway.js";
import { type Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { gapBetween, type Likeness, separate } from "../generate/separate.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { Comparison } from "../run/compare.js";
import type { Failure } from "../run/judge.js";
import { allows, type Lab } from "./lab.js";

/** A small mistake that leaves a step's outputs right and its resulting state wrong. */
export interface Slip {
  readonly text: string;
  readonly result: Snapshot;
}

function* variableSlips(path: Path, right: Snapshot): Generator<Slip> {
  const before = path.parent?.step.vars as Record<string, unknown>;
  const initial = path.steps()[0]?.step.vars as Record<string, unknown>;
  const slip = (text: string, name: string, value: unknown): Slip => ({
    text,
    result: { ...right, vars: { ...right.vars, [name]: value } },
  });
  for (const [name, value] of Object.entries(right.vars)) {
    yield slip(`it does not update ${name}`, name, before[name]);
    yield slip(`it resets ${name}`, name, initial[name]);
    if (typeof value !== "number" || value === before[name]) continue;
    if (value < Number(before[name])) yield slip(`${name} does not wrap`, name, value + 256);
    for (const by of [1, -1]) yield slip(`${name} is off by one`, name, value + by);
  }
}

function* actionSlips(model: Model, { input }: Path, right: Snapshot): Generator<Slip> {
  const rows = model.machine.layout.rowsOn.get(input.type === "wait" ? "timeout" : input.type) ?? [];
  const branches = rows.flatMap((row) => Object.values(row.places)).flatMap((place) => place.branches);
  for (const action of new Map(
    branches.flatMap(({ actions }) => actions).map((each) => [each.name, each]),
  ).values()) {
    const result = new Step(right, input, model.machine.options);
    action.run(result);
    yield { text: `it silently also does "${action.name}"`, result };
  }
}

export function slipsAt(model: Model, path: Path): Slip[] {
  const { state, vars, timers, now } = path.step;
  const right: Snapshot = { state, vars, timers, now };
  const running = path.parent?.step.timers.filter(({ due }) => due > now) ?? [];
  const slips: Slip[] = [
    ...Object.keys(model.suite.table.states).map((other) => ({
      text: `its next state is ${other}, not ${state}`,
      result: { ...right, state: other },
    })),
    {
      text: timers.length < running.length ? "it leaves a timer running" : "it does not start a timer",
      result: { ...right, timers: running },
    },
    { text: "it stops a timer", result: { ...right, timers: [] } },
    ...variableSlips(path, right),
    ...actionSlips(model, path, right),
    ...timerSlips(model, right),
  ];
  return slips.filter(({ result }) => gapBetween(right, result) !== "");
}

function* timerSlips(model: Model, right: Snapshot): Generator<Slip> {
  const vars = right.vars as Record<string, unknown>;
  const names = new Set([
    ...right.timers.slice(0, 2).map(({ name }) => name),
    ...(model.suite.judging.timers ?? []),
  ]);
  for (const [parameter, { timer }] of Object.entries(model.suite.claims.parameters)) {
    for (const name of timer && vars[parameter] ? names : []) {
      const result = new Step(right, { type: "wait" }, model.machine.options);
      result.startTimer(name, Number(vars[parameter]));
      yield { text: "it starts a timer", result };
    }
  }
}

/** Whether the implementation showed just what the machine would have, had this slip happened at `at`. */
export function predicts(model: Model, at: Path, slip: Slip, { path, symptom, replies }: Failure): boolean {
  const claimed = ({ length }: Path): string | undefined =>
    JSON.parse(replies[length - 1] ?? "{}").state ?? undefined;
  if (symptom.kind !== "deviation" || (claimed(at) ?? slip.result.state) !== slip.result.state) return false;
  let state = slip.result;
  for (const later of path.steps().slice(at.length)) {
    const step = model.machine.step(state, later.input);
    model.review(state, step);
    if (!allows(model, later, sent(step.outputs))) {
      return (
        later.length === path.length &&
        new Comparison(model, path.parameters, step.outputs, symptom.reply.out).matches
      );
    }
    state = step;
  }
  return false;
}

/** The shortest traces on which a slip at this step would show, each ending in another cell. */
export function revealing(
  { model, moves }: Lab,
  at: Path,
  slip: Slip,
  most: number,
  avoid?: ReadonlySet<string>,
): Path[] {
  const compare = (path: Path, outputs: readonly Message[]): Likeness =>
    allows(model, path, outputs) ? "same" : "differs";
  const found = new Map<string, Path>();
  for (const { path } of separate(model, [{ path: at, rival: slip.result }], {
    rival: model.machine,
    moves,
    strength: 1,
    mostPairs: 40,
    avoid,
    compare,
  })) {
    const kind = `${path.step.cells[0]?.id} ${path.input.type}`;
    if (!found.has(kind) && found.set(kind, path).size === most) break;
  }
  return [...found.values()];
}
