import type { Place } from "../../machines/table/layout.js";
import type { Step } from "../../machines/table/step.js";
import type { Path } from "../model/path.js";
import type { Scalar } from "../profile/parameters.js";
import type { World } from "../run/oracle.js";
import type { Fault } from "./fault.js";

/** One cell at one step of a trace: what a trigger is true or false of. */
export class Occasion {
  /** How the implementation came here. A step that is only planned has no such course. */
  readonly before: Course | undefined;
  readonly path: Path;
  /** What the step does unless a fault strikes here. */
  readonly step: Step;
  readonly place: Place | undefined;
  /** The values of the facts asked for so far. */
  values: Map<string, Scalar | undefined> | undefined;

  constructor(before: Course | undefined, path: Path, step: Step, place: Place | undefined) {
    this.before = before;
    this.path = path;
    this.step = step;
    this.place = place;
  }

  /** The state that the input meets. */
  get from(): Step {
    return this.before?.step ?? this.path.parent?.step ?? this.step;
  }
}

/** A fault taking effect. */
export interface Strike {
  readonly fault: Fault;
  /** Where it lies, which for an after-effect is an earlier step. */
  readonly occasion: Occasion;
  /** The state is unknown from here on. */
  readonly isFinal?: boolean;
}

/** A world in which known faults may have struck, with all the steps that led to it. */
export interface Course extends World {
  readonly parent: Course | undefined;
  readonly path: Path;
  /** In this step. */
  readonly strikes: readonly Strike[];
  /** Strikes in all its steps. */
  readonly struck: number;
  /** How often a fault's trigger held without a strike. */
  readonly spared: number;
}

export function stepsOf(last: Course | undefined): Course[] {
  const courses: Course[] = [];
  for (let course = last; course; course = course.parent) courses.push(course);
  return courses.reverse();
}
