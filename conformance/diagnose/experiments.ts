import { nodesOf } from "../generate/graph.js";
import type { Model } from "../model/model.js";
import type { Move, Path } from "../model/path.js";
import type { Attempt, Session } from "../run/session.js";
import { BULKY, type Observation } from "./observation.js";

/** What experiments need of the diagnosis that they serve. */
export interface Observer {
  observe(attempt: Attempt): Observation;
  /** Brings an earlier observation up to date with the faults found since. */
  review(observation: Observation): void;
  /** Whether a known fault would bring the adapter down in this trace. */
  isFatal(path: Path): boolean;
}

const FIRST_BATCH = 60;
/** A step of a slow implementation counts for this many. */
const COST = { real: 60, restartEachTest: 20 };

/** Runs traces on the implementation, within an allowance of steps and restarts. */
export class Experiments {
  readonly model: Model;
  readonly session: Session;
  deadline = Number.POSITIVE_INFINITY;
  private readonly observer: Observer;
  private readonly done = new Map<string, Observation>();
  private steps = 0;
  private restarts = 0;
  private isCareful = false;
  private knownNodes: readonly Path[] | undefined;
  private knownMoves: readonly Move[] | undefined;
  private knownLightMoves: readonly Move[] | undefined;

  constructor(model: Model, session: Session, observer: Observer) {
    this.model = model;
    this.session = session;
    this.observer = observer;
  }

  /** The shortest ways to the states of the first scope. */
  get nodes(): readonly Path[] {
    const [first] = this.model.suite.generation.scopes("smoke", this.model.profile);
    this.knownNodes ??= first ? nodesOf(this.model, first) : [];
    return this.knownNodes;
  }

  get moves(): readonly Move[] {
    this.knownMoves ??= this.model.searchMoves();
    return this.knownMoves;
  }

  /** Every input but those that are so long that they are slow to try. */
  get lightMoves(): readonly Move[] {
    const root = this.model.root();
    const isLight = (move: Move): boolean => (this.model.extend(root, move)?.line.length ?? 0) < BULKY;
    this.knownLightMoves ??= this.model.moves.filter(isLight);
    return this.knownLightMoves;
  }

  get isStopped(): boolean {
    return this.session.halted !== undefined || performance.now() > this.deadline;
  }

  get isSpent(): boolean {
    return this.steps <= 0 || this.restarts < 0 || this.isStopped;
  }

  /** Experiments that are expected to bring the adapter down are granted restarts, and go one request at a time. */
  grant(steps: number, restarts?: number): void {
    const { clock, restartEachTest } = this.model.profile;
    this.steps = steps / (clock === "real" ? COST.real : restartEachTest ? COST.restartEachTest : 1);
    this.isCareful = restarts !== undefined;
    this.restarts = restarts ?? 1;
  }

  /** Runs these traces in order, until one is wanted or the allowance is spent. None is run twice. */
  async run(
    paths: readonly Path[],
    isWanted?: (observation: Observation) => boolean,
  ): Promise<Observation[]> {
    const observations: Observation[] = [];
    const queue = paths.filter((path) => this.isCareful || !this.observer.isFatal(path));
    for (let at = 0, size = FIRST_BATCH; at < queue.length && !this.isSpent; size *= 2) {
      const batch: Path[] = [];
      for (
        let steps = 0;
        at < queue.length && steps < Math.min(this.isCareful ? 1 : size, this.steps);
        at++
      ) {
        batch.push(queue[at] as Path);
        steps += batch.at(-1)?.length ?? 0;
      }
      for (const observation of await this.batch(batch)) {
        observations.push(observation);
        if (isWanted?.(observation)) return observations;
      }
    }
    return observations;
  }

  async first(
    paths: readonly Path[],
    isWanted: (observation: Observation) => boolean,
  ): Promise<Observation | undefined> {
    const last = (await this.run(paths, isWanted)).at(-1);
    return last && isWanted(last) ? last : undefined;
  }

  /** Runs these traces whether or not they have been run before, up to the first breakdown. */
  async again(paths: readonly Path[]): Promise<Observation[]> {
    const attempts = await (this.isCareful ? this.session.attemptSlowly(paths) : this.session.attempt(paths));
    for (const { steps, breakdown } of attempts) {
      this.steps -= steps.length;
      if (breakdown) this.restarts -= 1;
    }
    return attempts.map((attempt) => this.observer.observe(attempt));
  }

  /** The result of the last of these traces, when they are the first that a process runs. */
  async afresh(paths: readonly Path[]): Promise<Observation | undefined> {
    await this.session.restart();
    const observations = await this.again(paths);
    return observations[paths.length - 1];
  }

  private async batch(paths: readonly Path[]): Promise<Observation[]> {
    const texts = paths.map((path) => path.text());
    const unknown = new Map(
      texts.flatMap((text, at) => (this.done.has(text) ? [] : [[text, paths[at] as Path] as const])),
    );
    const keys = [...unknown.keys()];
    const results = unknown.size > 0 ? await this.again([...unknown.values()]) : [];
    for (const [at, observation] of results.entries()) this.done.set(keys[at] as string, observation);
    const observations = texts.flatMap((text) => this.done.get(text) ?? []);
    for (const observation of observations) this.observer.review(observation);
    return observations;
  }
}
