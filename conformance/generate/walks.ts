import { Random } from "../base/random.js";
import type { Model } from "../model/model.js";
import type { Move, Path } from "../model/path.js";
import { type Allowed, isRange, type Parameters, type Scalar } from "../profile/parameters.js";

/** A walk as numbers that pick each input among those possible. */
export interface WalkPlan {
  readonly parameters: Parameters;
  readonly prologue: number;
  readonly picks: readonly number[];
}

/** For each parameter, the sets of values that a walk draws from with equal chance. */
export function choicesFor({ suite, profile }: Model): [string, Allowed[]][] {
  return Object.entries(suite.claims.parameters).map(([name, { legal, usual, timer }]) => {
    const allowed = profile.parameters[name] ?? legal;
    if (!isRange(allowed)) return [name, [allowed]];
    const { min } = allowed;
    const max = Math.max(min, Math.min(allowed.max, usual ?? allowed.max));
    const small = { min, max: Math.min(max, min + (timer ? 2000 : 5)) };
    return [name, [small, { min, max }, ...(min === 0 ? [[0]] : [])]];
  });
}

const ATTEMPTS = 12;

export class Walker {
  private readonly model: Model;
  private readonly wheel: Move[] = [];

  constructor(model: Model) {
    this.model = model;
    for (const move of model.moves) {
      const slots = Math.ceil((move.inputClass.weight ?? 1) * 50);
      for (let slot = 0; slot < slots; slot++) this.wheel.push(move);
    }
  }

  walk({ parameters, prologue, picks }: WalkPlan): Path {
    const { model, wheel } = this;
    const prologues = model.suite.generation.walkPrologues ?? [[]];
    let path = model.run(model.root(parameters), prologues[prologue % prologues.length] ?? []);
    for (let pick of picks) {
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const { inputClass } = wheel[pick % wheel.length] as Move;
        pick = (Math.imul(pick ^ (pick >>> 15), 0x2c1b3c6d) + attempt + 1) >>> 1;
        const next = model.extend(path, { inputClass, pick: pick >>> 7 });
        if (!next) continue;
        path = next;
        break;
      }
    }
    return path;
  }
}

export function sampleWalks(model: Model, seed: number, count: number, length: number): WalkPlan[] {
  const random = new Random(seed);
  const choices = choicesFor(model);
  const draw = (allowed: Allowed): Scalar =>
    isRange(allowed) ? random.between(allowed.min, allowed.max) : random.of(allowed);
  return Array.from({ length: count }, () => ({
    parameters: Object.fromEntries(choices.map(([name, sets]) => [name, draw(random.of(sets))])),
    prologue: random.below(100),
    picks: Array.from({ length: random.between(length >> 2, length) }, () => random.seed()),
  }));
}
