import { VERSION } from "../base/version.js";
import { OTHER_SHARDS, OUT_OF_TIME, type Selection } from "../generate/selection.js";
import { shortestTraces } from "../generate/smoke.js";
import type { Model } from "../model/model.js";
import { describeAllowed } from "../profile/parameters.js";
import { clausesOf } from "../report/clauses.js";
import { findingsOf } from "../report/finding.js";
import { REPORT_FORMAT, type Report } from "../report/format.js";
import { shardLimitation } from "../report/merge.js";
import { viewOf } from "../report/table/view.js";
import { verdictOf } from "../report/verdict.js";
import { plural } from "../report/words.js";
import type { Hello } from "../run/hello.js";
import { BUSY } from "../run/stopwatch.js";
import type { Level } from "../suites/contract/generation.js";
import type { Campaign } from "./campaign.js";
import type { Circumstances } from "./coverage.js";

export interface RunFacts extends Selection {
  readonly hello: Hello;
  readonly level: Level;
  readonly seed: number;
  readonly seconds: number;
  readonly only?: readonly string[];
}

function circumstances(
  model: Model,
  { diagnosis, coverage, halted, outOfTime }: Campaign,
  { cells, shard }: Selection,
): Circumstances {
  const faulty = new Set(diagnosis.faults.map(({ cell }) => cell));
  const omission = halted ? "the run ended early" : outOfTime ? OUT_OF_TIME : shard && OTHER_SHARDS;
  const isSettled = model.machine.layout.places.every(
    (place) =>
      coverage.has(place) ||
      place.branches.length === 0 ||
      model.suite.generation.exemption?.(place, model.profile, model.machine.options),
  );
  const traces = faulty.size === 0 && isSettled ? [] : [...shortestTraces(model, faulty)];
  const behind = new Map<string, string>();
  for (const [cell, path] of traces) {
    const obstacle = path
      .steps()
      .flatMap(({ step }) => step.cells)
      .find(({ id }) => id !== cell && faulty.has(id));
    const place = path.step.cells.find(({ id }) => id === cell);
    // A fault that strikes only sometimes lets tests through, and what they showed stands.
    if (obstacle && place && !coverage.has(place)) behind.set(cell, obstacle.id);
  }
  return { faulty, behind, reachable: new Set(traces.map(([cell]) => cell)), omission, selected: cells };
}

function limitationsOf({ profile, suite, machine }: Model, omissions: readonly string[]): string[] {
  const mandatory = profile.without.filter((word) => !suite.claims.dispensable?.(profile).includes(word));
  const timeless = profile.clock === "none" && machine.layout.rowsOn.has("timeout");
  return [
    ...(mandatory.length ? [`the profile is without ${mandatory.join(", ")}`] : []),
    ...(timeless ? ["the profile has no clock"] : []),
    ...omissions,
  ];
}

export function assemble(model: Model, campaign: Campaign, facts: RunFacts): Report {
  const { suite, profile } = model;
  const { hello, level, seed, seconds, only, shard } = facts;
  const omissions = [
    ...(campaign.outOfTime ? [`${OUT_OF_TIME} before all the tests of this level were run`] : []),
    ...(only ? [`only the tests of ${only.join(", ")} were run`] : []),
    ...(shard && shard.count > 1 ? [shardLimitation(shard)] : []),
  ];
  const results = [...campaign.coverage.results(circumstances(model, campaign, facts))];
  const basis = {
    halted: campaign.halted,
    limitations: limitationsOf(model, omissions),
    undecided: [...campaign.undecided]
      .filter(([reason]) => reason === BUSY || suite.judging.inconclusive?.includes(reason))
      .map(([reason, count]) => `${plural(count, "test")}: ${reason}`),
    cells: Object.fromEntries(results.map(([cell, { status }]) => [cell, status])),
    reasons: Object.fromEntries(results.flatMap(([cell, { reason }]) => (reason ? [[cell, reason]] : []))),
    evidence: Object.fromEntries(
      results.map(([cell], index) => [cell, campaign.coverage.counts[index] ?? 0]),
    ),
    findings: findingsOf(model, campaign.diagnosis.faults),
  };
  const verdict = verdictOf(basis);
  return {
    format: REPORT_FORMAT,
    machine: suite.table.name,
    verdict,
    steps: campaign.steps,
    tests: campaign.tests,
    tool: `linkproof ${VERSION}`,
    date: new Date().toISOString(),
    seconds: Math.round(seconds * 100) / 100,
    implementation: { name: hello.name, version: hello.version },
    title: suite.table.title,
    standard: suite.claims.standard(profile),
    level,
    seed,
    only: only && [...only],
    shard,
    digest: campaign.digest(),
    profile: { ...profile },
    readings: Object.fromEntries(
      Object.entries(model.readings).map(([name, values]) => [
        name,
        { values: [...values], pinned: name in profile.readings },
      ]),
    ),
    statements: verdict === "pass" ? (suite.claims.statements?.(profile) ?? []) : [],
    thinned: omissions.length > 0,
    edition: "edition" in model.machine.options ? profile.edition : undefined,
    ...basis,
    parameters: Object.fromEntries(
      Object.entries(suite.claims.parameters)
        .filter(([, { feature }]) => !feature || profile.with.includes(feature))
        .map(([name, { legal, octets }]) => [
          name,
          octets ? `up to ${octets} octets` : describeAllowed(legal),
        ]),
    ),
    clauses: clausesOf(suite),
    table: viewOf(suite.table),
  };
}
