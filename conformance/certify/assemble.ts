import { VERSION } from "../base/version.js";
import type { Fault } from "../diagnose/fault.js";
import { OUT_OF_TIME, type Selection } from "../generate/selection.js";
import type { Model } from "../model/model.js";
import { describeAllowed } from "../profile/parameters.js";
import { isUsed } from "../profile/profile.js";
import { withClaims } from "../report/claims.js";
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
import { clausesOf } from "./clauses.js";
import type { CompleteSuite } from "./complete/suite.js";

export interface RunFacts extends Selection {
  readonly hello: Hello;
  readonly adapter?: string;
  readonly level: Level;
  readonly seed: number;
  readonly seconds: number;
  readonly complete?: CompleteSuite;
  readonly only?: readonly string[];
}

/** The findings, and the evidence for each cell and each requirement. */
function resultsOf(
  model: Model,
  campaign: Campaign,
  { cells }: Selection,
): Pick<Report, "cells" | "reasons" | "evidence" | "findings" | "clauses" | "needs" | "traces"> {
  const { showings, ledger, diagnosis } = campaign;
  const { evidence } = ledger;
  const testsOf = (root: Fault): number => ledger.testsOf(root);
  const findings = findingsOf(model, showings, diagnosis.experiments.session.log(), testsOf);
  const ids = faultIds(model, showings.keys());
  const idOf = ({ root }: Fault): string | undefined =>
    findings.find(({ fault }) => fault === ids.get(root))?.id;
  const suspected = new Map<string, Fault>();
  for (const fault of diagnosis.faults) {
    for (const cell of [...fault.alike, ...fault.suspects]) suspected.set(cell, fault);
    for (const cell of fault.witnesses.keys()) evidence.lose(cell, fault);
    for (const occasion of fault.occasions) ledger.requirements.lose(occasion, fault);
  }
  for (const [cell, fault] of suspected) evidence.lose(cell, fault);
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
    ...clausesOf(model, ledger.requirements, { idOf, suspected }),
  };
}

function limitationsOf(model: Model, omissions: readonly string[]): string[] {
  const { profile, machine } = model;
  const mandatory = profile.without.filter((word) => model.omissions.costsVerdict(word));
  const timeless = profile.clock === "none" && machine.layout.rowsOn.has("timeout");
  return [
    ...(mandatory.length ? [`the profile is without ${mandatory.join(", ")}`] : []),
    ...(timeless ? ["the profile has no clock"] : []),
    ...omissions,
  ];
}

function readingsOf({ readings, profile, suite }: Model): Report["readings"] {
  const entries = Object.entries(readings).map(([name, values]) => {
    const { clause = "", meanings = {}, inference } = suite.claims.readings[name] ?? {};
    const reading = {
      values: [...values],
      pinned: name in profile.readings,
      clause: typeof clause === "string" ? clause : clause[profile.edition],
      meanings: values.map((value) => meanings[value] ?? inference?.meaningOf(value) ?? ""),
    };
    return [name, reading];
  });
  return Object.fromEntries(entries);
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
      .filter(([reason]) => reason === BUSY)
      .map(([reason, count]) => `${plural(count, "test")}: ${reason}`),
    ...resultsOf(model, campaign, facts),
  };
  return withClaims(suite, {
    format: REPORT_FORMAT,
    machine: suite.table.name,
    verdict: verdictOf(basis),
    steps: campaign.steps,
    tests: campaign.ledger.tests,
    tool: `linkproof ${VERSION}`,
    date: new Date().toISOString(),
    seconds: Math.round(seconds * 100) / 100,
    implementation: { name: hello.name, version: hello.version, build: hello.build },
    adapter: facts.adapter,
    title: suite.table.title,
    standard: suite.claims.standard(profile),
    level,
    seed,
    only: only && [...only],
    shard,
    digest: campaign.schedule.digest(),
    profile: { ...profile },
    readings: readingsOf(model),
    complete: facts.complete?.summary(campaign.ledger.completeTests),
    statements: [],
    thinned: omissions.length > 0,
    edition: "edition" in model.machine.options ? profile.edition : undefined,
    ...basis,
    parameters: Object.fromEntries(
      Object.entries(suite.claims.parameters)
        .filter(([, domain]) => isUsed(profile, domain))
        .map(([name, { legal, octets }]) => [
          name,
          octets ? `up to ${octets} octets` : describeAllowed(legal),
        ]),
    ),
    table: viewOf(suite.table),
  });
}
