import fc from "fast-check";
import { choicesFor, type WalkPlan } from "../generate/walks.js";
import type { Model } from "../model/model.js";
import { type Allowed, isRange, type Parameters, type Scalar } from "../profile/parameters.js";

function valuesOf(allowed: Allowed): fc.Arbitrary<Scalar> {
  return isRange(allowed) ? fc.integer({ min: allowed.min, max: allowed.max }) : fc.constantFrom(...allowed);
}

/** Walks as fast-check makes and shrinks them. */
export function walkPlans(model: Model, size: { maxLength: number }): fc.Arbitrary<WalkPlan> {
  const parameters = choicesFor(model).map(([name, choices]) => [name, fc.oneof(...choices.map(valuesOf))]);
  return fc.record({
    parameters: fc.record(Object.fromEntries(parameters)) as fc.Arbitrary<Parameters>,
    prologue: fc.nat(99),
    picks: fc.array(fc.noBias(fc.nat()), { ...size, size: "max" }),
  });
}
