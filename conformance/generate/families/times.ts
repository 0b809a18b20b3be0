import type { Timer } from "../../../machines/table/step.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import { LARGEST } from "../../profile/parameters.js";
import { DEADLINE, EXACTLY, NEARLY, PARTWAY } from "../../suites/waits.js";
import { EDGES_OF_TYPES } from "./widths.js";

const WRAPS_IN_MICROSECONDS = [31, 32].map((bits) => Math.ceil(2 ** bits / 1000));
/** The moments, in milliseconds, at which a clock of so many bits wraps. */
const WRAPS = [2 ** 15, 2 ** 16, ...WRAPS_IN_MICROSECONDS, 2 ** 31, 2 ** 32];
const LENGTHS = [...EDGES_OF_TYPES, ...WRAPS_IN_MICROSECONDS.flatMap((ms) => [ms - 1, ms])];
/** A timer that fires early or late at a wrap shows in one of these, and so does the next timer that it starts. */
const THROUGH_EXPIRY = [PARTWAY, NEARLY, DEADLINE, NEARLY, DEADLINE];

/** The timers of all Data Packets are of one kind. */
export const kindOf = ({ name }: Timer): string => name.replace(/\d+$/, "");

function firstDue({ step }: Path): Timer | undefined {
  return step.timers.toSorted((a, b) => a.due - b.due)[0];
}

/** For each kind of timer in each column, the shortest trace after which it is the next to expire. */
export function waysToTimers(traces: readonly Path[]): Path[] {
  const ways = new Map<string, Path>();
  for (const path of traces.flatMap((trace) => trace.steps()).sort((a, b) => a.length - b.length)) {
    const timer = firstDue(path);
    const key = `${path.step.state} ${timer && kindOf(timer)}`;
    if (timer && !ways.has(key)) ways.set(key, path);
  }
  return [...ways.values()];
}

export function waited(model: Model, from: Path, ms: number): Path {
  let path = from;
  for (let left = ms; left > 0; left -= LARGEST)
    path = model.run(path, [{ label: EXACTLY, pick: Math.min(left, LARGEST) }]);
  return path;
}

/** The same trace, begun so late that its timer is halfway through at this moment. */
function across(model: Model, way: Path, moment: number): Path | undefined {
  const halfway = Math.floor((way.step.now + (firstDue(way)?.due ?? 0)) / 2);
  const start = halfway < moment ? waited(model, way.steps()[0] as Path, moment - halfway) : undefined;
  return start && model.replay(start, way.moves());
}

/** The same trace with another value of a parameter, if that is the length of its timer. */
function lasting(model: Model, way: Path, name: string, ms: number): Path | undefined {
  const own = firstDue(way);
  const start = way.steps().find(({ step }) => own && step.timers.includes(own));
  if (!own || !start || own.due - start.step.now !== way.parameters[name]) return undefined;
  const root = model.root({ ...way.parameters, [name]: ms });
  const path = root.parameters[name] === ms ? model.replay(root, way.moves()) : undefined;
  return path && firstDue(path)?.name === own.name ? path : undefined;
}

/** Each timer with lengths at the edges of types, and running across each moment at which a clock may wrap. */
export function* timeTests(model: Model, smoke: readonly Path[]): Generator<Path> {
  const { parameters } = model.suite.claims;
  const timers = Object.keys(parameters).filter((name) => parameters[name]?.timer);
  for (const way of waysToTimers(smoke)) {
    const starts = [
      ...WRAPS.map((moment) => across(model, way, moment)),
      ...timers.flatMap((name) => LENGTHS.map((ms) => lasting(model, way, name, ms))),
    ];
    for (const start of starts) if (start) yield model.run(start, THROUGH_EXPIRY);
  }
}
