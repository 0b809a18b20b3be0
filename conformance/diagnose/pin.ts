import type { Place } from "../../machines/table/layout.js";
import { sent } from "../../machines/table/leeway.js";
import { type Snapshot, Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { keyOf } from "../generate/graph.js";
import type { Model } from "../generate/model.js";
import type { Path } from "../generate/path.js";
import { gapBetween, separate } from "../generate/separate.js";
import { Comparison } from "../run/compare.js";
import type { Failure } from "../run/judge.js";
import { allows, type Lab } from "./lab.js";

/** Where a failure comes from. */
export interface Pin {
  /** The step that went wrong; the failure may show later. */
  readonly at: Path;
  readonly place: Place | undefined;
  /** What the implementation seems to have done there. */
  readonly slip?: string;
}

interface Slip {
  readonly text: string;
  readonly result: Snapshot;
}

const LOOK_BACK = 10;
const STEPS_TO_PIN = 20_000;

/** The cells of a step, without the report that follows every input. */
export function ownCells(model: Model, step: Step): readonly Place[] {
  const own = step.cells.filter(({ row }) => row.on !== model.suite.table.poll?.type);
  return own.length > 0 ? own : step.cells;
}

/** States in which a small slip of the implementation would have left it after this step. */
function slipsAt(model: Model, path: Path): Slip[] {
  const { step, input } = path;
  const before = path.parent?.step ?? step;
  const right: Snapshot = { state: step.state, vars: step.vars, timers: step.timers, now: step.now };
  const running = before.timers.filter(({ due }) => due > step.now);
  const slips: Slip[] = [
    ...Object.keys(model.suite.table.states).map((state) => ({
      text: `its next state is ${state}, not ${step.state}`,
      result: { ...right, state },
    })),
    {
      text: step.timers.length < running.length ? "it leaves a timer running" : "it does not start a timer",
      result: { ...right, timers: running },
    },
    { text: "it stops a timer", result: { ...right, timers: [] } },
    ...Object.entries(before.vars).map(([name, value]) => ({
      text: `it does not update ${name}`,
      result: { ...right, vars: { ...step.vars, [name]: value } },
    })),
  ];
  const actions =
    model.machine.layout.rowsOn.get(input.type)?.flatMap((row) => Object.values(row.places)) ??
    model.machine.layout.places.filter(({ row }) => row.on === "timeout");
  for (const action of new Set(
    actions.flatMap(({ branches }) => branches.flatMap((branch) => branch.actions)),
  )) {
    const result = new Step(right, input, model.machine.options);
    action.run(result);
    if (result.outputs.length === 0) slips.push({ text: `it also does "${action.name}"`, result });
  }
  return slips.filter(({ result }) => gapBetween(right, result) !== "");
}

/** Whether the implementation showed what the machine would have from this state on. */
function predicts(model: Model, from: Snapshot, rest: readonly Path[], failure: Failure): boolean {
  if (failure.symptom.kind !== "deviation" || rest.length === 0) return false;
  let at = from;
  for (const path of rest) {
    const step = model.machine.step(at, path.input);
    model.review(at, step);
    const outputs: readonly Message[] = sent(step.outputs);
    if (path.length === failure.path.length) {
      return (
        !allows(model, path, outputs) &&
        !new Comparison(model, path.parameters, step.outputs, failure.symptom.reply.out).difference
      );
    }
    if (!allows(model, path, outputs)) return false;
    at = step;
  }
  return false;
}

/** Traces on which a slip at this step would show. */
function revealing(lab: Lab, path: Path, slip: Slip, avoid: ReadonlySet<string>): Path[] {
  const { model } = lab;
  const search = {
    rival: model.machine,
    moves: lab.moves,
    strength: 1,
    mostPairs: 40,
    avoid,
    differs: (at: Path, outputs: readonly Message[]) => !allows(model, at, outputs),
  };
  const found: Path[] = [];
  for (const witness of separate(model, [{ path, rival: slip.result }], search)) {
    if (found.push(witness.path) === 4) break;
  }
  return found;
}

/** A slip that explains the failure, and that other inputs, through other cells, then confirm. */
async function confirmedSlip(
  lab: Lab,
  failure: Failure,
  path: Path,
  rest: readonly Path[],
): Promise<Slip | "likely" | undefined> {
  const { model } = lab;
  const later = new Set(rest.flatMap(({ step }) => ownCells(model, step).map(({ id }) => id)));
  let untestable = false;
  for (const slip of slipsAt(model, path).filter(({ result }) => predicts(model, result, rest, failure))) {
    const traces = revealing(lab, path, slip, later);
    untestable ||= traces.length === 0;
    const confirms = (other: Failure | undefined): boolean =>
      other !== undefined && predicts(model, slip.result, other.path.steps().slice(path.length), other);
    if (await lab.first(traces, (judgement) => confirms(judgement.failure))) return slip;
  }
  return untestable ? "likely" : undefined;
}

/** Other ways to the very state that a trace ends in, through a different last step or none. */
function detours(lab: Lab, path: Path): Path[] {
  const { model } = lab;
  const target = keyOf(path.step);
  const steps = path.steps();
  const moves = path.moves();
  const { parent, move } = path;
  if (!parent || !move) return [];
  const ways = [parent];
  for (const before of steps.slice(-4, -1)) {
    const rest = moves.slice(before.length - 1, -1);
    if (rest.length > 0)
      ways.push(model.replay(before, [move, ...rest]), model.replay(before, [...rest.slice(1), move]));
    ways.push(before, ...lab.moves.map((other) => model.replay(before, [other])));
  }
  const suspect = ownCells(model, path.step)[0]?.id;
  const endsOtherwise = (way: Path): boolean =>
    way === parent || ownCells(model, way.step)[0]?.id !== suspect;
  return ways
    .filter((way) => way.step.state === path.step.state && endsOtherwise(way) && keyOf(way.step) === target)
    .slice(0, 8);
}

function placeAt(model: Model, path: Path, step: Step, failure?: Failure): Pin {
  const cells = ownCells(model, step);
  const index = failure?.symptom.kind === "deviation" ? failure.symptom.difference.expected : undefined;
  const source =
    index === undefined ? undefined : step.cells[step.marks.findLastIndex((mark) => mark <= index)];
  return {
    at: path,
    place: model.suite.blame?.(cells) ?? cells.find((place) => place === source) ?? cells[0],
  };
}

/** Finds the step at which the implementation left the standard. */
export async function pin(lab: Lab, failure: Failure): Promise<Pin> {
  const { model } = lab;
  lab.grant(STEPS_TO_PIN);
  const steps = failure.path.steps();
  const last = placeAt(model, failure.path, failure.expected, failure);
  const earlier = steps
    .slice(1, -1)
    .filter(({ step }) => step.cells.length > 0)
    .slice(-LOOK_BACK);
  const isState = failure.symptom.kind === "deviation" && failure.symptom.difference.kind === "state";
  let likely: Path | undefined;
  for (const path of failure.symptom.kind === "deviation" && !isState ? earlier : []) {
    const slip = await confirmedSlip(lab, failure, path, steps.slice(path.length));
    if (slip === "likely") likely = path;
    else if (slip) return { ...placeAt(model, path, path.step), slip: slip.text };
  }
  for (const path of failure.symptom.kind === "deviation" && !isState ? earlier : []) {
    const rest = steps.slice(path.length).flatMap(({ move }) => move ?? []);
    const sameEnd = (other: Path): boolean =>
      keyOf(other.step) === keyOf(failure.path.step) && other.input.type === failure.path.input.type;
    const others = detours(lab, path)
      .map((way) => model.replay(way, rest))
      .filter(sameEnd);
    if (await lab.first(others, (judgement) => !judgement.failure && !judgement.unjudged))
      return placeAt(model, path, path.step);
  }
  if (last.place) return last;
  // Something happened while nothing was due: the step that last set a timer is answerable.
  const path =
    likely ?? earlier.findLast(({ step, parent }) => step.timers !== parent?.step.timers) ?? earlier.at(-1);
  return path ? placeAt(model, path, path.step) : last;
}
