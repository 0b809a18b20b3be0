import type { Message } from "../../machines/table/table.js";
import { nodesOf } from "../generate/graph.js";
import type { Model } from "../model/model.js";
import type { Move, Path } from "../model/path.js";
import { Comparison, isVerbatim } from "../run/compare.js";
import { type Failure, type Judgement, judge } from "../run/judge.js";
import type { Session } from "../run/session.js";

export function isBreakdown({ symptom }: Failure): boolean {
  return "log" in symptom;
}

/** Whether the planned result of a step allows these outputs. */
export function allows(model: Model, path: Path, outputs: readonly Message[]): boolean {
  const expected = path.step.outputs;
  return (
    isVerbatim(model.suite, expected, outputs) ||
    new Comparison(model, path.parameters, expected, outputs).matches
  );
}

const FIRST_BATCH = 200;

/** Runs experiments on the implementation, within a number of steps. */
export class Lab {
  readonly model: Model;
  /** Cells that the implementation does not survive. */
  readonly deadly = new Set<string>();
  deadline = Number.POSITIVE_INFINITY;
  private readonly session: Session;
  private allowance = 0;
  private known: Path[] | undefined;

  constructor(model: Model, session: Session) {
    this.model = model;
    this.session = session;
  }

  /** Each step of a slow implementation costs so much that it gets fewer. */
  private get scale(): number {
    const { clock, restartEachTest } = this.model.profile;
    return clock === "real" ? 1 / 1000 : restartEachTest ? 1 / 200 : 1;
  }

  grant(steps: number): void {
    this.allowance = steps * this.scale;
  }

  /** Making candidates costs time too, though less than running them. */
  charge(paths: readonly Path[]): void {
    for (const { length } of paths) this.allowance -= (length * this.scale) / 4;
  }

  get exhausted(): boolean {
    return this.allowance <= 0 || this.session.halted !== undefined || performance.now() > this.deadline;
  }

  /** The shortest ways to the states of the first scope. */
  get nodes(): readonly Path[] {
    const [first] = this.model.suite.generation.scopes("smoke", this.model.profile);
    this.known ??= first ? nodesOf(this.model, first) : [];
    return this.known;
  }

  /** The inputs worth trying in any state. */
  get moves(): readonly Move[] {
    return this.model.searchMoves();
  }

  /** One request at a time. Nothing, if the run has been stopped. */
  async alone(path: Path): Promise<Judgement | undefined> {
    const [attempt] = await this.session.attemptSlowly([path]);
    return attempt && judge(this.model, attempt);
  }

  /** The first of these tests whose judgement is wanted. */
  async first(
    paths: readonly Path[],
    wanted: (judgement: Judgement, path: Path) => boolean,
    slowly = false,
  ): Promise<Judgement | undefined> {
    const safe = this.deadly.size
      ? paths.filter((path) => !path.steps().some((step) => step.passes(this.deadly)))
      : paths;
    for (let at = 0, size = FIRST_BATCH; at < safe.length && !this.exhausted; size *= 2) {
      const batch: Path[] = [];
      for (let steps = 0; steps < Math.min(size, this.allowance) && at + batch.length < safe.length; ) {
        steps += (batch[batch.push(safe[at + batch.length] as Path) - 1] as Path).length;
      }
      const attempts = await (slowly ? this.session.attemptSlowly(batch) : this.session.attempt(batch));
      for (const attempt of attempts) {
        this.allowance -= attempt.steps.length;
        const judgement = judge(this.model, attempt);
        if (wanted(judgement, safe[at++] as Path)) return judgement;
        // A breakdown met on the way belongs to a fault of its own, which the tests will find.
        if (attempt.breakdown) this.allowance /= 4;
      }
      if (attempts.length === 0) break;
    }
    return undefined;
  }
}
