import { packagedFile } from "../base/package.js";
import type { Model } from "../model/model.js";
import type { Move, Path } from "../model/path.js";
import type { Parameters } from "../profile/parameters.js";
import type { InputClass, Scope } from "../suites/contract/generation.js";
import type { Aimed } from "./edges.js";
import { ALTERED, alteredClass } from "./families/alterations.js";
import { fitsClock } from "./families/index.js";
import { RAW, rawClass } from "./families/raw.js";

/**
 * A test as classes of input, so that it can be made again under any profile: the index of its parameters, and its
 * moves. A test that is aimed at a cell has three lists of moves: those before, those aimed at, and those after.
 */
export type Recipe = readonly [parameters: number, ...moves: string[]];

/** The tests of a machine that were chosen by mutation. `npm run recipes` chooses them. */
export interface Recipes {
  readonly labels: readonly string[];
  /** Each holds what differs from the defaults. */
  readonly parameters: readonly Parameters[];
  /** The traces that tell from the table those mutants which the generated tests miss. */
  readonly witnesses: readonly Recipe[];
  readonly compact: readonly Recipe[];
}

export const recipeFile = (machine: string): string => `conformance/suites/recipes/${machine}.json`;

export function recipesOf(machine: string): Recipes {
  return JSON.parse(packagedFile(recipeFile(machine)));
}

/** A move is the index of its label, then any pick and data after colons, then ! if it is for survival. */
export function textOf(moves: readonly Move[], indexOf: (label: string) => number): string {
  const words = moves.map(({ inputClass, pick, data, forSurvival }) => {
    const parts = [indexOf(inputClass.label), ...(pick || data ? [pick] : []), ...(data ? [data] : [])];
    return parts.join(":") + (forSurvival ? "!" : "");
  });
  return words.join(" ");
}

/** The class with this label, if the profile has it. */
export function classLabelled(model: Model, label: string): InputClass | undefined {
  const [own = "", how] = label.split(ALTERED);
  const inputClass = model.moveLabelled(own)?.inputClass;
  if (label !== RAW && !how) return inputClass;
  if (model.profile.payloads) return undefined;
  return how ? inputClass && alteredClass(model.families, inputClass, how) : rawClass(model.families);
}

/** The tests of these recipes, as far as the profile allows their inputs. */
export function* testsFrom(model: Model, all: Recipes, recipes: readonly Recipe[]): Generator<Aimed> {
  const classes = all.labels.map((label) => classLabelled(model, label));
  const scope = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  const roots: Path[] = [];
  const movesIn = (text = ""): Move[] =>
    text.split(" ").flatMap((word) => {
      const [index, pick = 0, data] = word.replace("!", "").split(":");
      const inputClass = word && classes[Number(index)];
      return inputClass ? { inputClass, pick: Number(pick), data, forSurvival: word.endsWith("!") } : [];
    });
  for (const [parameters, before, aimed, after] of recipes) {
    roots[parameters] ??= model.run(model.root(all.parameters[parameters]), scope.prologue ?? []);
    const node = model.replay(roots[parameters], movesIn(before));
    const end = model.replay(node, movesIn(aimed));
    const sequel = movesIn(after);
    const path = model.replay(end, sequel);
    const identifier = sequel.map(({ inputClass }) => inputClass.label);
    if (!fitsClock(model, path, end !== node)) continue;
    yield end === node ? { path } : { path, focus: end, aim: { scope, node, end, identifier } };
  }
}
