import type { Model } from "../../model/model.js";
import type { Move, Path } from "../../model/path.js";
import type { Scope } from "../../suites/contract/generation.js";
import { nodesOf } from "../graph.js";

/** The tag of classes that exist only to be survived. */
const UNJUDGED = "unjudged";

/** The same input again, and then as much of the machine's work as can come in any state. */
export function afterUnjudged(model: Model, edge: Path): Path {
  const { recover, work } = model.families;
  return model.run(model.replay(edge, [edge.move as Move]), [...work, ...recover, ...work]);
}

/** Each usual input in each column where the standard leaves its result open. */
export function* survivalTests(model: Model): Generator<Path> {
  const first = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  const moves = model
    .movesTagged(`${first.moves}+${UNJUDGED}`)
    .map((move) => ({ ...move, forSurvival: true }));
  const seen = new Set<string>();
  for (const node of nodesOf(model, { ...first, strength: 1 })) {
    for (const move of moves) {
      const edge = model.extend(node, move);
      const key = `${node.step.state} ${move.inputClass.label} ${edge?.survival}`;
      if (!edge?.survival || seen.has(key)) continue;
      seen.add(key);
      yield afterUnjudged(model, edge);
    }
  }
}
