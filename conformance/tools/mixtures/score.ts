import { faults } from "../../adapters/plain/index.js";
import { DEFAULT_SEED, plan, type Test } from "../../generate/plan.js";
import { placesOf } from "../../model/cells.js";
import { Model } from "../../model/model.js";
import { resolveProfile } from "../../profile/resolve.js";
import type { Report } from "../../report/format.js";
import { grouped } from "../../report/verdict.js";
import { suiteNamed } from "../../suites/registry.js";
import { Ablation, handlerOf, type Mixture, repliesOf } from "./ablation.js";

export interface Score {
  /** The faults that change some reply of the standard level, with the others present. */
  readonly visible: readonly string[];
  /** For each group of findings, the faults that its first trace needs. */
  readonly groups: readonly (readonly string[])[];
  /** The visible faults that have a group of their own. */
  readonly named: readonly string[];
  /** Cells reported as `pass` although a test of the standard level shows a fault in them. */
  readonly falsePasses: readonly string[];
}

/** The most faults that can each be given a different group whose trace shows it. */
function matched(names: readonly string[], groups: readonly (readonly string[])[]): string[] {
  const [name, ...rest] = names;
  if (name === undefined) return [];
  const options = groups.flatMap((group, at) =>
    group.includes(name) ? [[name, ...matched(rest, groups.toSpliced(at, 1))]] : [],
  );
  return [...options, matched(rest, groups)].reduce((best, one) => (one.length > best.length ? one : best));
}

function testsOf(model: Model): Iterable<Test> {
  return plan(model, "standard", DEFAULT_SEED);
}

function visibleIn(model: Model, mixture: Mixture, ablation: Ablation): string[] {
  const visible = new Set<string>();
  for (const { path } of testsOf(model)) {
    const unseen = mixture.faults.filter((name) => !visible.has(name));
    if (unseen.length === 0) break;
    for (const name of ablation.needed(path.requests(), unseen)) visible.add(name);
  }
  return [...visible];
}

/**
 * Of these cells, the ones in which some test shows the fault, seeded alone: its first wrong reply comes in
 * that cell, or after it and no other cell of the fault.
 */
function shownIn(model: Model, name: string, own: readonly string[], suspects: readonly string[]): string[] {
  const machine = model.suite.table.name;
  const faulty = handlerOf({ machine, faults: [name] });
  const sound = handlerOf({ machine, faults: [] });
  const shown = new Set<string>();
  for (const { path } of suspects.length > 0 ? testsOf(model) : []) {
    const cells = path.steps().map(({ step }) => placesOf(model, step).map((place) => place?.id ?? ""));
    if (!cells.flat().some((cell) => suspects.includes(cell))) continue;
    const right = repliesOf(sound, path.requests());
    const wrong = repliesOf(faulty, path.requests()).findIndex((reply, at) => reply !== right[at]);
    const inLast = (cells[wrong] ?? []).filter((cell) => own.includes(cell));
    const passed = cells
      .slice(0, wrong + 1)
      .flat()
      .filter((cell) => own.includes(cell));
    const candidates = new Set(inLast.length > 0 ? inLast : passed);
    for (const cell of candidates.size === 1 ? candidates : []) shown.add(cell);
  }
  return suspects.filter((cell) => shown.has(cell));
}

export function scoreMixture(mixture: Mixture, report: Report): Score {
  const model = new Model(suiteNamed(mixture.machine), resolveProfile());
  const ablation = new Ablation(mixture);
  const visible = visibleIn(model, mixture, ablation);
  const catalogue = (faults[mixture.machine] ?? []).filter(({ name }) => visible.includes(name));
  const falsePasses = catalogue.flatMap(({ name, cells }) => {
    const passed = cells.filter((cell) => report.cells[cell] === "pass");
    return shownIn(model, name, cells, passed);
  });
  const groups = grouped(report.findings).map(([first]) => ablation.behind(first));
  return { visible, groups, named: matched(visible, groups), falsePasses: [...new Set(falsePasses)] };
}
