import fc from "fast-check";
import { faults } from "../../adapters/plain/index.js";
import { certify } from "../../certify/certify.js";
import { DEFAULT_SEED } from "../../generate/plan.js";
import type { Report } from "../../report/format.js";
import { inProcess } from "../../run/local-link.js";
import { suiteNamed } from "../../suites/registry.js";
import { handlerOf, type Mixture } from "./ablation.js";

export const CORE_MACHINES = ["fop1", "farm1", "pac", "spwr-tx", "spwr-rx", "rmap-target"];
const FAULTS_IN_MIXTURE = 5;

/**
 * Mixtures for each machine in turn. Left out are faults that do not repeat, whose replies cannot be
 * compared, and those that are several.
 */
export function drawMixtures(count: number, seed: number): Mixture[] {
  return Array.from({ length: count }, (_, at) => {
    const machine = CORE_MACHINES[at % CORE_MACHINES.length] as string;
    const names = (faults[machine] ?? [])
      .filter(({ repeats, compound }) => repeats !== false && !compound)
      .map(({ name }) => name);
    const arbitrary = fc.shuffledSubarray(names, {
      minLength: FAULTS_IN_MIXTURE,
      maxLength: FAULTS_IN_MIXTURE,
    });
    const [drawn = []] = fc.sample(fc.noBias(arbitrary), { seed: 1000 * seed + at, numRuns: 1 });
    return { machine, faults: drawn.toSorted() };
  });
}

export function runMixture(mixture: Mixture, seed: number = DEFAULT_SEED): Promise<Report> {
  return certify(suiteNamed(mixture.machine), { connect: inProcess(() => handlerOf(mixture)), seed });
}
