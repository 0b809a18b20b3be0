import { type StepClass, StepClasses } from "../../certify/step-classes.js";
import { spread } from "../../diagnose/records.js";
import { DEFAULT_SEED, plan, type Test } from "../../generate/plan.js";
import type { Model } from "../../model/model.js";
import { ObservedStep } from "../../model/observed.js";
import type { Path } from "../../model/path.js";
import type { BoundNeed } from "../../model/requirements.js";

/** A step, and a test that has it. */
export interface Sample {
  readonly step: Path;
  readonly test: Test;
}

const FIRST = 30;
const SPREAD = 90;

/** In characters. */
const HEAVY = 20_000;
const MANY_OUTPUTS = 600;
const weights = new WeakMap<Test, boolean>();

function outputsOf({ path }: Test): number {
  return path.steps().reduce((sum, { step }) => sum + step.outputs.length, 0);
}

/** Every mutation is followed through several tests, which takes long with huge packets, or very many. */
function isLight(test: Test): boolean {
  const verdict = weights.get(test) ?? (test.path.text().length < HEAVY && outputsOf(test) < MANY_OUTPUTS);
  weights.set(test, verdict);
  return verdict;
}

/** Tests of the standard level for each need, so that a mutation need not run the whole level. */
export class Samples {
  readonly smoke: Test[] = [];
  private readonly byClass = new Map<StepClass, Map<string, Sample>>();

  constructor(model: Model) {
    const classes = new StepClasses(model);
    for (const test of plan(model, "standard", DEFAULT_SEED)) {
      if (test.stage && test.origin !== "walks") continue;
      const isSmoke = test.origin === "smoke";
      if (isSmoke) this.smoke.push(test);
      const steps = test.path.steps();
      for (const step of steps.slice(test.aim?.node?.length ?? 0)) {
        const stepClass = classes.classOf(new ObservedStep(model, step));
        const samples = this.byClass.get(stepClass) ?? new Map<string, Sample>();
        const key = `${isSmoke} ${step.move?.inputClass.label} ${steps[0]?.line}`;
        if (!samples.has(key)) samples.set(key, { step, test });
        this.byClass.set(stepClass, samples);
      }
    }
  }

  /** The shortest, and some of all the others. */
  for(need: BoundNeed): Sample[] {
    const all = [...this.byClass].flatMap(([{ needs }, samples]) =>
      needs.has(need) ? [...samples.values()] : [],
    );
    const light = all.filter(({ test }) => isLight(test));
    const sorted = (light.length > 0 ? light : all).sort((a, b) => a.step.length - b.step.length);
    return [...sorted.slice(0, FIRST), ...spread(sorted.slice(FIRST), SPREAD)];
  }
}
