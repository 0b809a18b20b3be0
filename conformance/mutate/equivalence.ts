import { sent } from "../../machines/table/leeway.js";
import { edgesFrom, nodesOf } from "../generate/graph.js";
import { Novelty } from "../generate/novelty.js";
import { type Pair, separate } from "../generate/separate.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Specimen } from "./specimen.js";

/** Searches the product of the specification and a mutant for a difference. */
export class Equivalence {
  private readonly model: Model;
  /** The edges of the standard level's graphs, untested ones included, by the index of each cell that they pass. */
  private readonly edges: Path[][];

  constructor(model: Model) {
    this.model = model;
    this.edges = model.machine.layout.places.map(() => []);
    const scopes = model.suite.generation.scopes("standard", model.profile);
    for (const scope of scopes) {
      const swept = new Novelty(1);
      for (const node of nodesOf(model, scope)) {
        for (const edge of [
          node,
          ...edgesFrom(model, node, `${scope.moves}+${scope.tests ?? scope.moves}`),
        ]) {
          // A swept input is tried once in each state; the graph's own moves, everywhere.
          const isMove =
            edge === node || edge.move?.inputClass.tags.some((tag) => scope.moves.split("+").includes(tag));
          if (!isMove && !swept.admits(`${node.step.state} ${edge.move?.inputClass.label}`, [])) continue;
          for (const { index } of new Set(edge.step.cells)) this.edges[index]?.push(edge);
        }
      }
    }
  }

  /** A trace that tells the mutant from the specification, if the search finds one. */
  witness(specimen: Specimen): Path | undefined {
    const { model } = this;
    const seeds: Pair[] = [];
    for (const path of new Set(specimen.mutant.places.flatMap(({ index }) => this.edges[index] ?? []))) {
      const rival = specimen.step(path.parent?.step, path);
      const likeness = rival && specimen.judge(path, sent(rival.outputs));
      if (!rival || likeness === "differs") {
        // The mutant may have parted from this trace before its last step.
        if (specimen.fails(path.steps(), 0)) return path;
      } else if (likeness === "same") seeds.push({ path, rival });
    }
    const search = {
      rival: specimen.machine,
      moves: model.searchMoves(),
      strength: 1,
      mostPairs: Number.POSITIVE_INFINITY,
      compare: specimen.judge.bind(specimen),
    };
    for (const { path } of separate(model, seeds, search)) if (specimen.fails(path.steps(), 0)) return path;
    return undefined;
  }
}
