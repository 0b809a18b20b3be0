import { DEFAULT_SEED, plan } from "../../generate/plan.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import type { Mutant } from "../../mutate/mutants.js";
import { Race } from "../../mutate/race.js";
import { Search } from "../../mutate/search.js";
import { Specimen } from "../../mutate/specimen.js";

/** None is the default seed, with which `linkproof mutate` searches. */
const SEEDS = [101, 102, 103];

/** The trace without each step that the mutant fails it without. */
function shortened(model: Model, mutant: Mutant, trace: Path): Path {
  const specimen = new Specimen(model, mutant);
  const root = trace.steps()[0] as Path;
  let best = trace;
  for (let size = trace.length >> 1; size > 0; size >>= 1) {
    for (let from = best.length - 2 - size; from >= 0; from -= size) {
      const fewer = model.replay(root, best.moves().toSpliced(from, size));
      best = specimen.failure(fewer.steps()) ?? best;
    }
  }
  return best;
}

export interface Witnesses {
  readonly traces: readonly Path[];
  /** The mutants that some trace tells from the table. */
  readonly distinguished: readonly Mutant[];
}

/** Traces for the mutants that the graphs miss and that some other test or a search tells from the table. */
export function witnessesFor(model: Model, mutants: readonly Mutant[]): Witnesses {
  const tests = [...plan(model, "standard", DEFAULT_SEED)];
  const race = new Race(model, mutants);
  for (const { path, stage } of tests) if (stage === 0) race.run(path);
  const byGraphs = new Set(race.killers.keys());
  for (const { path, stage } of tests) if (stage !== 0) race.run(path);
  const found = new Map([...race.killers].filter(([mutant]) => !byGraphs.has(mutant)));
  const search = new Search(model);
  for (const [at, seed] of SEEDS.entries()) {
    const left = race.survivors.filter((mutant) => !found.has(mutant));
    for (const [mutant, trace] of search.witnesses(left, seed, at === 0)) found.set(mutant, trace);
  }
  const rest = new Race(model, [...found.keys()]);
  const traces: Path[] = [];
  for (const [mutant, trace] of [...found].sort(([, a], [, b]) => a.length - b.length)) {
    if (rest.killers.has(mutant)) continue;
    traces.push(shortened(model, mutant, trace));
    rest.run(traces.at(-1) as Path);
  }
  return { traces, distinguished: [...byGraphs, ...found.keys()] };
}
