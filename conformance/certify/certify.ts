import { paced } from "../generate/pace.js";
import { DEFAULT_SEED, plan, type Test } from "../generate/plan.js";
import { selected } from "../generate/selection.js";
import { Model } from "../model/model.js";
import type { Profile } from "../profile/profile.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { LONG_WAITS } from "../profile/timing.js";
import { cellsNamed } from "../report/clauses.js";
import type { Report } from "../report/format.js";
import type { Hello } from "../run/hello.js";
import type { Connect } from "../run/link.js";
import { probeLongWaits } from "../run/long-waits.js";
import { probeReadings } from "../run/probe.js";
import { type Attempt, DEFAULT_LIMITS, type Limits, Session } from "../run/session.js";
import type { Level } from "../suites/contract/generation.js";
import { readProfile } from "../suites/read-profile.js";
import type { Suite } from "../suites/suite.js";
import { assemble } from "./assemble.js";
import { Campaign, type CampaignOptions } from "./campaign.js";
import { abstractionOf, CompleteSuite } from "./complete/suite.js";
import { type Estimate, Estimator } from "./estimate.js";
import { hintFor } from "./hint.js";

export interface Attachment extends Partial<Limits> {
  readonly connect: Connect;
  /** Overrides the profile that the adapter gives. */
  readonly profile?: ProfileText;
  readonly jobs?: number;
  /** Stops the run, which then reports what it has. */
  readonly signal?: AbortSignal;
}

export interface Attached {
  readonly hello: Hello;
  readonly model: Model;
  readonly sessions: readonly [Session, ...Session[]];
  /** The attempts that found the readings. */
  readonly probes: readonly Attempt[];
}

/** Starts the adapters, learns their profile and readings, and ends them after `work`. */
export async function attached<V>(
  suite: Suite,
  attachment: Attachment,
  work: (attached: Attached) => Promise<V>,
): Promise<V> {
  const { connect, jobs = 1, signal } = attachment;
  const limits: Limits = {
    timeoutMs: attachment.timeoutMs ?? DEFAULT_LIMITS.timeoutMs,
    maxRestarts: attachment.maxRestarts ?? DEFAULT_LIMITS.maxRestarts,
    maxHangs: attachment.maxHangs ?? DEFAULT_LIMITS.maxHangs,
  };
  const create = (): Session => new Session(connect, suite.table.name, limits);
  const sessions = [create(), ...Array.from({ length: jobs - 1 }, create)] as const;
  const halt = (reason: string): Promise<unknown> =>
    Promise.all(sessions.map((session) => session.halt(reason)));
  const interrupt = (): unknown => halt("the run was interrupted");
  signal?.addEventListener("abort", interrupt);
  try {
    if (signal?.aborted) interrupt();
    const hello = await sessions[0].open().catch((error): Hello => {
      if (!signal?.aborted) throw error;
      return { protocol: 1, name: "unnamed", version: "unknown" };
    });
    const profile: Profile = resolveProfile(
      readProfile(suite, hello.profile, "the profile in hello"),
      attachment.profile ?? {},
    );
    const { readings, attempts } = await probeReadings(suite, profile, sessions[0]);
    const model = new Model(suite, profile, readings);
    for (const session of sessions) session.follow(model);
    const probes = attempts.map((attempt) => ({ ...attempt, steps: model.rebind(attempt.steps) }));
    return await work({ hello, model, sessions, probes });
  } finally {
    signal?.removeEventListener("abort", interrupt);
    await halt("the run is over");
  }
}

export interface CertifyOptions extends Attachment, Omit<CampaignOptions, "deadline" | "cells" | "onBatch"> {
  readonly level?: Level;
  readonly seed?: number;
  readonly budgetMs?: number;
  /** How the adapter is reached, for the report. */
  readonly adapter?: string;
  /** Adds the suite that is complete for implementations with so many more states than the abstraction. */
  readonly extraStates?: number;
  /** Told before a run on the real clock, and early in one with a slow adapter. */
  onEstimate?(estimate: Estimate): void;
  /** Cells, events, states or clauses. */
  readonly only?: readonly string[];
}

/** The model for the run, which goes without long waits if the adapter is slow at them. */
async function withClockProbed({
  model,
  sessions,
  probes,
}: Attached): Promise<Pick<Attached, "model" | "probes">> {
  const { isSlow, attempts } = await probeLongWaits(model, sessions[0]);
  const { suite, profile, readings } = model;
  if (!isSlow) return { model, probes: [...probes, ...attempts] };
  const narrowed = new Model(suite, { ...profile, without: [...profile.without, LONG_WAITS] }, readings);
  for (const session of sessions) session.follow(narrowed);
  return {
    model: narrowed,
    probes: [...probes, ...attempts].map((attempt) => ({
      ...attempt,
      steps: narrowed.rebind(attempt.steps),
    })),
  };
}

export function certify(suite: Suite, options: CertifyOptions): Promise<Report> {
  const { level = "standard", seed = DEFAULT_SEED, budgetMs, only, shard, extraStates, onEstimate } = options;
  const started = performance.now();
  const cells = only && cellsNamed(suite, only);
  if (extraStates !== undefined) abstractionOf(suite);
  return attached(suite, options, async (attachment) => {
    const { hello, sessions } = attachment;
    const { model, probes } = level === "smoke" ? attachment : await withClockProbed(attachment);
    const isReal = model.profile.clock === "real";
    const complete = extraStates === undefined ? undefined : new CompleteSuite(model, extraStates);
    const tests = (): Iterable<Test> => {
      const planned = plan(model, level, seed, {
        preview: budgetMs !== undefined,
        complete: complete?.tests(),
      });
      return isReal ? paced(model, level, planned) : planned;
    };
    const estimator =
      onEstimate && new Estimator(() => selected({ cells, shard }, tests()), sessions.length, onEstimate);
    if (isReal) estimator?.tellOfSleep();
    const deadline = budgetMs && started + budgetMs;
    const onBatch = estimator?.note.bind(estimator);
    const campaign = new Campaign(model, sessions, tests(), { ...options, cells, deadline, onBatch });
    await campaign.run(probes);
    const report = assemble(model, campaign, {
      hello,
      adapter: options.adapter,
      level,
      seed,
      seconds: (performance.now() - started) / 1000,
      only,
      cells,
      shard,
      complete,
    });
    const hint = await hintFor(model, sessions[0], campaign.showings, deadline);
    return hint ? { ...report, hint } : report;
  });
}
