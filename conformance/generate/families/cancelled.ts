import type { Timer } from "../../../machines/table/step.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import type { Scope } from "../../suites/contract/generation.js";
import { PARTWAY } from "../../suites/waits.js";
import { edgesFrom } from "../graph.js";
import { kindOf, waited } from "./times.js";

/** The timers that the last step stopped before they were due. */
function cancelledIn({ parent, step }: Path): Timer[] {
  const isRunning = ({ name }: Timer): boolean => step.timers.some((timer) => timer.name === name);
  return (parent?.step.timers ?? []).filter((timer) => timer.due > step.now && !isRunning(timer));
}

/** The trace itself, and the same with one more timer started before its last step. */
function* withMoreTimers(model: Model, trace: Path): Generator<Path> {
  yield trace;
  const { parent, move } = trace;
  if (!parent || !move) return;
  const { moves } = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  // The last step may be an expiry, which the new timer must outlast.
  const later = trace.input.type === "wait" ? model.run(parent, [PARTWAY]) : parent;
  for (const edge of edgesFrom(model, later, moves))
    if (edge.step.timers.length > later.step.timers.length) yield model.replay(edge, [move]);
}

/** Each change of state that cancels timers, then the way back to work at once, and a wait until they would have expired. */
export function* cancelledTimerTests(model: Model, smoke: readonly Path[]): Generator<Path> {
  const { recover } = model.families;
  const seen = new Set<string>();
  const changes = smoke.filter(({ parent, step }) => parent && parent.step.state !== step.state);
  for (const path of changes.flatMap((trace) => [...withMoreTimers(model, trace)])) {
    const cancelled = cancelledIn(path);
    const key = `${path.step.cells.at(-1)?.id} ${[...new Set(cancelled.map(kindOf))].sort()}`;
    if (cancelled.length === 0 || seen.has(key)) continue;
    seen.add(key);
    const back = model.run(path, recover);
    yield waited(model, back, Math.max(...cancelled.map(({ due }) => due)) - back.step.now);
  }
}
