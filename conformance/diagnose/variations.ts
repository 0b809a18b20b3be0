import type { Wait } from "../../machines/table/table.js";
import { routeOf } from "../model/cells.js";
import { literal, type Path } from "../model/path.js";
import { isRange, type Scalar } from "../profile/parameters.js";
import type { Experiments } from "./experiments.js";
import { BULKY, type Observation } from "./observation.js";
import type { Patch } from "./patch.js";
import { timingPatches } from "./patches/timers.js";
import { spread } from "./records.js";

const SUSPECTS = 8;
const OTHER_WAYS = 6;
/** Larger values of a parameter can make a trace slow. */
const LARGEST = 1024;
const MOST_HALVINGS = 24;

const endsAs = (path: Path) => (other: Path) => routeOf(other.step) === routeOf(path.step);

/** The trace with each other input in place of one step, the usual ones first. */
export function otherInputs(
  { model, moves, lightMoves }: Experiments,
  path: Path,
  at: Path,
  most: number,
): Path[] {
  const { parent } = at;
  if (!parent) return [];
  const rest = path.moves().slice(at.length - 1);
  const all = at.line.length < BULKY ? lightMoves : model.moves;
  const edges = [...new Set([...moves, ...all])].flatMap((move) => model.extend(parent, move) ?? []);
  const alike = edges.filter(endsAs(at));
  const others = edges.filter((edge) => !alike.includes(edge));
  const count = Math.ceil(most / path.length / 2);
  return [...spread(alike, count), ...spread(others, count)].map((edge) => model.replay(edge, rest));
}

/** The trace from one step on, after other beginnings that lead to the same column. */
function otherWays({ model, nodes }: Experiments, path: Path, at: Path): Path[] {
  const rest = path.moves().slice(at.length - 2);
  const starts = nodes.filter(({ step }) => step.state === at.parent?.step.state);
  const ways = spread(starts, 8 * OTHER_WAYS).map((node) => model.replay(node, rest));
  return spread(ways.filter(endsAs(path)), OTHER_WAYS);
}

/** The last input in each other column. */
function otherColumns({ model, nodes }: Experiments, { move }: Path): Path[] {
  return Object.keys(model.suite.table.states).flatMap((state) => {
    const starts = spread(
      nodes.filter(({ step }) => step.state === state),
      3,
    );
    return starts.flatMap((node) => (move && model.extend(node, move)) ?? []);
  });
}

/** The trace without one step, or with a usual input in its place. */
function withoutStep({ model, moves }: Experiments, path: Path, { parent, length }: Path): Path[] {
  const rest = path.moves().slice(length - 1);
  const beginnings = parent ? [parent, ...moves.flatMap((move) => model.extend(parent, move) ?? [])] : [];
  return spread(beginnings.map((start) => model.replay(start, rest)).filter(endsAs(path)), OTHER_WAYS);
}

/** Traces that show what state a step has left. */
function identifying({ model, moves }: Experiments, at: Path): Path[] {
  const { identifiers, inspection } = model.suite.generation;
  const scripts = inspection ? [inspection, ...identifiers] : identifiers;
  const next = inspection ? [] : moves.flatMap((move) => model.extend(at, move) ?? []);
  return [...scripts.map((script) => model.run(at, script)), ...next];
}

/** Experiments that tell at which step of a failing trace the fault lies, the most telling first. */
export function surroundings(experiments: Experiments, path: Path): Path[] {
  const suspects = path.steps().slice(1).slice(-SUSPECTS).reverse();
  return [
    ...suspects.slice(1).flatMap((at) => withoutStep(experiments, path, at)),
    ...suspects.flatMap((at) => otherWays(experiments, path, at)),
    ...otherColumns(experiments, path),
    ...suspects.flatMap((at) => identifying(experiments, at)),
  ];
}

/** The least number above `low` for which `isHigh` holds, given that it does for `high`. */
async function bisect(
  low: number,
  high: number,
  isHigh: (value: number) => Promise<boolean | undefined>,
): Promise<number> {
  let [below, above] = [low, high];
  for (let round = 0; Math.abs(above - below) > 1 && round < MOST_HALVINGS; round++) {
    const middle = Math.floor((below + above) / 2);
    const result = await isHigh(middle);
    if (result === undefined) break;
    if (result) above = middle;
    else below = middle;
  }
  return above;
}

export interface Variations {
  readonly observations: readonly Observation[];
  /** The parameters for some other value of which the trace passes. */
  readonly telling: readonly string[];
}

/** Runs a trace with each parameter at its extremes, and finds the bound of one that matters. */
export async function varyParameters(experiments: Experiments, path: Path): Promise<Variations> {
  const telling = new Set<string>();
  const { model } = experiments;
  const observations: Observation[] = [];
  for (const [name, value] of Object.entries(path.parameters)) {
    const passesWith = async (other: Scalar): Promise<boolean | undefined> => {
      const varied = model.replay(model.root({ ...path.parameters, [name]: other }), path.moves());
      if (varied.length !== path.length || !endsAs(path)(varied)) return undefined;
      const [observation] = await experiments.run([varied]);
      if (observation) observations.push(observation);
      return observation && !observation.isUnexplained;
    };
    const { legal, usual, timer } = model.suite.claims.parameters[name] ?? { legal: [] };
    const allowed = model.profile.parameters[name] ?? legal;
    if (timer) continue;
    const extremes = isRange(allowed)
      ? [allowed.min, allowed.max <= LARGEST ? allowed.max : Math.min(allowed.max, usual ?? allowed.max)]
      : allowed.slice(0, 4);
    for (const extreme of extremes.filter((other) => other !== value)) {
      if (!(await passesWith(extreme))) continue;
      telling.add(name);
      if (isRange(allowed)) await bisect(Number(value), Number(extreme), passesWith);
    }
  }
  return { observations, telling: [...telling] };
}

/** Finds out when the first timer really expires in a wait that went wrong. */
export async function measureTimer(experiments: Experiments, { parent, input }: Path): Promise<Patch[]> {
  const { model } = experiments;
  const [timer] = parent?.step.timers.toSorted((a, b) => a.due - b.due) ?? [];
  if (!parent || !timer || input.type !== "wait" || model.profile.timerToleranceMs > 0) return [];
  const hasExpiredAfter = async (ms: number): Promise<boolean | undefined> => {
    const wait: Wait = { type: "wait", ms };
    const [observation] = await experiments.run([model.follow(parent, wait, literal(wait))]);
    const reply = observation?.replies[parent.length];
    return reply === undefined ? undefined : /"type"/.test(reply);
  };
  const start = parent.steps().find(({ step }) => step.timers.includes(timer)) ?? parent;
  const length = timer.due - start.step.now;
  const remaining = timer.due - parent.step.now;
  const latest = remaining + 4 * length;
  if (!(await hasExpiredAfter(latest))) return [];
  const error = (await bisect(0, latest, hasExpiredAfter)) - remaining;
  return error === 0 ? [] : timingPatches(length, length + error);
}
