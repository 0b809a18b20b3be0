import { actionsOf, routeOf } from "../../model/cells.js";
import type { Model } from "../../model/model.js";
import { ObservedStep } from "../../model/observed.js";
import type { Move, Path } from "../../model/path.js";
import type { Scope } from "../../suites/contract/generation.js";
import { edgesFrom, isUnchanged, nodesOf } from "../graph.js";

const TRIAL_ROUNDS = 2;
const LONGEST_ROUND = 6;

/** A way from the working state through one edge, with the things in it that could leak. */
interface Cycle {
  readonly home: Path;
  readonly edge: Path;
  readonly marks: readonly string[];
}

const movesOf = ({ home, edge }: Cycle): Move[] => edge.moves().slice(home.length - 1);
const isLoop = ({ parent, step }: Path): boolean => parent !== undefined && isUnchanged(parent.step, step);

/** The variables from which a step takes something away. */
function releasedIn({ parent, step }: Path): string[] {
  const sizeOf = (value: unknown): number =>
    Array.isArray(value) ? value.length : Number(value !== undefined);
  const before = { ...parent?.step.vars, timers: parent?.step.timers };
  const after: Record<string, unknown> = { ...step.vars, timers: step.timers };
  return Object.entries(before).flatMap(([name, value]) => (sizeOf(after[name]) < sizeOf(value) ? name : []));
}

/** Cells with the same actions are mostly the same code. Each check that discards an input is code of its own. */
function marksOf(model: Model, path: Path): string[] {
  if (isLoop(path)) {
    const { from, input, raw } = new ObservedStep(model, path);
    const failed = (model.suite.vocabulary?.checks ?? []).filter((check) => check.of(from, input, raw));
    return [...path.step.cells.map(({ event }) => event), ...failed.map(({ name }) => name)];
  }
  const released = releasedIn(path);
  const lists = path.step.cells.map((place) => `${actionsOf(place).map(({ name }) => name)}`);
  const way = path.parent?.step.state === path.step.state ? "" : ` on the way to ${path.step.state}`;
  const releases = released.map((name) => `${name} is released${way}`);
  return [
    ...lists,
    ...(released.length > 0 ? lists.map((list) => `${list} with a release`) : []),
    ...releases,
  ];
}

function cyclesOf(model: Model): Cycle[] {
  const { parameters, recover, arrivals } = model.families;
  const { moves } = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  const cycles = new Map<string, Cycle>();
  for (const wish of parameters) {
    const nodes = nodesOf(model, { name: "", parameters: [wish], prologue: recover, moves, strength: 1 });
    const home = nodes[0] as Path;
    const errors = edgesFrom(model, home, "sweep").filter((edge) => arrivals.includes(edge.input.type));
    const edges = nodes.flatMap((node) => edgesFrom(model, node, moves));
    for (const edge of [...edges, ...errors.filter(isLoop)]) {
      if (isLoop(edge) && edge.parent !== home) continue;
      const own = marksOf(model, edge);
      const known = cycles.get(own.join());
      if (known && known.edge.length - known.home.length <= edge.length - home.length) continue;
      cycles.set(own.join(), { home, edge, marks: own });
    }
  }
  return [...cycles.values()];
}

/** The cycle so many times over, if its second round passes the same cells as its first. */
function repeated(model: Model, cycle: Cycle, rounds: number): Path | undefined {
  const { home, edge } = cycle;
  const moves = movesOf(cycle);
  const routeFrom = (start: Path, end: Path): string =>
    end
      .steps()
      .slice(start.length)
      .map(({ step }) => routeOf(step))
      .join(" ");
  const isStill =
    isLoop(edge) && !edge.step.forked && edge.step.now === home.step.now && !("id" in edge.input);
  let path = home;
  for (let round = 0; round < rounds; round++) {
    const next = isStill && round > 0 ? path.repeated() : model.replay(path, moves);
    if (round === 1 && (next === path || routeFrom(path, next) !== routeFrom(home, edge))) return undefined;
    path = isStill ? next : model.run(next, model.families.recover);
  }
  return path;
}

/** What has run out may show only in the state that the edge leaves, so each identifier gets one more round. */
function checked(model: Model, worn: Path, cycle: Cycle): Path {
  const { recover, work } = model.families;
  let path = model.run(worn, [...work, ...recover]);
  for (const identifier of model.suite.generation.identifiers)
    path = model.run(model.replay(path, movesOf(cycle)), [...identifier, ...recover]);
  return path;
}

/** Short cycles that between them hold every action, release and check, each many times over, and then a check that all still works. */
export function* enduranceTests(model: Model, rounds: number): Generator<Path> {
  const cycles = cyclesOf(model).flatMap((cycle) => {
    const trial = repeated(model, cycle, TRIAL_ROUNDS);
    if (!trial) return [];
    const steps = trial.steps().slice(cycle.home.length);
    const own = [...cycle.marks, ...steps.flatMap((step) => marksOf(model, step))];
    // A restart may clear what each round has left behind.
    const restarts = steps.some(({ step }) => step.state === model.suite.table.initial);
    const marks = new Set(restarts ? own : [...own, ...own.map((mark) => `${mark}, without a restart`)]);
    return steps.length > TRIAL_ROUNDS * LONGEST_ROUND ? [] : { cycle, marks, length: steps.length };
  });
  const worthOf = ({ marks, length }: (typeof cycles)[number]): number => marks.size / length;
  for (;;) {
    const [best] = cycles.toSorted((a, b) => worthOf(b) - worthOf(a));
    if (!best || best.marks.size === 0) return;
    const covered = [...best.marks];
    for (const { marks } of cycles) for (const mark of covered) marks.delete(mark);
    yield checked(model, repeated(model, best.cycle, rounds) as Path, best.cycle);
  }
}
