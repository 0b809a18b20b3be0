import { paced, sleepOf } from "../generate/pace.js";
import { DEFAULT_SEED, plan, type Test } from "../generate/plan.js";
import { isSelected } from "../generate/selection.js";
import { Model } from "../model/model.js";
import type { Profile } from "../profile/profile.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { cellsNamed } from "../report/clauses.js";
import type { Report } from "../report/format.js";
import type { Hello } from "../run/hello.js";
import type { Connect } from "../run/link.js";
import { probeReadings } from "../run/probe.js";
import { type Attempt, DEFAULT_LIMITS, type Limits, Session } from "../run/session.js";
import type { Level } from "../suites/contract/generation.js";
import { readProfile } from "../suites/read-profile.js";
import type { Suite } from "../suites/suite.js";
import { assemble } from "./assemble.js";
import { Campaign, type CampaignOptions } from "./campaign.js";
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

export interface CertifyOptions extends Attachment, Omit<CampaignOptions, "deadline" | "cells"> {
  readonly level?: Level;
  readonly seed?: number;
  readonly budgetMs?: number;
  /** How the adapter is reached, for the report. */
  readonly adapter?: string;
  /** Told, on the real clock, how long the tests will sleep in all. */
  onEstimate?(ms: number): void;
  /** Cells, events, states or clauses. */
  readonly only?: readonly string[];
}

export function certify(suite: Suite, options: CertifyOptions): Promise<Report> {
  const { level = "standard", seed = DEFAULT_SEED, budgetMs, only, shard } = options;
  const started = performance.now();
  const cells = only && cellsNamed(suite, only);
  return attached(suite, options, async ({ hello, model, sessions, probes }) => {
    const isReal = model.profile.clock === "real";
    const tests = (): Iterable<Test> =>
      isReal ? paced(model, level, plan(model, level, seed)) : plan(model, level, seed);
    if (isReal && options.onEstimate) {
      let [ms, position] = [0, 0];
      for (const test of tests())
        if (isSelected({ cells, shard }, test, position++)) ms += sleepOf(test.path);
      options.onEstimate(ms / sessions.length);
    }
    const deadline = budgetMs && started + budgetMs;
    const campaign = new Campaign(model, sessions, tests(), { ...options, cells, deadline });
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
    });
    const hint = await hintFor(model, sessions[0], campaign.showings, deadline);
    return hint ? { ...report, hint } : report;
  });
}
