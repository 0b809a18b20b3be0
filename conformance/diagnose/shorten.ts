import type { Wait } from "../../machines/table/table.js";
import { routeOf } from "../model/cells.js";
import { literal, type Move, type Path } from "../model/path.js";
import type { Parameters } from "../profile/parameters.js";
import type { Experiments } from "./experiments.js";
import type { Observation } from "./observation.js";
import { spread } from "./records.js";

/** Traces up to this length are searched around thoroughly. */
const SHORT = 14;
const MOST_REPLACEMENTS = 1000;
const STEPS_IN_CUTS = 10_000;
const CUTS_OF_A_SIZE = 8;

function without(moves: readonly Move[], from: number, count: number): Move[] {
  return [...moves.slice(0, from), ...moves.slice(from + count)];
}

/** A trace's moves as classes, which follow the state, and as the very inputs, which do not. */
function spellings(path: Path): Move[][] {
  return [
    path.moves(),
    path
      .steps()
      .slice(1)
      .map(({ input }) => literal(input)),
  ];
}

function* cuts(moves: readonly Move[]): Generator<Move[]> {
  const sizes = new Set([4, 3, 2, 1]);
  for (let size = moves.length - 1; size > 4; size >>= 1) sizes.add(size);
  for (const size of [...sizes].sort((a, b) => b - a)) {
    const starts = moves.length - size;
    const stride = Math.max(1, Math.floor(starts / CUTS_OF_A_SIZE));
    for (let from = 0; from < starts; from += from < 6 || from > starts - stride - 8 ? 1 : stride)
      yield without(moves, from, size);
  }
  if (moves.length > SHORT) return;
  for (let first = 0; first < moves.length; first++) {
    for (let second = first + 1; second < moves.length - 2; second++)
      yield without(without(moves, first, 1), second, 1);
  }
}

/** Other parameters that may make a step needless: extreme ones, and those that the trace sets later. */
function otherRoots(experiments: Experiments, path: Path): Path[] {
  const wishes: Parameters[] = [];
  const before = path.parent?.step.vars as Parameters | undefined;
  for (const [name, value] of Object.entries(path.parameters)) {
    const values =
      typeof value === "number"
        ? [0, 1, 2, value - 1, value + 1, value >> 1, before?.[name] ?? value]
        : [!value];
    for (const other of values)
      if (typeof other === typeof value) wishes.push({ ...path.parameters, [name]: other });
  }
  const roots = new Map(wishes.map((wish) => experiments.model.root(wish)).map((root) => [root.line, root]));
  roots.delete(path.steps()[0]?.line ?? "");
  return [...roots.values()];
}

/** Kinds of candidates, the cheap and likely first. Each is made only if those before it fail. */
function* candidates(experiments: Experiments, path: Path, isThorough: boolean): Generator<Path[]> {
  const { model } = experiments;
  const steps = path.steps();
  const root = steps[0] as Path;
  const [moves = [], inputs = []] = spellings(path);
  const endsAlike = (candidate: Path): boolean => routeOf(candidate.step) === routeOf(path.step);
  const lastFew = steps.slice(-7, -1);
  yield lastFew.flatMap(({ step, length }) =>
    experiments.nodes
      .filter((node) => node.length < length && node.step.state === step.state)
      .slice(0, 60)
      .map((node) => model.replay(node, moves.slice(length - 1)))
      .filter(endsAlike)
      .slice(0, 12),
  );
  if (moves.length > 2 * SHORT) {
    const ends = [0, 1, 2, 3, 4].flatMap((head) =>
      [1, 2, 3, 4, 6, 8, 12].map((tail) => without(moves, head, moves.length - head - tail)),
    );
    yield ends.map((rest) => model.replay(root, rest));
  }
  const most = Math.ceil(STEPS_IN_CUTS / moves.length);
  for (const spelling of [moves, inputs])
    yield spread([...cuts(spelling)], most).map((rest) => model.replay(root, rest));
  yield steps.slice(2).flatMap(({ input, step, parent, length }) => {
    if (input.type !== "wait" || parent?.input.type !== "wait" || !parent.parent) return [];
    const both: Wait = { type: "wait", ms: step.now - parent.parent.step.now };
    return model.replay(parent.parent, [literal(both), ...inputs.slice(length - 1)]);
  });
  if (!isThorough && moves.length <= SHORT) return;
  const others = otherRoots(experiments, path);
  const fewer = moves.length > SHORT ? [moves] : [moves, ...cuts(moves)];
  yield others.flatMap((other) => fewer.map((rest) => model.replay(other, rest))).filter(endsAlike);
  if (moves.length > SHORT) return;
  // One input may do the work of two, as Set V(R) does that of many frames.
  yield steps.slice(0, -2).flatMap((before, at) =>
    spread(experiments.lightMoves, MOST_REPLACEMENTS).flatMap((move) => {
      const edge = model.extend(before, move);
      return edge ? [2, 3].map((count) => model.replay(edge, moves.slice(at + count))).filter(endsAlike) : [];
    }),
  );
  yield steps
    .slice(-4, -2)
    .flatMap((before) => experiments.moves.flatMap((move) => model.extend(before, move) ?? []));
  const tail = moves.slice(-1);
  yield experiments.nodes
    .filter((node) => node.length + 2 < path.length)
    .slice(0, 80)
    .flatMap((node) => experiments.moves.map((move) => model.replay(node, [move, ...tail])))
    .filter(endsAlike);
}

