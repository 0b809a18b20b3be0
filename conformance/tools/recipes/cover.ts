import type { Aimed } from "../../generate/edges.js";
import type { Model } from "../../model/model.js";
import type { Mutant } from "../../mutate/mutants.js";
import { Race } from "../../mutate/race.js";

/** A longer test is a candidate only for a mutant that no shorter one kills. */
const SHORT = 30;
/** More candidates for one mutant hardly make the cover shorter. */
const MOST_KILLERS = 40;

interface Candidate {
  readonly test: Aimed;
  victims: readonly Mutant[];
}

function candidatesAmong(model: Model, mutants: readonly Mutant[], tests: readonly Aimed[]): Candidate[] {
  const race = new Race(model, mutants);
  const counts = new Map<Mutant, number>();
  const candidates: Candidate[] = [];
  const isShort = ({ path }: Aimed): boolean => path.length <= SHORT;
  for (const test of tests.filter(isShort)) {
    const victims = [...race.victimsOf(test.path)].map(([specimen]) => specimen);
    for (const specimen of victims) {
      counts.set(specimen.mutant, (counts.get(specimen.mutant) ?? 0) + 1);
      if (counts.get(specimen.mutant) === MOST_KILLERS) race.remove(specimen);
    }
    candidates.push({ test, victims: victims.map(({ mutant }) => mutant) });
  }
  const rest = new Race(
    model,
    mutants.filter((mutant) => !counts.has(mutant)),
  );
  for (const { path } of tests.filter((test) => !isShort(test)).sort((a, b) => a.path.length - b.path.length))
    rest.run(path);
  const long = [...new Set(rest.killers.values())].map((path) => ({
    test: { path },
    victims: [...rest.killers].flatMap(([mutant, trace]) => (trace === path ? mutant : [])),
  }));
  return [...candidates, ...long];
}

/** Tests that kill all these mutants, chosen greedily by how many each kills for a step. */
export function greedyCover(model: Model, mutants: readonly Mutant[], tests: readonly Aimed[]): Aimed[] {
  let candidates = candidatesAmong(model, mutants, tests);
  const worthOf = ({ victims, test }: Candidate): number => victims.length / test.path.length;
  const chosen: Aimed[] = [];
  for (;;) {
    candidates = candidates.filter(({ victims }) => victims.length > 0);
    if (candidates.length === 0) return chosen;
    const best = candidates.reduce((a, b) => (worthOf(b) > worthOf(a) ? b : a));
    const dead = new Set(best.victims);
    chosen.push(best.test);
    for (const one of candidates)
      if (one.victims.some((mutant) => dead.has(mutant)))
        one.victims = one.victims.filter((mutant) => !dead.has(mutant));
  }
}
