import type { Place } from "../../machines/table/layout.js";
import { edgesFrom, keyOf } from "../generate/graph.js";
import { gapBetween } from "../generate/separate.js";
import { blamed, ownCells } from "../model/cells.js";
import type { Model } from "../model/model.js";
import { literal, type Path } from "../model/path.js";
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

/** A cell's actions without their qualifiers. */
export function actionNames(place: Place | undefined): string[] {
  return place?.branches.flatMap(({ actions }) => actions.map(({ name }) => name.replace(/ \[.*/, ""))) ?? [];
}

export function blamedFor(model: Model, { expected, symptom }: Failure): Place | undefined {
  return blamed(model, expected, symptom.kind === "deviation" ? symptom.difference : undefined);
}

function pinAt(model: Model, path: Path): Pin {
  return { at: path, place: blamed(model, path.step) };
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
  const actions = actionNames(blamedFor(model, failure));
  const repeats = ({ expected }: Failure): boolean =>
    actions.length > 0 && actions.every((name) => actionNames(blamed(model, expected)).includes(name));
  let untestable: Slip | undefined;
  for (const slip of slipsAt(model, at).filter((each) => predicts(model, at, each, failure))) {
    const traces = revealing(lab, at, slip, WITNESSES, avoid);
    let [confirmations, refutations] = [0, 0];
    await lab.first(traces, ({ failure: other, unjudged }) => {
      if (other && !repeats(other) && predicts(model, at, slip, other)) confirmations += 1;
      if (!other && !unjudged) refutations += 1;
      return false;
    });
    // Flags and states are tangled in code that is no table, so a wrong state mispredicts a little.
    const tolerated = slip.result.state === at.step.state ? 0 : confirmations - 1;
    if (confirmations > 0 && refutations <= tolerated) return { slip, confirmed: true };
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
    const inputs = path
      .steps()
      .slice(before.length)
      .map(({ input }) => literal(input));
    const orders = [
      [move, ...rest],
      [...rest.slice(1), move],
      [...inputs.slice(-1), ...inputs.slice(0, -1)],
    ];
    ways.push(before, ...orders.map((order) => model.replay(before, order)), ...edges);
    if (before === parent) ways.push(...edges.flatMap((edge) => edgesFrom(model, edge, "core")));
  }
  const suspect = blamed(model, path.step);
  const visits = (way: Path): number =>
    way.steps().filter(({ step }) => suspect && step.cells.includes(suspect)).length;
  const isOther = (way: Path): boolean => visits(way) < visits(path) || blamed(model, way.step) !== suspect;
  const target = keyOf(path.step);
  // Where the state is stored data, a way that stores other data proves nothing.
  const isSame = (way: Path): boolean =>
    model.suite.generation.inspection ? gapBetween(way.step, path.step) === "" : keyOf(way.step) === target;
  const others = ways.filter((way) => way.step.state === path.step.state && isOther(way) && isSame(way));
  // A way that passes the suspect as often would fail too if it is guilty, and so is a last resort.
  const clear = others.filter((way) => visits(way) < visits(path));
  return (clear.length > 0 ? clear : others).sort((a, b) => visits(a) - visits(b)).slice(0, 8);
}

/** Whether the rest of the trace goes well when this step's state is reached in another way. */
async function isNeeded(lab: Lab, { path }: Failure, at: Path): Promise<boolean> {
  const rest = path.moves().slice(at.length - 1);
  const endsAlike = (other: Path): boolean =>
    keyOf(other.step) === keyOf(path.step) && other.move === path.move;
  const others = detours(lab, at)
    .map((way) => lab.model.replay(way, rest))
    .filter(endsAlike);
  let balance = 0;
  await lab.first(others, ({ failure, unjudged }) => {
    if (!unjudged) balance += failure ? -1 : 1;
    return false;
  });
  return balance > 0;
}

/** Where a script shows the whole state: the first step after which it shows a wrong one, or else the last step. */
async function exposedBy(lab: Lab, failure: Failure, suspects: readonly Path[]): Promise<Path | undefined> {
  const { model } = lab;
  const { inspection } = model.suite.generation;
  const isWrongAfter = async (at: Path): Promise<boolean> =>
    (await lab.first([model.run(at, inspection ?? [])], (judgement) => judgement.failure !== undefined)) !==
    undefined;
  if (!inspection || (await isWrongAfter(failure.path.steps()[0] as Path))) return undefined;
  for (const at of suspects) if (await isWrongAfter(at)) return at;
  return lab.exhausted ? undefined : failure.path;
}

/** Whether this step should have stopped a timer that was due in the wait which gave too much. */
function hasCancelledWhatFired({ step, parent }: Path, { path, symptom }: Failure): boolean {
  if (symptom.kind !== "deviation" || symptom.difference.kind !== "unexpected") return false;
  const [from, to] = [path.parent?.step.now ?? 0, path.step.now];
  const isCancelled = (name: string): boolean => !step.timers.some((timer) => timer.name === name);
  return parent?.step.timers.some(({ name, due }) => isCancelled(name) && due > from && due <= to) ?? false;
}

/** Finds the step at which the implementation left the standard. */
export async function pin(lab: Lab, failure: Failure): Promise<Pin> {
  const { model } = lab;
  const { path, symptom } = failure;
  lab.grant(STEPS_TO_PIN);
  const last = { at: path, place: blamedFor(model, failure) };
  const earlier = path
    .steps()
    .slice(1, -1)
    .filter(({ step }) => step.cells.some(({ row }) => row.on !== model.suite.table.poll?.type))
    .slice(-LOOK_BACK);
  const suspects = symptom.kind === "deviation" && symptom.difference.kind !== "state" ? earlier : [];
  const exposed = suspects.length > 0 && (await exposedBy(lab, failure, suspects));
  if (exposed) return exposed === path ? last : pinAt(model, exposed);
  let likely: Pin | undefined;
  for (const at of suspects) {
    const found = await slipBehind(lab, failure, at);
    if (!found) continue;
    const here = { ...pinAt(model, at), slip: found.slip.text };
    if (!found.confirmed) likely = here;
    else if (!likely || likely.at !== at.parent) return here;
    else return (await isNeeded(lab, failure, likely.at)) ? likely : { ...here, twin: likely };
  }
  for (const at of suspects)
    if (await isNeeded(lab, failure, at)) return likely?.at === at ? likely : pinAt(model, at);
  const canceller = suspects.findLast((at) => hasCancelledWhatFired(at, failure));
  if (canceller) return { ...pinAt(model, canceller), slip: "it leaves a timer running" };
  if (last.place || path.input.type !== "wait") return last;
  // Something happened while nothing was due: the step that last set a timer is answerable.
  const setter =
    earlier.findLast(({ step, parent }) => step.timers !== parent?.step.timers) ?? earlier.at(-1);
  return likely ?? (setter ? pinAt(model, setter) : last);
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
