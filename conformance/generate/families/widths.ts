import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import { isRange, LARGEST } from "../../profile/parameters.js";
import { largest } from "../../profile/profile.js";
import type { Width } from "../../suites/contract/families.js";
import type { Level } from "../../suites/contract/generation.js";

/** Both sides of each power of two that bounds a type. One more than such a power is what a short field takes for 1. */
export const EDGES_OF_TYPES = [4, 7, 8, 15, 16, 31, 32].flatMap((bits) =>
  [-1, 0, 1].map((by) => 2 ** bits + by).filter((value) => value !== 2 ** 15 + 1),
);

function widthsOf(model: Model): Width[] {
  const { widths = [], recover, work } = model.families;
  const others = Object.entries(model.suite.claims.parameters).filter(
    ([name, { legal, timer, unsent }]) =>
      isRange(legal) && !timer && !unsent && !widths.some(({ parameter }) => parameter === name),
  );
  return [...widths, ...others.map(([parameter]) => ({ parameter, script: () => [...recover, ...work] }))];
}

function valuesOf({ suite, profile }: Model, { parameter = "", most, also = [] }: Width): Set<number> {
  const domain = suite.claims.parameters[parameter];
  const limit = domain ? largest(profile, parameter, domain) : LARGEST;
  const own = parameter in profile.parameters ? [limit] : [];
  const values = [...EDGES_OF_TYPES, ...own].filter((value) => value <= Math.min(limit, most ?? limit));
  return new Set([...values, ...also]);
}

/** Each count, length, credit, limit and identifier at the edges of the types that code may keep it in. */
export function* widthTests(model: Model, level: Level): Generator<Path> {
  for (const width of widthsOf(model)) {
    const { parameter, beside, script } = width;
    for (const value of valuesOf(model, width)) {
      const root = model.root({ ...beside?.(value), ...(parameter && { [parameter]: value }) });
      if (!parameter || root.parameters[parameter] === value) yield model.run(root, script(value, level));
    }
  }
}

/** Each parameter that an input can change, changed by much while work is in flight. */
export function* changeTests(model: Model): Generator<Path> {
  const { prologues = [], changes = [], sequels = [] } = model.families.changes ?? {};
  for (const { parameters, script } of prologues) {
    const node = model.run(model.root(parameters), script);
    for (const change of changes) {
      const changed = model.run(node, [change]);
      if (changed !== node) for (const sequel of sequels) yield model.run(changed, sequel);
    }
  }
}
