import { Random } from "../base/random.js";
import type { Model } from "../model/model.js";
import type { Path } from "../model/path.js";
import { type Aimed, aimedSteps } from "./edges.js";
import { familiesOf } from "./families/index.js";
import { graphTests } from "./graph-tests.js";
import { recipesOf, testsFrom } from "./recipes.js";

/** The level promises 12,000. The rest is left for the probes of the readings. */
export const COMPACT_STEPS = 11_200;
/** A longer test of the graphs is not worth its one new class of input. */
const SHORT = 40;
/** The classes that no recipe sends may take this share of the steps that the recipes leave. */
const SHARE_OF_CLASSES = 0.3;

/** The steps that a plan has left, and what its tests have shown so far. */
class Budget {
  left = COMPACT_STEPS;
  private readonly texts = new Set<string>();
  private readonly labels = new Set<string | undefined>();
  /** Cells that some test passes before its last step. */
  private readonly followed = new Set<string>();

  /** Says whether the test is new and fits. */
  spend(path: Path): boolean {
    if (path.length > this.left || this.texts.has(path.text())) return false;
    this.texts.add(path.text());
    this.left -= path.length;
    for (const step of path.steps()) {
      this.labels.add(step.move?.inputClass.label);
      for (const { id } of step === path ? [] : step.step.cells) this.followed.add(id);
    }
    return true;
  }

  hasNewCell({ focus, path }: Aimed): boolean {
    return focus !== undefined && focus !== path && focus.step.cells.some(({ id }) => !this.followed.has(id));
  }

  hasNewClass({ aim }: Aimed): boolean {
    return aim !== undefined && aimedSteps(aim).some(({ move }) => !this.labels.has(move?.inputClass.label));
  }
}

/** The cells and the classes of input that the profile has, and that the recipes did not come to. */
function* gaps(model: Model, budget: Budget): Generator<Aimed> {
  const reserve = (1 - SHARE_OF_CLASSES) * budget.left;
  for (const test of graphTests(model, "standard")) {
    const isClassWorthIt = budget.left > reserve && test.path.length <= SHORT && budget.hasNewClass(test);
    if ((isClassWorthIt || budget.hasNewCell(test)) && budget.spend(test.path)) yield test;
  }
}

/** Each family gets as many steps as any other, for tests drawn from all over it. */
function* sharesOfFamilies(model: Model, budget: Budget, smoke: readonly Path[]): Generator<Aimed> {
  const random = new Random(1);
  const shuffled = (paths: Iterable<Path>): Path[] =>
    [...paths]
      .map((path) => ({ path, rank: random.seed() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ path }) => path);
  const families = familiesOf(model, "compact", smoke).map(([, paths]) => ({
    paths: shuffled(paths),
    spent: 0,
  }));
  const afterNext = ({ paths, spent }: (typeof families)[number]): number =>
    spent + (paths.at(-1)?.length ?? Number.POSITIVE_INFINITY);
  for (;;) {
    const [family] = families.toSorted((a, b) => afterNext(a) - afterNext(b));
    const path = family?.paths.pop();
    if (!family || !path) return;
    if (!budget.spend(path)) continue;
    family.spent += path.length;
    yield { path };
  }
}

/** What the compact level adds to the smoke level: the tests chosen by mutation, what the profile needs besides, and some of each family. */
export function* compactTests(model: Model, smoke: readonly Path[]): Generator<Aimed> {
  const budget = new Budget();
  for (const path of smoke) budget.spend(path);
  const recipes = recipesOf(model.suite.table.name);
  for (const test of testsFrom(model, recipes, recipes.compact)) if (budget.spend(test.path)) yield test;
  yield* gaps(model, budget);
  yield* sharesOfFamilies(model, budget, smoke);
}
