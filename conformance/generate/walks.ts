import fc from "fast-check";
import type { Model } from "../model/model.js";
import type { Move, Path } from "../model/path.js";
import { type Domain, isRange, type Parameters, type Scalar } from "../profile/parameters.js";

/** A walk as fast-check makes and shrinks it: numbers that pick each input among those possible. */
export interface WalkPlan {
  readonly parameters: Parameters;
  readonly prologue: number;
  readonly picks: readonly number[];
}

function values(model: Model, name: string, { legal, usual, timer }: Domain): fc.Arbitrary<Scalar> {
  const allowed = model.profile.parameters[name] ?? legal;
  if (!isRange(allowed)) return fc.constantFrom(...allowed);
  const { min } = allowed;
  const max = Math.max(min, Math.min(allowed.max, usual ?? allowed.max));
  const small = fc.integer({ min, max: Math.min(max, min + (timer ? 2000 : 5)) });
  return fc.oneof(small, fc.integer({ min, max }), ...(min === 0 ? [fc.constant(0)] : []));
}

export function walkPlans(
  model: Model,
  size: { minLength?: number; maxLength: number },
): fc.Arbitrary<WalkPlan> {
  const parameters = Object.entries(model.suite.claims.parameters).map(([name, domain]) => [
    name,
    values(model, name, domain),
  ]);
  return fc.record({
    parameters: fc.record(Object.fromEntries(parameters)) as fc.Arbitrary<Parameters>,
    prologue: fc.nat(99),
    picks: fc.array(fc.noBias(fc.nat()), { ...size, size: "max" }),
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
  return fc.sample(walkPlans(model, { minLength: length >> 2, maxLength: length }), { seed, numRuns: count });
}
