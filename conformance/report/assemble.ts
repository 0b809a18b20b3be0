import type { Model } from "../generate/model.js";
import { shortestTraces } from "../generate/smoke.js";
import type { Campaign } from "../run/campaign.js";
import type { Circumstances } from "../run/coverage.js";
import type { Hello } from "../run/hello.js";
import type { Level } from "../suites/suite.js";
import { VERSION } from "../suites/version.js";
import { findingsOf } from "./finding.js";
import { REPORT_FORMAT, type Report } from "./format.js";
import { verdictOf } from "./verdict.js";
import { plural } from "./words.js";

export interface RunFacts {
  readonly hello: Hello;
  readonly level: Level;
  readonly seed: number;
  readonly seconds: number;
  /** The filters that left tests out. */
  readonly omissions: readonly string[];
}

function circumstances(
  model: Model,
  { diagnosis, coverage, halted }: Campaign,
  omissions: readonly string[],
): Circumstances {
  const faulty = new Set(diagnosis.faults.map(({ cell }) => cell));
  const omission = halted ? "the run ended early" : omissions[0];
  const isSettled = model.machine.layout.places.every(
    (place) =>
      coverage.has(place) ||
      place.branches.length === 0 ||
      model.suite.excuse?.(place, model.profile, model.machine.options),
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
  return { faulty, behind, reachable: new Set(traces.map(([cell]) => cell)), omission };
}

function limitationsOf({ profile, suite, machine }: Model, omissions: readonly string[]): string[] {
  const mandatory = profile.without.filter((word) => !suite.dispensable?.(profile).includes(word));
  const timeless = profile.clock === "none" && machine.layout.rowsOn.has("timeout");
  return [
    ...(mandatory.length ? [`the profile is without ${mandatory.join(", ")}`] : []),
    ...(timeless ? ["the profile has no clock"] : []),
    ...omissions,
  ];
}

export function assemble(
  model: Model,
  campaign: Campaign,
  { hello, level, seed, seconds, omissions }: RunFacts,
): Report {
  const { suite, profile } = model;
  const results = [...campaign.coverage.results(circumstances(model, campaign, omissions))];
  const basis = {
    halted: campaign.halted,
    limitations: limitationsOf(model, omissions),
    undecided: [...campaign.undecided]
      .filter(([reason]) => suite.inconclusive?.includes(reason))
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
    standard: suite.standard(profile),
    level,
    seed,
    digest: campaign.digest(),
    profile: { ...profile },
    readings: Object.fromEntries(
      Object.entries(model.readings).map(([name, values]) => [
        name,
        { values: [...values], pinned: name in profile.readings },
      ]),
    ),
    statements: verdict === "pass" ? (suite.statements?.(profile) ?? []) : [],
    ...basis,
  };
}
