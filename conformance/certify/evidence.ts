import type { Place } from "../../machines/table/layout.js";
import type { Step } from "../../machines/table/step.js";
import type { Course, Strike } from "../diagnose/course.js";
import type { Fault } from "../diagnose/fault.js";
import type { Explanation } from "../diagnose/observation.js";
import { aimedSteps } from "../generate/edges.js";
import type { Test } from "../generate/plan.js";
import { placesOf, routeOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";

/** One step that the plan holds for a cell: an input, and the inputs that then identify the state. */
export interface Need {
  readonly cell: string;
  readonly step: Path;
}

/** Why a need was not met: a fault that stands in its way, or a reason in words. */
export type Obstacle = Fault | string;

export function needsOf(model: Model, { aim }: Test): Need[] {
  return (aim ? aimedSteps(aim) : []).flatMap((step) => {
    const places = new Set([...step.step.cells, ...placesOf(model, step.step)]);
    return [...places].flatMap((place) => (place ? [{ cell: place.id, step }] : []));
  });
}

/** After a patch the state is known, so what follows still shows what it was meant to. */
const isFollowed = ({ fault, isFinal }: Strike): boolean => !isFinal && fault.deviation.kind === "patch";

/** The fault that kept a failed test from meeting a need, if one did. */
export function obstacleTo({ cell, step }: Need, test: Test, { courses }: Explanation): Fault | undefined {
  const strikes = courses.flatMap((course) => course.strikes);
  const own = courses[step.length - 1];
  if (!own || routeOf(own.step) !== routeOf(step.step) || courses.length < test.path.length)
    return strikes.at(-1)?.fault;
  const here = strikes.find(
    ({ fault, occasion }) => occasion.path === step && fault.cellAt(occasion) === cell,
  );
  const later = courses.slice(step.length - 1).flatMap((course) => course.strikes);
  return (here ?? later.find((strike) => !isFollowed(strike)))?.fault;
}

/** What a run has shown of each cell, and what it has not. */
export class Evidence {
  /** By the index of each cell, the number of steps in which it behaved. */
  readonly counts: Float64Array;
  /** For each cell with a need that was not met, the first obstacle. A fault goes before any other. */
  readonly obstacles = new Map<string, Obstacle>();
  /** Cells with needs that other shards meet. */
  readonly shared = new Set<string>();
  /** Cells that some test of the plan passes, whether or not it was run. */
  readonly planned = new Set<string>();

  constructor(model: Model) {
    this.counts = new Float64Array(model.machine.layout.places.length);
  }

  credit(right: readonly { readonly step: Step }[]): void {
    const { counts } = this;
    for (const { step } of right)
      for (const { index } of step.cells) counts[index] = (counts[index] ?? 0) + 1;
  }

  /** Credits the steps of a failed test in which no fault struck, and holds each strike against its cell. */
  creditBetween(courses: readonly Course[]): void {
    this.credit(courses.filter(({ strikes, path }) => strikes.length === 0 && !path.survival));
    for (const { fault, occasion } of courses.flatMap(({ strikes }) => strikes))
      this.lose(fault.cellAt(occasion), fault);
  }

  lose(cell: string, obstacle: Obstacle): void {
    const known = this.obstacles.get(cell);
    if (!known || (typeof known === "string" && typeof obstacle !== "string"))
      this.obstacles.set(cell, obstacle);
  }

  has({ index }: Place): boolean {
    return (this.counts[index] ?? 0) > 0;
  }
}
