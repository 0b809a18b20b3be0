import type { Step } from "../../machines/table/step.js";
import { blamed } from "../model/cells.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Course, Occasion } from "./course.js";
import type { Observation } from "./observation.js";
import { occasionsFor } from "./occasions.js";
import type { Patch } from "./patch.js";
import { changes } from "./patched-step.js";
import { isFatal, isKeyOfBreakdown, type Mismatch, type Symptom } from "./symptoms.js";
import { conditionOf, fittedTo, holds, isFailedCheck, isTrue, type Trigger } from "./trigger.js";

/** Nothing shows at once, and no patch predicts what shows later. */
export interface Damage {
  readonly kind: "damage";
  readonly key: string;
  /** Steps that were seen to do it, and steps like them that were seen not to. */
  readonly examples: readonly Occasion[];
  readonly counterexamples: readonly Occasion[];
  /** The parameters that matter. */
  readonly telling: readonly string[];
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

/** Whether an after-effect comes after a strike that some reply showed, or also after one that none did. */
export type Onset = "visible" | "latent";

/** The failure from which a fault was first found, as it stood then. */
export interface Origin {
  readonly observation: Observation;
  readonly path: Path;
  readonly symptom: Symptom | undefined;
  /** The failing step as it should have gone. */
  readonly expected: Course | undefined;
  readonly occasion: Occasion;
}

/** A deviation, and the trigger under which the implementation shows it. */
export class Fault {
  readonly deviation: Deviation;
  trigger: Trigger;
  /** The trigger as first found. It names the fault, so that the random walks cannot change the name. */
  readonly firstTrigger: Trigger;
  /** Terms that were true at its first occasions, but are not asked of later ones. */
  circumstances: Trigger = [];
  origin: Origin | undefined;
  /** The share of the occasions with its trigger at which it was seen. */
  precision = 1;
  /** The keys of the symptoms that were shown to follow from its trigger, in later steps. */
  readonly afterEffects = new Map<string, Onset>();
  /** Some of the occasions at which it struck. */
  readonly occasions: Occasion[] = [];
  /** For each cell in which it struck, the shortest failures. */
  readonly witnesses = new Map<string, Observation[]>();
  /** Cells in which a fault would look the same from outside. */
  alike: readonly string[] = [];
  /** Other cells that its shortest trace needs. Where no patch explains it, it may lie in any of them. */
  suspects: readonly string[] = [];
  /** Only for a fault that does not show every time. */
  rate: Rate | undefined;
  /** The fault of which this is one more appearance. */
  partOf: Fault | undefined;
  private readonly model: Model;
  private readonly changing = new WeakMap<Step, boolean>();

  constructor(model: Model, deviation: Deviation, trigger: Trigger) {
    this.model = model;
    this.deviation = deviation;
    this.trigger = trigger;
    this.firstTrigger = trigger;
  }

  get root(): Fault {
    return this.partOf?.root ?? this;
  }

  /** It takes an input for another than it is. */
  get misreads(): boolean {
    return this.deviation.kind === "patch" && this.deviation.misreads === true;
  }

  /** What was true at every occasion at which it was seen. */
  get seenTrigger(): Trigger {
    const circumstances = this.circumstances.filter((term) =>
      this.occasions.every((one) => isTrue(term, one)),
    );
    return [...this.trigger, ...circumstances].flatMap((term) => fittedTo(term, this.occasions) ?? []);
  }

  /** Whether the adapter has to be restarted after it. */
  get isFatal(): boolean {
    const keys = [this.deviation.key, ...this.afterEffects.keys()];
    return keys.some(isKeyOfBreakdown);
  }

  /** Whether no reply of use comes when it strikes. */
  get endsTest(): boolean {
    return this.deviation.kind === "symptom" && isFatal(this.deviation.symptom);
  }

  foundIn(observation: Observation, occasion: Occasion): this {
    const { path, symptoms, explanation } = observation;
    this.origin = {
      observation,
      path,
      symptom: symptoms[0],
      expected: explanation.failure?.course,
      occasion,
    };
    return this;
  }

  /** The first occasion in a step at which its trigger holds. */
  triggeredIn(before: Course | undefined, path: Path, step: Step): Occasion | undefined {
    return this.occasionsIn(before, path, step).find((occasion) => holds(this.trigger, occasion));
  }

  /** Like `triggeredIn`, but also where the output that would show it comes only later. */
  setOffIn({ parent, path, step }: Course): Occasion | undefined {
    const occasion = this.triggeredIn(parent, path, step);
    if (this.deviation.kind === "patch") return occasion && this.isChanging(occasion) ? occasion : undefined;
    if (occasion || !parent || conditionOf(this.trigger).length === 0) return occasion;
    // A bound beside a reason mostly says when the effect shows at once.
    const hasReason = conditionOf(this.trigger).some(({ value }) => value === true);
    const core = this.trigger.filter(({ value }) => !hasReason || typeof value !== "number");
    const silent = new Occasion(parent, path, step, blamed(this.model, step));
    return this.deviation.kind !== "leftover" && holds(core, silent) ? silent : undefined;
  }

  private isChanging(occasion: Occasion): boolean {
    const verdict = this.changing.get(occasion.step) ?? changes(this.model, { fault: this, occasion });
    this.changing.set(occasion.step, verdict);
    return verdict;
  }

  occasionsIn(before: Course | undefined, path: Path, step: Step): Occasion[] {
    return occasionsFor(this.model, this.deviation, before, path, step);
  }

  /** The latest occasion, in this step or before it, at which it was seen or must be taken to have struck. */
  lastStruck(last: Course | undefined): Occasion | undefined {
    if (this.deviation.kind === "damage") return this.lastTriggered(last);
    for (let course = last; course; course = course.parent) {
      const strike = course.strikes.find(({ fault }) => fault === this);
      if (strike) return strike.occasion;
    }
    return undefined;
  }

  /** The latest occasion, in this step or before it, at which its trigger held. */
  lastTriggered(last: Course | undefined): Occasion | undefined {
    for (let course = last; course; course = course.parent) {
      const strike = course.strikes.find(({ fault }) => fault === this);
      const occasion = strike?.occasion ?? this.setOffIn(course);
      if (occasion) return occasion;
    }
    return undefined;
  }

  /** The cell that answers for a strike. An input that is no event is named by its state and type. */
  cellAt({ place, step, path, from }: Occasion): string {
    if (this.deviation.kind === "leftover") return `${step.state}/${path.input.type}`;
    // An invalid input belongs to its own row, whichever it was taken for.
    const invalid = this.trigger.some(isFailedCheck) ? blamed(this.model, path.step) : undefined;
    if (invalid) return `${from.state}/${invalid.event}`;
    const passed = this.endsTest ? this.trigger.find(({ fact }) => fact.event)?.fact.event : undefined;
    const needed = step.cells.find(({ event }) => event === passed);
    if (needed) return needed.id;
    const byField = this.deviation.kind === "symptom" && !this.deviation.symptom.field;
    const field = byField ? this.trigger.find(({ fact }) => fact.isEchoed)?.fact.field : undefined;
    const answerable = field ? blamed(this.model, step, { field }) : place;
    return answerable?.id ?? `${from.state}/${path.input.type}`;
  }
}
