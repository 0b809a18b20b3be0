import type { Step } from "../../machines/table/step.js";
import { blamed, placesOf } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Course, Occasion } from "./course.js";
import type { Observation } from "./observation.js";
import type { Patch } from "./patch.js";
import { isFatal, isKeyOfBreakdown, type Mismatch, siteOf } from "./symptoms.js";
import { holds, type Trigger } from "./trigger.js";

/** Nothing shows at once, and no patch predicts what shows later. */
export interface Damage {
  readonly kind: "damage";
  readonly key: string;
  /** Steps that were seen to do it, and steps like them that were seen not to. */
  readonly examples: readonly Occasion[];
  readonly counterexamples: readonly Occasion[];
}

/** State that `reset` does not clear. */
export interface Leftover {
  readonly kind: "leftover";
  readonly key: string;
  /** The test that left it. */
  readonly earlier: Observation;
  /** The variable that holds it, if one of the standard's does. */
  readonly variable?: string;
}

/** Instances that should be independent are not, so that anything may go wrong. */
export interface Interference {
  readonly kind: "interference";
  readonly key: string;
}

export type Deviation = Patch | Mismatch | Damage | Interference | Leftover;

/** In how many runs of its trace a fault showed. */
export interface Rate {
  readonly failed: number;
  readonly runs: number;
}

/** A deviation, and the trigger under which the implementation shows it. */
export class Fault {
  readonly deviation: Deviation;
  trigger: Trigger;
  /** The trigger as first found. It names the fault, so that the random walks cannot change the name. */
  readonly firstTrigger: Trigger;
  /** The share of the occasions with its trigger at which it was seen. */
  precision = 1;
  /** The keys of the symptoms that were shown to follow from its trigger, in later steps. */
  readonly afterEffects = new Set<string>();
  /** Some of the occasions at which it struck. */
  readonly occasions: Occasion[] = [];
  /** For each cell in which it struck, the shortest failures. */
  readonly witnesses = new Map<string, Observation[]>();
  /** Cells in which a fault would look the same from outside. */
  alike: readonly string[] = [];
  /** Only for a fault that does not show every time. */
  rate: Rate | undefined;
  /** The fault of which this is one more appearance. */
  partOf: Fault | undefined;
  private readonly model: Model;

  constructor(model: Model, deviation: Deviation, trigger: Trigger) {
    this.model = model;
    this.deviation = deviation;
    this.trigger = trigger;
    this.firstTrigger = trigger;
  }

  get root(): Fault {
    return this.partOf?.root ?? this;
  }

  /** Whether the adapter has to be restarted after it. */
  get isFatal(): boolean {
    const keys = [this.deviation.key, ...this.afterEffects];
    return keys.some(isKeyOfBreakdown);
  }

  /** Whether no reply of use comes when it strikes. */
  get endsTest(): boolean {
    return this.deviation.kind === "symptom" && isFatal(this.deviation.symptom);
  }

  /** The first occasion in a step at which its trigger holds. */
  triggeredIn(before: Course | undefined, path: Path, step: Step): Occasion | undefined {
    return this.occasionsIn(before, path, step).find((occasion) => holds(this.trigger, occasion));
  }

  occasionsIn(before: Course | undefined, path: Path, step: Step): Occasion[] {
    return occasionsFor(this.model, this.deviation, before, path, step);
  }

  /** The latest occasion, in this step or before it, at which its trigger held. */
  lastTriggered(last: Course | undefined): Occasion | undefined {
    for (let course = last; course; course = course.parent) {
      const strike = course.strikes.find(({ fault }) => fault === this);
      const occasion = strike?.occasion ?? this.triggeredIn(course.parent, course.path, course.step);
      if (occasion) return occasion;
    }
    return undefined;
  }

  /** The cell that answers for a strike. An input that is no event is named by its state and type. */
  cellAt({ place, step, path, from }: Occasion): string {
    if (this.deviation.kind === "leftover") return `${step.state}/${path.input.type}`;
    const byField = this.deviation.kind === "symptom" && !this.deviation.symptom.field;
    const field = byField
      ? this.trigger.find(({ fact }) => fact.clause && fact.field)?.fact.field
      : undefined;
    const answerable = field ? blamed(this.model, step, { field }) : place;
    return answerable?.id ?? `${from.state}/${path.input.type}`;
  }
}

/** The occasions in a step at which a deviation could happen. */
export function occasionsFor(
  model: Model,
  deviation: Deviation,
  before: Course | undefined,
  path: Path,
  step: Step,
): Occasion[] {
  const at = (place: Occasion["place"]): Occasion => new Occasion(before, path, step, place);
  if (deviation.kind === "leftover") return path.parent ? [] : [at(undefined)];
  if (deviation.kind === "symptom") {
    const site = siteOf(model, deviation, step, path.parameters);
    return site ? [at(site.place)] : [];
  }
  if (!path.parent) return [];
  if (deviation.kind !== "patch") return [at(blamed(model, step))];
  return placesOf(model, step)
    .filter((place) => deviation.concerns?.(place) ?? true)
    .map(at);
}
