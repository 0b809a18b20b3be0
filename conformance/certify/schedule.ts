import { createHash } from "node:crypto";
import type { Diagnosis } from "../diagnose/diagnosis.js";
import { PREVIEW, SMOKE, type Test } from "../generate/plan.js";
import { isSelected, type Selection } from "../generate/selection.js";
import type { Model } from "../model/model.js";
import type { Session } from "../run/session.js";
import { needsOf } from "./evidence.js";
import type { Job, Ledger } from "./ledger.js";

/** Detours hold their traces in memory, so this many go before the rest of the plan. */
const MOST_WAITING_DETOURS = 20_000;
/** How long to go on planning, after a run was cut short, to learn which cells had tests left. */
const PLANNING_MS = 1500;
const HASHED_AT_ONCE = 1 << 20;

/** Decides which test is sent next: one that a breakdown swept away, one of the plan, or a detour. */
export class Schedule {
  /** How much of the plan has been handed out, from 0 to 1. */
  progress = 0;
  readonly again: Job[] = [];
  private readonly hash = createHash("sha256");
  private unhashed = "";
  private readonly model: Model;
  private readonly plan: Iterator<Test>;
  private readonly selection: Selection;
  private readonly ledger: Ledger;
  private readonly diagnosis: Diagnosis;
  private upcoming: Test | undefined;
  private position = 0;
  private previewed = 0;
  private stage: number | undefined = 0;
  /** The cells, and classes of input in them, in which a crash has been risked. */
  private readonly risked = new Set<string>();

  constructor(
    model: Model,
    plan: Iterable<Test>,
    selection: Selection,
    ledger: Ledger,
    diagnosis: Diagnosis,
  ) {
    this.model = model;
    this.plan = plan[Symbol.iterator]();
    this.selection = selection;
    this.ledger = ledger;
    this.diagnosis = diagnosis;
    this.upcoming = this.plan.next().value;
  }

  /** Identifies the requests of the whole plan, so that all shards and the single run agree on it. */
  digest(): string {
    return `sha256:${this.hash.copy().update(this.unhashed).digest("hex")}`;
  }

  /** The next test with its requests. Nothing at the end, or at that of a stage until `resume` is called. */
  next(session: Session): { job: Job; text: string } | undefined {
    for (let next = this.take(); next; next = this.take()) {
      const fatal = this.diagnosis.fatalStep(next.job.test.path);
      if (!fatal || this.isWorthARestart(fatal, session)) return next;
      this.ledger.divert(next.job, fatal.fault);
    }
    return undefined;
  }

  /** Whether tests are left, once all that has failed so far is diagnosed. */
  resume(): boolean {
    if (this.again.length + this.ledger.detours.length > 0) return true;
    this.stage = this.upcoming?.stage;
    return this.upcoming !== undefined;
  }

  /** Gives up the tests that are left. */
  abandon(reason: string): void {
    const { ledger, model } = this;
    for (const job of [...this.again.splice(0), ...ledger.detours.splice(0)]) ledger.abandon(job, reason);
    const until = performance.now() + PLANNING_MS;
    for (; this.upcoming && performance.now() < until; this.upcoming = this.plan.next().value)
      ledger.abandon({ test: this.upcoming, tries: 0 }, reason);
    for (const { id } of this.upcoming ? model.machine.layout.places : []) ledger.evidence.lose(id, reason);
  }

  /** A known crash is sent once more in each cell, and with each class of input while restarts are plenty. */
  private isWorthARestart(
    { fault, step }: NonNullable<ReturnType<Diagnosis["fatalStep"]>>,
    session: Session,
  ): boolean {
    const occasion = fault.triggeredIn(undefined, step, step.step);
    const cell = occasion ? fault.cellAt(occasion) : "";
    const { restarts, hangs, limits } = session;
    if (restarts > 0.8 * limits.maxRestarts || hangs > 0.8 * limits.maxHangs) return false;
    const isPlenty = hangs === 0 && restarts < 0.3 * limits.maxRestarts;
    const keys = [
      ...(fault.witnesses.has(cell) ? [] : [cell]),
      ...(isPlenty ? [`${cell} ${step.move?.inputClass.label}`] : []),
    ];
    const key = keys
      .map((one) => `${this.diagnosis.faults.indexOf(fault)} ${one}`)
      .find((one) => !this.risked.has(one));
    return key !== undefined && Boolean(this.risked.add(key));
  }

  private take(): { job: Job; text: string } | undefined {
    const { detours } = this.ledger;
    const urgent = this.again.shift() ?? (detours.length > MOST_WAITING_DETOURS ? detours.pop() : undefined);
    const planned = urgent ? undefined : this.planned();
    const job = urgent ?? (planned ? undefined : detours.pop());
    return job ? { job, text: job.test.path.text() } : planned;
  }

  private planned(): { job: Job; text: string } | undefined {
    const { selection, ledger } = this;
    for (let test = this.upcoming; test && test.stage === this.stage; test = this.upcoming) {
      this.upcoming = this.plan.next().value;
      this.progress = test.progress;
      const text = test.path.text();
      const job = { test, tries: 0 };
      // Shards must agree on the plan whether or not they have a budget.
      if (test.origin === PREVIEW) {
        if (isSelected(selection, test, this.previewed++)) return { job, text };
        continue;
      }
      this.addToDigest(text);
      if (test.origin === SMOKE) for (const { id } of test.path.step.cells) ledger.evidence.planned.add(id);
      if (isSelected(selection, test, this.position++)) return { job, text };
      const needs = isSelected({ cells: selection.cells }, test, 0) ? needsOf(this.model, test) : [];
      for (const { cell } of needs) ledger.evidence.shared.add(cell);
    }
    return undefined;
  }

  private addToDigest(text: string): void {
    this.unhashed += text;
    if (this.unhashed.length < HASHED_AT_ONCE) return;
    this.hash.update(this.unhashed);
    this.unhashed = "";
  }
}
