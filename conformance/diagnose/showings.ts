import type { Diagnosis } from "./diagnosis.js";
import type { Fault } from "./fault.js";
import { answerAt, Follower } from "./follower.js";
import type { Observation } from "./observation.js";
import { Search, type Showing } from "./showing-search.js";
import { noteWitness } from "./witnesses.js";

/** A further cell is not blamed on a trace that meets other faults and is this many times as long as the shortest. */
const DOUBTFUL = 4;

function cellsOf(faults: readonly Fault[], root: Fault): string[] {
  return [
    ...new Set(
      faults.filter((fault) => fault.root === root).flatMap(({ witnesses }) => [...witnesses.keys()]),
    ),
  ];
}

type Found = readonly [Search, Showing];

function searchesFor(diagnosis: Diagnosis, faults: readonly Fault[], root: Fault): Found[] {
  const found = (isAnywhere: boolean): Found[] =>
    cellsOf(faults, root)
      .map((cell) => new Search(diagnosis, faults, root, cell, isAnywhere))
      .flatMap((search) => {
        const showing = search.best();
        return showing ? [[search, showing] as const] : [];
      })
      .sort(([, a], [, b]) => a.expected.path.length - b.expected.path.length);
  const certain = found(false);
  return certain.length > 0 ? certain : found(true).slice(0, 1);
}

/** A fault whose every witness the others explain too is part of the one that does. */
function withoutRedundant(diagnosis: Diagnosis): readonly Fault[] {
  let faults = diagnosis.faults;
  const roots = faults
    .filter(({ partOf }) => !partOf)
    .sort((a, b) => a.occasions.length - b.occasions.length);
  for (const root of roots) {
    if (searchesFor(diagnosis, faults, root).length > 0) continue;
    const others = faults.filter((fault) => fault.root !== root);
    const rest = new Follower(
      diagnosis.known.model,
      others.filter(({ trigger }) => trigger.length > 0),
      [],
    );
    const explanations = [...root.witnesses.values()].flat().map((one) => rest.explain(one));
    if (explanations.some(({ failure }) => failure)) continue;
    const strikes = explanations.flatMap(({ courses }) => courses.flatMap((course) => course.strikes));
    if (strikes.length === 0) continue;
    root.partOf = strikes.at(-1)?.fault;
    faults = others;
  }
  return faults;
}

/** No fault may go unreported, even if following its tests again does not lead to it. */
function asFound({ known: { model } }: Diagnosis, fault: Fault): Showing[] {
  const { observation, expected, occasion } = fault.origin ?? {};
  const answer = observation && expected && answerAt(model, observation, expected.path.length - 1);
  if (!answer || !occasion) throw new Error(`no trace shows the fault "${fault.deviation.key}"`);
  return [
    {
      cell: fault.cellAt(occasion),
      strike: { fault, occasion },
      observation,
      expected,
      answer,
      rate: fault.rate,
    },
  ];
}

export interface Confines {
  /** Outside these, a fault gets one trace at most. */
  readonly cells?: ReadonlySet<string>;
  /** The one test to show, as it is. */
  readonly sole?: Observation;
}

/** For each fault, a trace for each cell in which it was shown, the shortest first. */
export async function showingsOf(
  diagnosis: Diagnosis,
  { cells, sole }: Confines,
): Promise<Map<Fault, Showing[]>> {
  if (sole) {
    for (const { witnesses } of diagnosis.faults) witnesses.clear();
    noteWitness(sole);
  }
  const faults = withoutRedundant(diagnosis);
  const all = new Map<Fault, Showing[]>();
  for (const root of faults.filter(({ partOf }) => !partOf)) {
    const beside = searchesFor(diagnosis, faults, root);
    const own = faults.filter((fault) => fault.root === root);
    const found = beside.length > 0 ? beside : searchesFor(diagnosis, own, root);
    const chosen = found.filter(([, { cell }]) => cells?.has(cell) ?? true);
    const showings: Showing[] = [];
    for (const [search, start] of chosen.length > 0 ? chosen : found.slice(0, 1)) {
      const [first] = showings;
      const showing = sole ? { ...start, rate: root.rate } : await search.shortest(start, !first);
      const isLong =
        first !== undefined && showing.expected.path.length > DOUBTFUL * first.expected.path.length;
      if (!isLong || search.company(showing) === 0) showings.push(showing);
    }
    if (showings.length === 0) showings.push(...asFound(diagnosis, root));
    all.set(
      root,
      showings.sort((a, b) => a.expected.path.length - b.expected.path.length),
    );
  }
  return all;
}
