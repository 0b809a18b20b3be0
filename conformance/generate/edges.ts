import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Scope, Script } from "../suites/contract/generation.js";
import { edgesFrom, isUnchanged } from "./graph.js";
import { Novelty } from "./novelty.js";

/** What the plan wants of a test: the steps after `node` up to `end`, and a script that identifies the state then. */
export interface Aim {
  readonly scope: Scope;
  readonly node: Path | undefined;
  readonly end: Path;
  readonly identifier: Script;
}

export function aimedSteps({ node, end }: Aim): Path[] {
  return end.steps().slice(node?.length ?? 0);
}

export interface Aimed {
  readonly path: Path;
  /** The step that the test is for, if it is for one. */
  readonly focus?: Path;
  readonly aim?: Aim;
}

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

  constructor(model: Model, scope: Scope) {
    this.model = model;
    this.scope = scope;
  }

  *from(node: Path): Generator<Aimed> {
    const { model, scope } = this;
    const features = (scope.features ?? model.suite.generation.features)(node.step);
    const loops: Path[] = [];
    for (const edge of edgesFrom(model, node, scope.tests ?? scope.moves)) {
      const isNew = this.novelty.admits(cellsKey(edge), features);
      if (scope.lookAhead) {
        for (const next of edgesFrom(model, edge, scope.lookAhead)) yield* this.identify(node, next, false);
      } else if (scope.sparse && !isNew) continue;
      else if (!scope.unchained && isUnchanged(node.step, edge.step)) loops.push(edge);
      else yield* this.identify(node, edge, isNew);
    }
    if (loops.length > 0) yield* this.chain(node, loops);
  }

  /** Edges that lead back to their node share a test; the order turns, lest one hide another. */
  private *chain(node: Path, loops: readonly Path[]): Generator<Aimed> {
    const moves = loops.flatMap(({ move }) => move ?? []);
    for (const [at, identifier] of (
      this.scope.identifiers ?? this.model.suite.generation.identifiers
    ).entries()) {
      if (at > 0 && this.model.run(node, identifier) === node) continue;
      const cut = (this.turn++ * 7) % moves.length;
      const chained = this.model.replay(node, [...moves.slice(cut), ...moves.slice(0, cut)]);
      yield {
        path: this.model.run(chained, identifier),
        aim: { scope: this.scope, node, end: chained, identifier },
      };
    }
  }

  /** Every identifier when the cell meets a new feature value; otherwise one of them in turn. */
  private *identify(node: Path, edge: Path, fully: boolean): Generator<Aimed> {
    const identifiers = this.scope.identifiers ?? this.model.suite.generation.identifiers;
    const first = this.turn++;
    let count = 0;
    for (let at = 0; at < identifiers.length && (fully || count === 0); at++) {
      const identifier = identifiers[(first + at) % identifiers.length] ?? [];
      const path = this.model.run(edge, identifier);
      if (path === edge) continue;
      count += 1;
      yield { path, focus: edge, aim: { scope: this.scope, node, end: edge, identifier } };
    }
    if (count === 0)
      yield { path: edge, focus: edge, aim: { scope: this.scope, node, end: edge, identifier: [] } };
  }
}
