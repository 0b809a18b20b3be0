import { DEFAULT_SEED, plan, type Test } from "../../generate/plan.js";
import { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import { resolveProfile } from "../../profile/resolve.js";
import { suiteNamed } from "../../suites/registry.js";
import { mutantsIn, type SourceMutant } from "./sources.js";
import { Trial } from "./trial.js";

/** The machines of each folder of plain implementations, which share some of its files. */
export const FOLDERS: Readonly<Record<string, readonly string[]>> = {
  telecommand: ["farm1", "pac", "cltu-receiver", "fop1"],
  "spacewire-r": ["spwr-tx", "spwr-rx"],
  rmap: ["rmap-target"],
  rddp: ["grddp-rx", "grddp-tx", "jrddp-rx", "jrddp-tx"],
  packets: ["spw-packet-transfer", "packet-extractor"],
  "time-code": ["time-code"],
};

/** What the standard level of one machine did to the mutants that were left for it. */
export interface Round {
  readonly model: Model;
  readonly tests: readonly Test[];
  readonly trial: Trial;
  /** For each mutant that it killed, the shortest test that did. */
  readonly killers: ReadonlyMap<SourceMutant, { test: Path; trace: Path }>;
}

export interface SourceScore {
  readonly killed: number;
  /** Each with whether any test reached it. */
  readonly survivors: ReadonlyMap<SourceMutant, boolean>;
}

/** Runs the standard level of each machine of a folder on each mutant of its source. */
export async function scoreOf(
  folder: string,
  machines: readonly string[],
  onRound?: (round: Round) => void,
): Promise<SourceScore> {
  const { mutants, instrumented } = await mutantsIn(folder);
  const alive = new Set(mutants);
  const reached = new Set<SourceMutant>();
  const atLoad = new Set<string>();
  let killed = 0;
  for (const machine of machines) {
    const model = new Model(suiteNamed(machine), resolveProfile());
    const tests = [...plan(model, "standard", DEFAULT_SEED)];
    const paths = tests.map(({ path }) => path).sort((a, b) => a.length - b.length);
    const trial = new Trial(model, paths, instrumented);
    const killers = new Map<SourceMutant, { test: Path; trace: Path }>();
    for (const mutant of alive) {
      const reaching = trial.testsReaching(mutant);
      if (reaching.length === 0) continue;
      reached.add(mutant);
      const killer = trial.killer(mutant, reaching);
      if (killer) killers.set(mutant, killer);
    }
    for (const mutant of killers.keys()) alive.delete(mutant);
    for (const id of trial.atLoad) atLoad.add(id);
    killed += killers.size;
    onRound?.({ model, tests, trial, killers });
  }
  const used = new Set([...reached].map(({ file }) => file));
  const counted = [...alive].filter(
    (mutant) => reached.has(mutant) || (used.has(mutant.file) && !atLoad.has(mutant.id)),
  );
  return { killed, survivors: new Map(counted.map((mutant) => [mutant, reached.has(mutant)])) };
}
