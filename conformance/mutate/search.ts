import { sent } from "../../machines/table/leeway.js";
import { Random } from "../base/random.js";
import { RawWalker } from "../generate/families/raw.js";
import { edgesFrom, nodesOf } from "../generate/graph.js";
import { Novelty } from "../generate/novelty.js";
import { type Pair, separate } from "../generate/separate.js";
import { sampleWalks } from "../generate/walks.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Mutant } from "./mutants.js";
import { Race } from "./race.js";
import type { Specimen } from "./specimen.js";

const ROUNDS = 20;
/** Each round has walks over raw field values: some from `reset`, and one of a few steps from each cell that a mutant changes. */
const FROM_RESET = { walks: 15, length: 160 };
const FROM_CELL = 16;
/** The search gives up on a mutant that has taken this many raw steps, as one in a busy cell soon has. */
const MOST_EFFORT = 6000;

/** Looks for traces that tell mutants from their table. It is bounded, so to find none proves nothing. */
export class Search {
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

  /** A trace for each of these mutants that can be told from the table. The raw inputs are none that a level sends. */
  witnesses(mutants: readonly Mutant[], seed: number, withClasses = true): Map<Mutant, Path> {
    const race = new Race(this.model, mutants);
    for (const specimen of withClasses ? [...race.alive] : []) {
      const witness = this.inProduct(specimen);
      if (witness) race.run(witness);
    }
    const random = new Random(~seed);
    const walker = new RawWalker(this.model);
    for (const specimen of race.alive) specimen.effort = 0;
    const plans = sampleWalks(this.model, random.seed(), ROUNDS * FROM_RESET.walks, FROM_RESET.length);
    const starts = this.edges.map((edges) => edges.filter(({ length }) => length <= FROM_RESET.length));
    for (let round = 0; round < ROUNDS; round++) {
      for (const plan of plans.splice(0, FROM_RESET.walks)) race.run(walker.walk(plan));
      for (const [cell, edges] of starts.entries()) {
        if (edges.length === 0 || !race.isOpenIn(cell)) continue;
        race.run(
          walker.from(
            random.of(edges),
            Array.from({ length: FROM_CELL }, () => random.seed()),
          ),
        );
      }
      for (const specimen of race.alive) if (specimen.effort > MOST_EFFORT) race.remove(specimen);
    }
    return race.killers;
  }

  /** Searches the product of the table and a mutant, over the input classes. */
  private inProduct(specimen: Specimen): Path | undefined {
    const { model } = this;
    const seeds: Pair[] = [];
    for (const path of new Set(specimen.mutant.places.flatMap(({ index }) => this.edges[index] ?? []))) {
      const rival = specimen.step(path.parent?.step, path);
      const likeness = rival && specimen.judge(path, sent(rival.outputs));
      if (!rival || likeness === "differs") {
        // The mutant may have parted from this trace before its last step.
        if (specimen.failure(path.steps())) return path;
      } else if (likeness === "same") seeds.push({ path, rival });
    }
    const search = {
      rival: specimen.machine,
      moves: model.searchMoves(),
      strength: 1,
      mostPairs: Number.POSITIVE_INFINITY,
      compare: specimen.judge.bind(specimen),
    };
    for (const { path } of separate(model, seeds, search)) if (specimen.failure(path.steps())) return path;
    return undefined;
  }
}
