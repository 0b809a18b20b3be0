import type { Scope } from "../suites/suite.js";
import { edgesFrom, isUnchanged } from "./graph.js";
import type { Model } from "./model.js";
import { Novelty } from "./novelty.js";
import type { Path } from "./path.js";

/** Steps that pass several cells are told apart by the first and the last. */
function cellsKey({ step: { cells } }: Path): number {
  return 4096 * (cells[0]?.index ?? -1) + (cells.at(-1)?.index ?? 0);
}

/** Tests the edges of a scope's nodes, each followed by inputs that identify the state reached. */
export class EdgeTests {
  private readonly novelty = new Novelty(1);
  private turn = 0;
  private readonly model: Model;
  private readonly scope: Scope;
  private readonly avoid: ReadonlySet<string>;

  constructor(model: Model, scope: Scope, avoid: ReadonlySet<string>) {
    this.model = model;
    this.scope = scope;
    this.avoid = avoid;
  }

  *from(node: Path): Generator<Path> {
    const { model, scope, avoid } = this;
    const features = (scope.features ?? model.suite.features)(node.step);
    const loops: Path[] = [];
    for (const edge of edgesFrom(model, node, scope.tests ?? scope.moves)) {
      if (avoid.size > 0 && edge.passes(avoid)) continue;
      const isNew = this.novelty.admits(cellsKey(edge), features);
      if (scope.lookAhead) {
        for (const next of edgesFrom(model, edge, scope.lookAhead)) yield* this.identify(next, false);
      } else if (scope.sparse && !isNew) continue;
      else if (!scope.unchained && isUnchanged(node.step, edge.step)) loops.push(edge);
      else yield* this.identify(edge, isNew);
    }
    if (loops.length > 0) yield* this.chain(node, loops);
  }

  /** Edges that lead back to their node share a test; the order turns, lest one hide another. */
  private *chain(node: Path, loops: readonly Path[]): Generator<Path> {
    const moves = loops.flatMap(({ move }) => move ?? []);
    for (const identifier of this.scope.identifiers ?? this.model.suite.identifiers) {
      const cut = (this.turn++ * 7) % moves.length;
      const chained = this.model.replay(node, [...moves.slice(cut), ...moves.slice(0, cut)]);
      yield this.model.run(chained, identifier, this.avoid);
    }
  }

  /** Every identifier when the cell meets a new feature value; otherwise one of them in turn. */
  private *identify(edge: Path, fully: boolean): Generator<Path> {
    const identifiers = this.scope.identifiers ?? this.model.suite.identifiers;
    const chosen = this.turn++ % identifiers.length;
    for (const [at, identifier] of identifiers.entries()) {
      if (fully || at === chosen) yield this.model.run(edge, identifier, this.avoid);
    }
  }
}
