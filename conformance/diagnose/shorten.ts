import type { Wait } from "../../machines/table/table.js";
import { edgesFrom } from "../generate/graph.js";
import { literal, type Move, type Path } from "../model/path.js";
import type { Parameters } from "../profile/parameters.js";
import type { Failure } from "../run/judge.js";
import { isBreakdown, type Lab } from "./lab.js";

/** Traces up to this length are searched around thoroughly. */
const SHORT = 14;
const CUTS_OF_A_SIZE = 8;

const lastCells = (path: Path): string => path.step.cells.map(({ id }) => id).join();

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
function otherRoots(lab: Lab, path: Path): Path[] {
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
  const roots = new Map(wishes.map((wish) => lab.model.root(wish)).map((root) => [root.line, root]));
  roots.delete(path.steps()[0]?.line ?? "");
  return [...roots.values()];
}

/** Kinds of candidates, the cheap and likely first. Each is made only if those before it fail. */
function* candidates(lab: Lab, path: Path): Generator<Path[]> {
  const { model } = lab;
  const steps = path.steps();
  const root = steps[0] as Path;
  const [moves = [], inputs = []] = spellings(path);
  const endsAlike = (candidate: Path): boolean => lastCells(candidate) === lastCells(path);
  const lastFew = steps.slice(-7, -1);
  yield lastFew.flatMap(({ step, length }) =>
    lab.nodes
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
  for (const spelling of [moves, inputs]) yield [...cuts(spelling)].map((rest) => model.replay(root, rest));
  yield steps.slice(2).flatMap(({ input, step, parent, length }) => {
    if (input.type !== "wait" || parent?.input.type !== "wait" || !parent.parent) return [];
    const both: Wait = { type: "wait", ms: step.now - parent.parent.step.now };
    return model.replay(parent.parent, [literal(both), ...inputs.slice(length - 1)]);
  });
  const others = otherRoots(lab, path);
  const fewer = moves.length > SHORT ? [moves] : [moves, ...cuts(moves)];
  yield others.flatMap((other) => fewer.map((rest) => model.replay(other, rest))).filter(endsAlike);
  if (moves.length > SHORT) return;
  // One input may do the work of two, as Set V(R) does that of many frames.
  yield steps.slice(0, -2).flatMap((before, at) =>
    model.moves.flatMap((move) => {
      const edge = model.extend(before, move);
      return edge ? [2, 3].map((count) => model.replay(edge, moves.slice(at + count))).filter(endsAlike) : [];
    }),
  );
  yield steps
    .slice(-4, -2)
    .flatMap((before) => lab.moves.flatMap((move) => model.extend(before, move) ?? []));
  const tail = moves.slice(-1);
  yield lab.nodes
    .filter((node) => node.length + 2 < path.length)
    .slice(0, 80)
    .flatMap((node) => edgesFrom(model, node, "core").map((edge) => model.replay(edge, tail)))
    .filter(endsAlike);
}

/** The shortest failing trace that can be found from this one, among those that are wanted. */
export async function shorten(
  lab: Lab,
  start: Failure,
  wanted: (failure: Failure) => boolean,
): Promise<Failure> {
  const tried = new Set<string>();
  const isNew = (path: Path): boolean => {
    const text = path.steps().reduce((all, { line }) => all + line, "");
    return !tried.has(text) && Boolean(tried.add(text));
  };
  let best = start;
  for (let before: Failure | undefined; best !== before && best.path.length > 2 && !lab.exhausted; ) {
    before = best;
    for (const paths of candidates(lab, best.path)) {
      const { length } = best.path;
      if (lab.exhausted) break;
      lab.charge(paths);
      const shorter = paths
        .filter((path) => path.length < length && isNew(path))
        .sort((a, b) => a.length - b.length);
      const found = await lab.first(
        shorter,
        ({ failure }) => failure !== undefined && wanted(failure),
        isBreakdown(start),
      );
      if (!found?.failure) continue;
      best = found.failure;
      break;
    }
  }
  return best;
}
