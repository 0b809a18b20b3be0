import { type Aim, aimedSteps } from "../generate/edges.js";
import { nodesOf } from "../generate/graph.js";
import type { Test } from "../generate/plan.js";
import { routeOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Avoid, Path } from "../model/path.js";
import type { Scope } from "../suites/contract/generation.js";

const CANDIDATES = 12;

/** Plans a test again, round the steps at which known faults strike. */
export class Detours {
  private readonly model: Model;
  private readonly verdicts = new WeakMap<Path, boolean>();
  private readonly avoid: Avoid;
  private readonly graphs = new Map<Scope, readonly Path[]>();
  private readonly ways = new WeakMap<Path, readonly Path[]>();

  constructor(model: Model, avoid: Avoid) {
    this.model = model;
    this.avoid = (path) => {
      const verdict = this.verdicts.get(path) ?? avoid(path);
      this.verdicts.set(path, verdict);
      return verdict;
    };
  }

  /** The test without those steps, as far as it can do without them. Its aim may then be less than it was. */
  around(test: Test): Test {
    const { model, avoid } = this;
    const { aim, path } = test;
    if (!aim?.node)
      return { ...test, aim: undefined, path: model.replay(path.steps()[0] as Path, path.moves(), avoid) };
    const moves = aimedSteps(aim).flatMap(({ move }) => move ?? []);
    const node = this.nodeFor(aim, aim.node);
    const end = model.replay(node, moves, avoid);
    return { ...test, aim: { ...aim, node, end }, path: model.run(end, aim.identifier, avoid) };
  }

  /** The node most like this one that can be reached without a fault, and leads to the same first cell. */
  private nodeFor(aim: Aim, node: Path): Path {
    const [first] = aimedSteps(aim);
    if (!first?.move || !node.steps().some(this.avoid)) return node;
    const { move, step } = first;
    const ways = this.ways.get(node) ?? this.waysTo(aim.scope, node);
    this.ways.set(node, ways);
    const leadsThere = (way: Path): boolean => {
      const edge = this.model.extend(way, move);
      return edge !== undefined && routeOf(edge.step) === routeOf(step);
    };
    return ways.find(leadsThere) ?? node;
  }

  private waysTo(scope: Scope, node: Path): Path[] {
    const { model, avoid } = this;
    const graph = this.graphs.get(scope) ?? nodesOf(model, scope, avoid);
    this.graphs.set(scope, graph);
    const { features } = model.suite.generation;
    const wanted = features(node.step);
    const root = node.steps()[0] as Path;
    const distance = (way: Path): number => {
      const differing = features(way.step).filter((value, at) => value !== wanted[at]);
      return differing.length + Number(way.steps()[0]?.line !== root.line) / 2;
    };
    const ways = [model.replay(root, node.moves(), avoid), ...graph].filter(
      ({ step }) => step.state === node.step.state,
    );
    const ranked = ways
      .map((way) => ({ way, distance: distance(way) }))
      .sort((a, b) => a.distance - b.distance);
    return ranked.slice(0, CANDIDATES).map(({ way }) => way);
  }
}
