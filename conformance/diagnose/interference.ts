import { literal, type Path } from "../model/path.js";
import { Occasion } from "./course.js";
import { Fault } from "./fault.js";
import type { Setting } from "./investigation.js";
import type { Observation } from "./observation.js";
import { termAt } from "./trigger.js";

/** The fault, if a trace passes without the steps of other instances. */
export async function interferenceIn(
  { experiments, facts }: Setting,
  failure: Observation,
): Promise<Fault | undefined> {
  const { path } = failure;
  const { model } = experiments;
  const fact = facts.interference;
  const last = new Occasion(undefined, path, path.step, undefined);
  if (!fact?.of(last)) return undefined;
  const root = path.steps()[0] as Path;
  const isOwn = (step: Path): boolean =>
    !fact.of(
      new Occasion(undefined, model.follow(model.follow(root, step.input), path.input), path.step, undefined),
    );
  const inputs = path
    .steps()
    .slice(1)
    .filter(isOwn)
    .map(({ input }) => literal(input));
  const [alone] = await experiments.again([model.replay(root, inputs)]);
  return alone && !alone.isUnexplained
    ? new Fault(model, { kind: "interference", key: "interference" }, [termAt(fact, last)]).foundIn(
        failure,
        last,
      )
    : undefined;
}
