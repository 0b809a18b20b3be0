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
  private readonly isThorough: boolean;
  /** How often each cell, and the loops of each column, have been tested. */
  private readonly visits = new Map<number | string, number>();

  /** Thorough tests use every identifier whenever a cell meets a new value of a feature, and others only when it is first met. */
  constructor(model: Model, scope: Scope, isThorough: boolean) {
    this.isThorough = isThorough;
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

  /** Gives the number of earlier visits. */
  private visit(key: number | string): number {
    const count = this.visits.get(key) ?? 0;
    this.visits.set(key, count + 1);
    return count;
  }

  /** Edges that lead back to their node share a test; the order turns, lest one hide another. */
  private *chain(node: Path, loops: readonly Path[]): Generator<Aimed> {
    const moves = loops.flatMap(({ move }) => move ?? []);
    const all = this.scope.identifiers ?? this.model.suite.generation.identifiers;
    const visit = this.visit(node.step.state);
    for (const identifier of this.isThorough || visit === 0 ? all : [all[visit % all.length] ?? []]) {
      const cut = (this.turn++ * 7) % moves.length;
      const chained = this.model.replay(node, [...moves.slice(cut), ...moves.slice(0, cut)]);
      yield {
        path: this.model.run(chained, identifier),
        aim: { scope: this.scope, node, end: chained, identifier },
      };
    }
  }

  /** Every identifier, or else the one whose turn it is in this cell. */
  private *identify(node: Path, edge: Path, isNew: boolean): Generator<Aimed> {
    const identifiers = this.scope.identifiers ?? this.model.suite.generation.identifiers;
    const first = this.visit(cellsKey(edge));
    const fully = isNew && (this.isThorough || first === 0);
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
