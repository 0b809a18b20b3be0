import { type AnyStateMachine, createActor } from "xstate";
import { type Snapshot, Step } from "../../../machines/table/step.js";
import type { Message } from "../../../machines/table/table.js";
import { snapshotOf } from "../../../machines/table/xstate.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";

export interface Moment {
  /** Names the cells passed. */
  readonly path: Path;
  readonly snapshot: Snapshot;
  readonly outputs: readonly Message[];
}

/** Sends a trace to an actor of the XState machine, and keeps what it became and emitted in each step. */
export function simulate(
  { machine: { table, options } }: Model,
  logic: AnyStateMachine,
  trace: Path,
): Moment[] {
  const emitted: Message[] = [];
  const begin = (
    setup: Parameters<typeof createActor>[1],
  ): ReturnType<typeof createActor<AnyStateMachine>> => {
    const started = createActor(logic, setup);
    started.on("*", (output) => emitted.push(output));
    return started.start();
  };
  let actor = begin({ input: { ...trace.parameters, ...options } });
  return trace.steps().map((path) => {
    if (path.parent && table.focus) {
      // An actor is one instance, so each input goes to an actor in the state of the instance that it is for.
      const step = new Step(snapshotOf(actor.getSnapshot()), path.input, options);
      table.focus(step);
      actor = begin({
        snapshot: logic.resolveState({
          value: step.state,
          context: { ...actor.getSnapshot().context, vars: step.vars },
        }),
      });
    }
    if (path.parent) actor.send(path.input);
    if (table.poll) actor.send(table.poll);
    return { path, snapshot: snapshotOf(actor.getSnapshot()), outputs: emitted.splice(0) };
  });
}
