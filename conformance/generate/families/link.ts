import type { Model } from "../../model/model.js";
import type { Move, Path } from "../../model/path.js";
import type { LinkFormat } from "../../suites/contract/families.js";
import { isUnchanged } from "../graph.js";
import { ALTERATIONS, alteredClass, octetsIn } from "./alterations.js";
import { afterUnjudged } from "./survival.js";

/** Inputs that change nothing share a test, up to this many. */
const CHAINED = 16;

/** Each good input of the link format, as the last step of a trace. */
export function samplesOf(model: Model): Path[] {
  return (model.families.format?.samples ?? []).flatMap(({ parameters, script, label }) => {
    const node = model.run(model.root(parameters), script);
    const edge = model.run(node, [label]);
    return edge === node ? [] : edge;
  });
}

function alterationsOf(model: Model, format: LinkFormat, { move, input, parent }: Path): Move[] {
  const octets = octetsIn(format, input);
  if (!move || !parent || !octets) return [];
  return Object.entries(ALTERATIONS).flatMap(([how, alter]) => {
    const inputClass = alteredClass(model.families, move.inputClass, how);
    return alter(octets, format, parent.step).map((_, at) => ({
      inputClass,
      pick: at + 1,
      forSurvival: true,
    }));
  });
}

/** Each good input in every altered form, followed by the input itself and the machine's work. */
export function* linkTests(model: Model): Generator<Path> {
  const { format, recover, work } = model.families;
  for (const sample of format ? samplesOf(model) : []) {
    const node = sample.parent as Path;
    const finished = (path: Path): Path =>
      model.run(model.replay(path, [sample.move as Move]), [...recover, ...work]);
    let chain = node;
    for (const move of alterationsOf(model, format as LinkFormat, sample)) {
      const edge = model.extend(chain, move);
      if (!edge) continue;
      if (!edge.survival && isUnchanged(chain.step, edge.step)) chain = edge;
      else {
        const alone = chain === node ? edge : model.extend(node, move);
        if (alone) yield alone.survival ? afterUnjudged(model, alone) : finished(alone);
      }
      if (chain.length - node.length < CHAINED) continue;
      yield finished(chain);
      chain = node;
    }
    if (chain !== node) yield finished(chain);
  }
}