/** The same steps with one parameter at its usual value, or without their random choices. */
function plainer({ model }: Experiments, path: Path): Path[] {
  const moves = path.moves();
  const usual = model.root().parameters;
  const wishes = [
    usual,
    ...Object.keys(usual).map((name) => ({ ...path.parameters, [name]: usual[name] ?? 0 })),
  ];
  const root = path.steps()[0] as Path;
  const unpicked = moves.map(({ inputClass }) => ({ inputClass, pick: 0 }));
  const others = wishes.map((wish) => model.root(wish)).filter(({ line }) => line !== root.line);
  return [
    ...others.map((other) => model.replay(other, moves)),
    ...(moves.some(({ pick }) => pick !== 0) ? [model.replay(root, unpicked)] : []),
  ];
}

export interface Goal {
  /** The part of an observation that shows what is wanted, if it does. */
  shownBy(observation: Observation): Path | undefined;
  /** False for a trace that is not worth running. */
  couldShow?(path: Path): boolean;
  /** Also tries other parameters, and one input in place of several. */
  readonly isThorough: boolean;
}

/** The shortest and plainest trace that can be found from this one, among those that show the same. */
export async function shorten(
  experiments: Experiments,
  start: Observation,
  goal: Goal,
): Promise<Observation> {
  const lengthOf = (observation: Observation): number =>
    goal.shownBy(observation)?.length ?? Number.POSITIVE_INFINITY;
  const firstOf = (paths: readonly Path[], most: number): Promise<Observation | undefined> => {
    const worthy = paths.filter((path) => path.length <= most && (goal.couldShow?.(path) ?? true));
    return experiments.first(
      worthy.sort((a, b) => a.length - b.length),
      (other) => lengthOf(other) <= most,
    );
  };
  const shorter = async (path: Path): Promise<Observation | undefined> => {
    for (const paths of path.length > 2 ? candidates(experiments, path, goal.isThorough) : []) {
      const found = await firstOf(paths, path.length - 1);
      if (found || experiments.isSpent) return found;
    }
    return undefined;
  };
  let best = start;
  const seen = new Set<Observation>();
  for (
    let path = goal.shownBy(best);
    path && !seen.has(best) && !experiments.isSpent;
    path = goal.shownBy(best)
  ) {
    seen.add(best);
    best = (await shorter(path)) ?? best;
  }
  for (let round = Object.keys(best.path.parameters).length; round >= 0; round--) {
    const path = goal.shownBy(best);
    const found = path && (await firstOf(plainer(experiments, path), path.length));
    if (!found || seen.has(found)) break;
    seen.add(found);
    best = found;
  }
  return best;
}
