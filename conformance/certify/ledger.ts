import { createHash } from "node:crypto";
import type { Diagnosis } from "../diagnose/diagnosis.js";
import type { Fault } from "../diagnose/fault.js";
import type { Observation } from "../diagnose/observation.js";
import { ENDURANCE } from "../generate/families/index.js";
import { COMPLETE, RAW_WALKS, type Test } from "../generate/plan.js";
import { ENDED_EARLY } from "../generate/selection.js";
import type { Model } from "../model/model.js";
import type { Judgement } from "../run/judge.js";
import type { Attempt } from "../run/session.js";
import { BUSY } from "../run/stopwatch.js";
import { Detours } from "./detours.js";
import { Evidence, type Need, needsOf, obstacleTo } from "./evidence.js";
import { RequirementEvidence } from "./requirement-evidence.js";

/** A need that a fault kept a test from meeting. */
interface Debt extends Need {
  readonly fault: Fault;
}

/** A test, or a later try at it round the faults that it met. */
export interface Job {
  readonly test: Test;
  /** The needs of the planned test that are still open. */
  readonly debts?: readonly Debt[];
  /** How many tries came before. */
  readonly tries: number;
}

const MOST_TRIES = 3;
/** These tests are long, and other tests meet every need that they do, so their steps are not sorted by requirement. */
const NO_NEW_NEEDS = [ENDURANCE, RAW_WALKS];

/** Settles each test: as evidence, as a failure for diagnosis, or as a debt to be met by another route. */
export class Ledger {
  readonly evidence: Evidence;
  readonly requirements: RequirementEvidence;
  /** Tests cut short because the implementation chose a way that is allowed but cannot be followed. */
  readonly undecided = new Map<string, number>();
  /** For each failed test, the faults that explain it, with the number of tests that have just those. */
  private readonly explained = new Map<string, { faults: readonly Fault[]; tests: number }>();
  /** Tests to run again by another route. */
  readonly detours: Job[] = [];
  tests = 0;
  /** The tests of the complete suite that agreed in every step. */
  completeTests = 0;
  /** The steps of the tests that wait for diagnosis. */
  waitingSteps = 0;
  private readonly waiting: [Job, Observation][] = [];
  private readonly model: Model;
  private readonly diagnosis: Diagnosis;
  private readonly rerouted = new Set<string>();
  private router: { detours: Detours; version: number } | undefined;

  constructor(model: Model, diagnosis: Diagnosis) {
    this.model = model;
    this.diagnosis = diagnosis;
    this.evidence = new Evidence(model);
    this.requirements = new RequirementEvidence(model);
  }

  /** Gives the observation of a test that no known fault explains. */
  record(job: Job, attempt: Attempt, { right, failed, unjudged }: Judgement): Observation | undefined {
    const from = job.test.aim?.node?.length ?? 0;
    const observation = failed ? this.diagnosis.noteFailure(attempt, from) : undefined;
    this.tests += 1;
    if (!observation) {
      this.diagnosis.notePass(attempt, from);
      this.evidence.credit(right);
      if (!NO_NEW_NEEDS.includes(job.test.origin))
        this.requirements.credit(attempt, right, job.test.aim?.end.length ?? 0);
      this.noteUnjudged(job, unjudged);
      if (job.test.origin === COMPLETE && job.tries === 0 && !unjudged) this.completeTests += 1;
      if (job.debts) this.carryOver(job, () => undefined);
    } else if (!observation.isUnexplained) this.settle(job, observation);
    else {
      this.waiting.push([job, observation]);
      this.waitingSteps += attempt.steps.length;
      return observation;
    }
    return undefined;
  }

  /** How many failed tests a fault, with its parts, explains. */
  testsOf(root: Fault): number {
    const own = [...this.explained.values()].filter(({ faults }) => faults.some((one) => one.root === root));
    return own.reduce((sum, { tests }) => sum + tests, 0);
  }

