import { writeFileSync } from "node:fs";
import type { Aimed } from "../../generate/edges.js";
import { type Recipe, recipeFile, textOf } from "../../generate/recipes.js";
import type { Model } from "../../model/model.js";
import type { Parameters } from "../../profile/parameters.js";

function indexIn(list: string[], item: string): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}

/** Writes a machine's recipes, one to a line. */
export function writeRecipes(model: Model, witnesses: readonly Aimed[], compact: readonly Aimed[]): void {
  const { name, defaults } = model.suite.table;
  const labels: string[] = [];
  const parameters: string[] = [];
  const recipeOf = ({ path, aim }: Aimed): Recipe => {
    const own = Object.entries(path.parameters).filter(
      ([key, value]) => (defaults.parameters as Parameters)[key] !== value,
    );
    const moves = path.moves();
    const [from, to] = [(aim?.node?.length ?? 1) - 1, (aim?.end.length ?? 1) - 1];
    const parts = aim ? [moves.slice(0, from), moves.slice(from, to), moves.slice(to)] : [moves];
    const texts = parts.map((part) => textOf(part, (label) => indexIn(labels, label)));
    return [indexIn(parameters, JSON.stringify(Object.fromEntries(own))), ...texts];
  };
  const lines = (all: readonly unknown[]): string[] => all.map((one) => JSON.stringify(one));
  const lists = {
    witnesses: lines(witnesses.map(recipeOf)),
    compact: lines(compact.map(recipeOf)),
    labels: lines(labels),
    parameters,
  };
  const texts = Object.entries(lists).map(([key, list]) => `"${key}": [\n${list.join(",\n")}\n]`);
  writeFileSync(recipeFile(name), `{\n${texts.join(",\n")}\n}\n`);
}
