import type { Course } from "./course.js";
import type { Fault } from "./fault.js";
import type { Observation } from "./observation.js";
import { causeIn } from "./spoiling.js";
import { coursesOf } from "./trial.js";
import type { Trigger } from "./trigger.js";

interface Revision {
  readonly fault: Fault;
  /** False if it has only gained an after-effect. */
  readonly isWider: boolean;
}

/** The changes to what is known, so that a failure is followed again only if one of them bears on it. */
export class Revisions {
  private readonly all: Revision[] = [];
  private readonly last = new Map<Fault, { trigger: Trigger; afterEffects: string }>();

  get count(): number {
    return this.all.length;
  }

  note(faults: readonly Fault[]): void {
    for (const fault of faults) {
      const before = this.last.get(fault);
      const now = { trigger: fault.trigger, afterEffects: [...fault.afterEffects].join() };
      const isWider = before?.trigger !== now.trigger;
      if (isWider || before?.afterEffects !== now.afterEffects) this.all.push({ fault, isWider });
      this.last.set(fault, now);
    }
  }

  bearOn(failure: Observation, since: number): boolean {
    const { course, symptoms: [symptom] = [] } = failure.explanation.failure ?? {};
    if (!course || !symptom) return false;
    const courses = coursesOf(failure);
    return this.all.slice(since).some(({ fault, isWider }) => {
      if (causeIn(fault, course, symptom)) return true;
      const isInTrace = ({ parent, path, step }: Course): boolean =>
        (fault.triggeredIn(parent, path, step) ?? fault.triggeredIn(undefined, path, path.step)) !==
        undefined;
      return isWider && courses.some(isInTrace);
    });
  }
}