  /** Settles the tests that waited for diagnosis. */
  settleWaiting(): void {
    this.waitingSteps = 0;
    for (const [job, observation] of this.waiting.splice(0)) this.settle(job, observation);
  }

  /** Plans a test again in place of sending it, because this fault would bring the adapter down. */
  divert(job: Job, fault: Fault): void {
    this.carryOver(job, () => fault, true);
  }

  /** Gives up the needs of a test that will not be run. */
  abandon({ test, debts }: Job, reason: string): void {
    this.writeOff(debts ?? []);
    for (const { cell } of debts ? [] : needsOf(this.model, test)) this.evidence.lose(cell, reason);
  }

  private noteUnjudged(job: Job, reason: string | undefined): void {
    if (!reason) return;
    this.undecided.set(reason, (this.undecided.get(reason) ?? 0) + 1);
    if (reason === BUSY) this.abandon(job, reason);
  }

  private settle(job: Job, observation: Observation): void {
    const { explanation, strikes } = observation;
    const faults = [...new Set(strikes.map(({ fault }) => fault))];
    this.evidence.creditBetween(explanation.courses);
    this.requirements.creditBetween(observation);
    if (observation.isUnexplained) this.abandon(job, ENDED_EARLY);
    if (faults.length === 0 || explanation.unjudged === BUSY) this.noteUnjudged(job, explanation.unjudged);
    if (faults.length === 0) return;
    const key = faults.map((fault) => this.diagnosis.faults.indexOf(fault)).join();
    this.explained.set(key, { faults, tests: 1 + (this.explained.get(key)?.tests ?? 0) });
    this.carryOver(job, (need) => obstacleTo(need, job.test, explanation), true);
  }

  /** Strikes off the needs that a test has met, and plans a detour for the others and for what lies behind the faults. */
  private carryOver(job: Job, obstacle: (need: Need) => Fault | undefined, metFault = false): void {
    const own = needsOf(this.model, job.test);
    const isWhole = job.test.aim !== undefined && this.isIdentifiedWhole(job.test);
    const isMet = ({ cell, step }: Need): boolean =>
      isWhole && own.some((need) => need.cell === cell && need.step.move === step.move && !obstacle(need));
    const first = (): Debt[] =>
      own.flatMap((need) => {
        const fault = obstacle(need);
        return fault ? [{ ...need, fault }] : [];
      });
    const debts = job.debts?.filter((debt) => !isMet(debt)) ?? first();
    const isWorthADetour = metFault && job.tries < MOST_TRIES && job.test.origin !== COMPLETE;
    const test = isWorthADetour ? this.route().around(job.test) : undefined;
    if (test && this.isWorthRunning(test, job.test, debts))
      this.detours.push({ test, debts, tries: job.tries + 1 });
    else this.writeOff(debts);
  }

  private writeOff(debts: readonly Debt[]): void {
    for (const { cell, step, fault } of debts) {
      this.evidence.lose(cell, fault);
      this.requirements.lose(step, fault);
    }
  }

  /** A detour that had to leave out some of the inputs that identify the state is not the evidence that was planned. */
  private isIdentifiedWhole({ aim, path }: Test): boolean {
    return aim !== undefined && this.model.run(aim.end, aim.identifier).length === path.length;
  }

  private isWorthRunning(test: Test, before: Test, debts: readonly Debt[]): boolean {
    const { aim, path } = test;
    if (aim && aim.end === aim.node) return false;
    const text = path.text();
    if (text === before.path.text()) return false;
    const key = createHash("sha1").update(text).digest("base64");
    const isNew = !this.rerouted.has(key);
    this.rerouted.add(key);
    return isNew || (debts.length > 0 && this.isIdentifiedWhole(test));
  }

  private route(): Detours {
    const { diagnosis, model } = this;
    if (this.router?.version !== diagnosis.version) {
      const detours = new Detours(model, (path) => diagnosis.faultAt(path) !== undefined);
      this.router = { detours, version: diagnosis.version };
    }
    return this.router.detours;
  }
}
