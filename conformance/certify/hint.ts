import type { Fault } from "../diagnose/fault.js";
import { spread } from "../diagnose/records.js";
import type { Showing } from "../diagnose/showing-search.js";
import { shortestTraces } from "../generate/smoke.js";
import { conflictIn, Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import type { Profile } from "../profile/profile.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { judge } from "../run/judge.js";
import { probeReadings } from "../run/probe.js";
import type { Attempt, Session } from "../run/session.js";

type Showings = ReadonlyMap<Fault, readonly Showing[]>;

/** A changed profile, and what became of the faults under it. */
interface Trial {
  readonly changes: readonly ProfileText[];
  readonly model: Model;
  readonly vanished: number;
  /** The share of the smoke tests that fail. */
  readonly failing: number;
}

const RESPONSE_TIMES = [10, 20, 50, 100, 200, 500, 1000];
const TRACES_OF_A_FAULT = 3;
/** On the real clock each may take seconds. */
const SMOKE_TESTS = { real: 12, virtual: 300, none: 300 };

function changed(profile: Profile, change: ProfileText): Profile {
  const without = [...profile.without, ...(change.without ?? [])];
  return resolveProfile(profile, change, { without, with: [...profile.with, ...(change.with ?? [])] });
}

function isNew(profile: Profile, change: ProfileText): boolean {
  const listed = [...profile.without, ...profile.with];
  const words = [...(change.without ?? []), ...(change.with ?? [])];
  if (words.length > 0) return words.some((word) => !listed.includes(word));
  return JSON.stringify(changed(profile, change)) !== JSON.stringify(resolveProfile(profile));
}

/** As it is written in a profile. */
function textOf(change: ProfileText): string {
  return JSON.stringify(change).slice(1, -1).replaceAll('"', "").replace(/[:,]/g, "$& ");
}

/** Tries the traces of a failed run under other profiles. */
class Adviser {
  private readonly session: Session;
  private readonly faults: readonly (readonly Path[])[];
  private readonly deadline: number;
  private readonly restarts: number;

  constructor(session: Session, showings: Showings, deadline: number) {
    this.session = session;
    this.deadline = deadline;
    this.restarts = session.restarts;
    this.faults = [...showings.values()].map((own) =>
      own.slice(0, TRACES_OF_A_FAULT).map(({ expected }) => expected.path),
    );
  }

  /** An adapter that breaks over a profile that it did not claim is troubled no further. */
  private get isStopped(): boolean {
    const { halted, restarts } = this.session;
    return halted !== undefined || restarts > this.restarts || performance.now() > this.deadline;
  }

  /** Adds one change at a time, for as long as that helps. */
  async best(model: Model): Promise<Trial | undefined> {
    const start = { changes: [], model, vanished: 0, failing: Number.NaN };
    let best: Trial = start;
    for (let before: Trial | undefined; before !== best && best.vanished < this.faults.length; ) {
      before = best;
      for (const changes of this.candidatesFor(before.model)) {
        const trial = await this.firstToHelp(before, changes);
        if (trial && trial.vanished > best.vanished) best = trial;
        if (best.vanished === this.faults.length) break;
      }
    }
    return best === start ? undefined : best;
  }

  /** Each is a series of changes, of which the first that does the most is wanted. */
  private candidatesFor({ suite, profile, machine }: Model): ProfileText[][] {
    const edition = profile.edition === "ecss" ? "ccsds" : "ecss";
    const editions: ProfileText[] = "edition" in machine.options ? [{ edition }] : [];
    const alternatives = [...editions, ...(suite.claims.alternatives ?? [])];
    const longer = RESPONSE_TIMES.filter((ms) => ms > (profile.responseMs ?? 0));
    const isPossible = (change: ProfileText): boolean =>
      isNew(profile, change) && !conflictIn(suite, changed(profile, change));
    const all = [...alternatives.map((change) => [change]), longer.map((responseMs) => ({ responseMs }))];
    return all.map((changes) => changes.filter(isPossible));
  }

  private async firstToHelp(base: Trial, changes: readonly ProfileText[]): Promise<Trial | undefined> {
    let best: Omit<Trial, "failing"> | undefined;
    for (const change of changes) {
      if (this.isStopped || best?.vanished === this.faults.length) break;
      const model = await this.modelFor(base.model, change);
      const vanished = await this.countVanished(model, change.responseMs !== undefined);
      if (vanished > (best ?? base).vanished) best = { changes: [...base.changes, change], model, vanished };
    }
    const trial = best && (await this.confirmed(base, best));
    return trial && this.furthered(base, trial, changes);
  }

  /** The traces can pass by luck under too short a response time, so it is raised while the smoke tests gain by that. */
  private async furthered(base: Trial, trial: Trial, changes: readonly ProfileText[]): Promise<Trial> {
    const next = changes[changes.indexOf(trial.changes.at(-1) as ProfileText) + 1];
    if (!next || trial.failing === 0 || this.isStopped) return trial;
    const model = await this.modelFor(base.model, next);
    const vanished = await this.countVanished(model, true);
    const failing = await this.failingShare(model);
    if (vanished < trial.vanished || failing >= trial.failing) return trial;
    return this.furthered(base, { changes: [...base.changes, next], model, vanished, failing }, changes);
  }

  private async modelFor({ suite, profile, readings }: Model, change: ProfileText): Promise<Model> {
    const other = changed(profile, change);
    // Probes that a late answer has misled are run again once the response time is long enough for the plainest test.
    const kept = new Model(suite, other, readings);
    if (change.responseMs && (await this.countVanished(kept, true)) === 0) return kept;
    return new Model(suite, other, (await probeReadings(suite, other, this.session)).readings);
  }

  /** A trace also passes if the profile merely keeps its inputs from being sent, so the smoke tests must bear it out. */
  private async confirmed(base: Trial, trial: Omit<Trial, "failing">): Promise<Trial | undefined> {
    const before = Number.isNaN(base.failing) ? await this.failingShare(base.model) : base.failing;
    const failing = await this.failingShare(trial.model);
    const isEdition = trial.changes.at(-1)?.edition !== undefined;
    const isBorneOut = isEdition ? failing <= before : failing < before;
    return isBorneOut && !this.isStopped ? { ...trial, failing } : undefined;
  }

  private async run(model: Model, paths: readonly Path[]): Promise<Attempt[]> {
    this.session.follow(model);
    return this.isStopped ? [] : this.session.attempt(paths);
  }

  /** With `isWhole`, a trace counts only if none of its steps has to be left out. */
  private async countVanished(model: Model, isWhole: boolean): Promise<number> {
    let count = 0;
    for (const traces of this.faults) {
      const paths = traces.map((trace) => model.replay(model.root(trace.parameters), trace.moves()));
      if (isWhole && paths.some(({ length }, at) => length !== traces[at]?.length)) continue;
      const attempts = await this.run(model, paths);
      const hasPassed = attempts.length === paths.length && !attempts.some((one) => judge(model, one).failed);
      if (hasPassed) count += 1;
    }
    return count;
  }

  private async failingShare(model: Model): Promise<number> {
    const all = [...new Set(shortestTraces(model).values())];
    const paths = spread(all, SMOKE_TESTS[model.profile.clock]);
    const passed = (await this.run(model, paths)).filter((attempt) => !judge(model, attempt).failed);
    return 1 - passed.length / paths.length;
  }
}

/** A sentence that names a profile under which the findings vanish, if one is found. */
export async function hintFor(
  model: Model,
  session: Session,
  showings: Showings,
  deadline: number = Number.POSITIVE_INFINITY,
): Promise<string | undefined> {
  const { size } = showings;
  const trial = size > 0 ? await new Adviser(session, showings, deadline).best(model) : undefined;
  if (!trial) return undefined;
  const all = size === 1 ? "this fault does" : `these ${size} faults do`;
  const some = `${trial.vanished} of these ${size} faults ${trial.vanished === 1 ? "does" : "do"}`;
  const changes = trial.changes.map((change) => `"${textOf(change)}"`).join(" and ");
  return `${trial.vanished === size ? all : some} not show with ${changes} in the profile`;
}
