import { VERSION } from "../base/version.js";
import type { Fault } from "../diagnose/fault.js";
import { OUT_OF_TIME, type Selection } from "../generate/selection.js";
import type { Model } from "../model/model.js";
import { describeAllowed } from "../profile/parameters.js";
import { clausesOf } from "../report/clauses.js";
import { faultIds, findingsOf } from "../report/finding.js";
import { REPORT_FORMAT, type Report } from "../report/format.js";
import { shardLimitation } from "../report/merge.js";
import { viewOf } from "../report/table/view.js";
import { verdictOf } from "../report/verdict.js";
import { plural } from "../report/words.js";
import type { Hello } from "../run/hello.js";
import { BUSY } from "../run/stopwatch.js";
import type { Level } from "../suites/contract/generation.js";
import type { Campaign } from "./campaign.js";
import { resultOf } from "./cells.js";

export interface RunFacts extends Selection {
  readonly hello: Hello;
  readonly level: Level;
  readonly seed: number;
  readonly seconds: number;
  readonly only?: readonly string[];
}

/** The findings, and the result of each cell. */
function resultsOf(
  model: Model,
  campaign: Campaign,
  { cells }: Selection,
): Pick<Report, "cells" | "reasons" | "evidence" | "findings"> {
  const { showings, ledger, diagnosis } = campaign;
  const { evidence } = ledger;
  const testsOf = (root: Fault): number => ledger.testsOf(root);
  const findings = findingsOf(model, showings, diagnosis.experiments.session.log(), testsOf);
  const ids = faultIds(model, showings.keys());
  const idOf = ({ root }: Fault): string | undefined =>
    findings.find(({ fault }) => fault === ids.get(root))?.id;
  for (const fault of diagnosis.faults)
    for (const cell of [...fault.witnesses.keys(), ...fault.alike, ...fault.suspects])
      evidence.lose(cell, fault);
  const circumstances = {
    evidence,
    faulty: new Set(findings.map(({ cell }) => cell)),
    selected: cells,
    idOf,
  };
  const results = model.machine.layout.places.map((place) => ({
    place,
    ...resultOf(model, place, circumstances),
  }));
  return {
    cells: Object.fromEntries(results.map(({ place, status }) => [place.id, status])),
    reasons: Object.fromEntries(results.flatMap(({ place, reason }) => (reason ? [[place.id, reason]] : []))),
    evidence: Object.fromEntries(results.map(({ place }) => [place.id, evidence.counts[place.index] ?? 0])),
    findings,
  };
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
  const basis = {
    halted: campaign.halted,
    limitations: limitationsOf(model, omissions),
    undecided: [...campaign.ledger.undecided]
      .filter(([reason]) => reason === BUSY || suite.judging.inconclusive?.includes(reason))
      .map(([reason, count]) => `${plural(count, "test")}: ${reason}`),
    ...resultsOf(model, campaign, facts),
  };
  const verdict = verdictOf(basis);
  return {
    format: REPORT_FORMAT,
    machine: suite.table.name,
    verdict,
    steps: campaign.steps,
    tests: campaign.ledger.tests,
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
    digest: campaign.schedule.digest(),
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
