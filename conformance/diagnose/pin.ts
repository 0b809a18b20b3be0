import type { Place } from "../../machines/table/layout.js";
import type { Step } from "../../machines/table/step.js";
import { edgesFrom, keyOf } from "../generate/graph.js";
import type { Model } from "../generate/model.js";
import type { Path } from "../generate/path.js";
import type { Failure } from "../run/judge.js";
import type { Lab } from "./lab.js";
import { predicts, revealing, type Slip, slipsAt } from "./slips.js";

/** Where a failure comes from. */
export interface Pin {
  /** The step that went wrong; the failure may show later. */
  readonly at: Path;
  readonly place: Place | undefined;
  /** What the implementation seems to have done there. */
  readonly slip?: string;
  /** The step before it, where a fault would look exactly the same from outside. */
  readonly twin?: Pin;
}

const WITNESSES = 24;
const LOOK_BACK = 10;
const STEPS_TO_PIN = 20_000;

/** The cells of a step, without the report that follows every input. */
export function ownCells(model: Model, step: Step): readonly Place[] {
  const poll = model.suite.table.poll?.type;
  return poll && step.cells.length > 1 ? step.cells.filter(({ row }) => row.on !== poll) : step.cells;
}

/** A cell's actions without their qualifiers. */
export function actionNames(place: Place | undefined): string[] {
  return place?.branches.flatMap(({ actions }) => actions.map(({ name }) => name.replace(/ \[.*/, ""))) ?? [];
}

function pinAt(model: Model, path: Path, step: Step, output?: number): Pin {
  const cells = ownCells(model, step);
  const source =
    output === undefined ? undefined : step.cells[step.marks.findLastIndex((mark) => mark <= output)];
  return {
    at: path,
    place: model.suite.blame?.(cells) ?? cells.find((place) => place === source) ?? cells[0],
  };
}

/** A slip that explains the failure, and whether other inputs, through other cells, confirm it. */
async function slipBehind(
  lab: Lab,
  failure: Failure,
  at: Path,
): Promise<{ slip: Slip; confirmed: boolean } | undefined> {
  const { model } = lab;
  const later = failure.path.steps().slice(at.length);
  const avoid = new Set(later.flatMap(({ step }) => ownCells(model, step).map(({ id }) => id)));
  // A cell that does all that the failed one does would fail too if their common action were wrong.
  const actions = actionNames(ownCells(model, failure.expected)[0]);
  const repeats = ({ expected }: Failure): boolean =>
    actions.length > 0 && actions.every((name) => actionNames(ownCells(model, expected)[0]).includes(name));
  let untestable: Slip | undefined;
  for (const slip of slipsAt(model, at).filter((each) => predicts(model, at, each, failure))) {
    const traces = revealing(lab, at, slip, WITNESSES, avoid);
    let [confirmations, refutations] = [0, 0];
    await lab.first(traces, ({ failure: other, unjudged }) => {
      if (other && !repeats(other) && predicts(model, at, slip, other)) confirmations += 1;
      if (!other && !unjudged) refutations += 1;
      return false;
    });
    // An implementation is not built like the table, so even the right slip mispredicts a little.
    if (confirmations > refutations) return { slip, confirmed: true };
    if (refutations === 0) untestable ??= slip;
  }
  return untestable && { slip: untestable, confirmed: false };
}

/** Other ways to the very state that a trace ends in, through a different last cell or none. */
function detours(lab: Lab, path: Path): Path[] {
  const { model } = lab;
  const moves = path.moves();
  const { parent, move } = path;
  if (!parent || !move) return [];
  const ways: Path[] = [];
  for (const before of path.steps().slice(-4, -1)) {
    const rest = moves.slice(before.length - 1, -1);
    const edges = lab.moves.flatMap((other) => model.extend(before, other) ?? []);
    ways.push(
      before,
      model.replay(before, [move, ...rest]),
      model.replay(before, [...rest.slice(1), move]),
      ...edges,
    );
    if (before === parent) ways.push(...edges.flatMap((edge) => edgesFrom(model, edge, "core")));
  }
  const suspect = ownCells(model, path.step)[0];
  const visits = (way: Path): number =>
    way.steps().filter(({ step }) => suspect && step.cells.includes(suspect)).length;
  const isOther = (way: Path): boolean =>
    visits(way) < visits(path) || ownCells(model, way.step)[0] !== suspect;
  const target = keyOf(path.step);
  return ways
    .filter((way) => way.step.state === path.step.state && isOther(way) && keyOf(way.step) === target)
    .sort((a, b) => visits(a) - visits(b))
    .slice(0, 8);
}

/** Whether the rest of the trace goes well when this step's state is reached in another way. */
async function isNeeded(lab: Lab, { path }: Failure, at: Path): Promise<boolean> {
  const rest = path.moves().slice(at.length - 1);
  const endsAlike = (other: Path): boolean =>
    keyOf(other.step) === keyOf(path.step) && other.move === path.move;
  const others = detours(lab, at)
    .map((way) => lab.model.replay(way, rest))
    .filter(endsAlike);
  return (await lab.first(others, ({ failure, unjudged }) => !failure && !unjudged)) !== undefined;
}

/** Finds the step at which the implementation left the standard. */
export async function pin(lab: Lab, failure: Failure): Promise<Pin> {
  const { model } = lab;
  const { path, symptom } = failure;
  lab.grant(STEPS_TO_PIN);
  const last = pinAt(
    model,
    path,
    failure.expected,
    symptom.kind === "deviation" ? symptom.difference.expected : undefined,
  );
  const earlier = path
    .steps()
    .slice(1, -1)
    .filter(({ step }) => step.cells.some(({ row }) => row.on !== model.suite.table.poll?.type))
    .slice(-LOOK_BACK);
  const suspects = symptom.kind === "deviation" && symptom.difference.kind !== "state" ? earlier : [];
  let likely: Pin | undefined;
  for (const at of suspects) {
    const found = await slipBehind(lab, failure, at);
    if (!found) continue;
    const here = { ...pinAt(model, at, at.step), slip: found.slip.text };
    if (!found.confirmed) likely = here;
    else if (!likely || likely.at !== at.parent) return here;
    else return (await isNeeded(lab, failure, likely.at)) ? likely : { ...here, twin: likely };
  }
  for (const at of suspects)
    if (await isNeeded(lab, failure, at)) return likely?.at === at ? likely : pinAt(model, at, at.step);
  if (last.place) return last;
  // Something happened while nothing was due: the step that last set a timer is answerable.
  const setter =
    earlier.findLast(({ step, parent }) => step.timers !== parent?.step.timers) ?? earlier.at(-1);
  return likely ?? (setter ? pinAt(model, setter, setter.step) : last);
}

/** Shorter traces on which the same slip in the same cell would show. */
export function shorterWitnesses(lab: Lab, { place, slip }: Pin, length: number): Path[] {
  const { model } = lab;
  const edges = lab.nodes
    .filter((node) => node.step.state === place?.state && node.length + 2 < length)
    .flatMap((node) => lab.moves.flatMap((move) => model.extend(node, move) ?? []))
    .filter(({ step }) => place && step.cells.includes(place));
  return edges
    .slice(0, 12)
    .flatMap((edge) =>
      slipsAt(model, edge).flatMap((each) => (each.text === slip ? revealing(lab, edge, each, 2) : [])),
    )
    .filter((path) => path.length < length)
    .sort((a, b) => a.length - b.length);
}
