import type { Step } from "../../machines/table/step.js";
import { Occasion } from "../diagnose/course.js";
import type { Fault } from "../diagnose/fault.js";
import { answerAt } from "../diagnose/follower.js";
import type { Observation } from "../diagnose/observation.js";
import { symptomsOf } from "../diagnose/symptoms.js";
import type { Model } from "../model/model.js";
import { ObservedStep } from "../model/observed.js";
import type { Path } from "../model/path.js";
import { type BoundNeed, requirementsOf, wordsOf } from "../model/requirements.js";
import type { Attempt } from "../run/session.js";
import { type StepClass, StepClasses } from "./step-classes.js";

/** A trace goes on for this many steps after the one that it is kept for, since they show the state that it led to. */
const STEPS_AFTER = 6;

/** What a run has shown of each requirement: the steps that agreed, and those that were lost to a fault. */
export class RequirementEvidence {
  /** By the index of each requirement, the number of tests in which one of its steps agreed. */
  readonly tests: Float64Array;
  private readonly lastTest: Float64Array;
  private readonly model: Model;
  private readonly classes: StepClasses;
  private readonly lost = new Map<StepClass, Fault>();
  /** By the type of an output and its field, a fault beside which that field was wrong. */
  private readonly wrongFields = new Map<string, Fault>();
  private test = 0;
  /** Where some cells will not pass, a need may have to be met in others. */
  private countsEveryStep: boolean;

  constructor(model: Model) {
    const { length } = requirementsOf(model);
    this.model = model;
    this.countsEveryStep = model.omissions.words.size > 0;
    this.classes = new StepClasses(model);
    this.tests = new Float64Array(length);
    this.lastTest = new Float64Array(length);
  }

  /**
   * `right` are the steps of a test without a failure, as the implementation took them. Of those after the
   * first `aimed`, only one that meets a new need is counted, as long as every cell is likely to pass.
   */
  credit(
    { steps, replies, offset }: Attempt,
    right: readonly { readonly step: Step }[],
    aimed: number,
  ): void {
    this.test += 1;
    for (let at = 0; at < right.length; at++) {
      const { step } = right[at] as { step: Step };
      const [path, reply, from] = [steps[at] as Path, replies[offset + at], right[at - 1]?.step];
      if (step === from) continue;
      const isPassedOver = at >= aimed && !this.countsEveryStep;
      if (isPassedOver && !this.classes.meetsOpenNeed(new ObservedStep(this.model, path, reply, step, from)))
        continue;
      this.count(this.classOf(path, reply, step, from), steps[Math.min(at + STEPS_AFTER, right.length - 1)]);
    }
  }

  /** Credits the steps of a failed test in which no fault struck, and holds each strike against its step. */
  creditBetween(observation: Observation): void {
    this.countsEveryStep = true;
    this.test += 1;
    for (const [at, course] of observation.explanation.courses.entries()) {
      const { path, step, parent, strikes, struck } = course;
      if (path.survival) return;
      if (strikes.length === 0)
        this.count(
          this.classOf(path, observation.replies[at], step, parent?.step),
          struck ? undefined : path,
        );
      for (const { fault, occasion } of strikes) this.lose(occasion, fault);
      const unpatched = strikes.find(({ fault, isFinal }) => isFinal || fault.deviation.kind !== "patch");
      const answer = unpatched && answerAt(this.model, observation, at);
      for (const { type, field } of answer ? symptomsOf(this.model, course, answer) : [])
        if (field && unpatched) this.wrongFields.set(`${type} ${field}`, unpatched.fault);
    }
  }

  lose(lost: Occasion | Path, fault: Fault): void {
    const stepClass =
      lost instanceof Occasion
        ? this.classOf(lost.path, undefined, lost.step, lost.from)
        : this.classOf(lost);
    if (!this.lost.has(stepClass)) this.lost.set(stepClass, fault);
  }

  /** The classes of the steps that agreed. */
  get agreed(): StepClass[] {
    return this.classes.all.filter(({ steps }) => steps > 0);
  }

  /** A fault that stands in the way of a need. The form of an output does not depend on what else goes wrong. */
  obstacleTo(need: BoundNeed): Fault | undefined {
    if (need.fields)
      return wordsOf(need.fields)
        .map((field) => this.wrongFields.get(`${need.output} ${field}`))
        .find(Boolean);
    return [...this.lost].find(([{ needs }]) => needs.has(need))?.[1];
  }

  private classOf(path: Path, reply?: string, step: Step = path.step, from?: Step): StepClass {
    const isPlanned = step === path.step;
    if (isPlanned && path.stepClass) return path.stepClass as StepClass;
    const stepClass = this.classes.classOf(new ObservedStep(this.model, path, reply, step, from));
    if (isPlanned && reply !== undefined) path.stepClass = stepClass;
    return stepClass;
  }

  private count(stepClass: StepClass, trace: Path | undefined): void {
    const { test, tests, lastTest } = this;
    stepClass.steps += 1;
    if (stepClass.lastTest === test) return;
    stepClass.lastTest = test;
    if (trace && trace.length < (stepClass.shortest?.length ?? Number.POSITIVE_INFINITY))
      stepClass.shortest = trace;
    for (const row of stepClass.rows) {
      if (lastTest[row] !== test) tests[row] = (tests[row] as number) + 1;
      lastTest[row] = test;
    }
  }
}
