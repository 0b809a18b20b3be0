import { packagedFile } from "../../base/package.js";
import type { Suite } from "../../suites/suite.js";
import { c } from "./c.js";
import { java } from "./java.js";
import type { Files } from "./language.js";
import { profileText } from "./profile.js";
import { python } from "./python.js";
import { shapeOf } from "./shape.js";
import { typescript } from "./typescript.js";

export const LANGUAGES = { c, python, typescript, java };
export type LanguageName = keyof typeof LANGUAGES;

export interface Starter {
  readonly files: Files;
  readonly yours: string;
  readonly build?: string;
  readonly run: string;
}

function fixed(language: LanguageName, file: string): string {
  return packagedFile("conformance/adapters/starters/fixed", language, file);
}

export function starterFor(suite: Suite, name: LanguageName, needsClock = false): Starter {
  const { yours, loop, clock, generate, build, run } = LANGUAGES[name];
  const own = shapeOf(suite);
  const shape = { ...own, timed: own.timed || needsClock };
  const copied = [...loop, ...(shape.timed ? clock : [])].map((file) => [file, fixed(name, file)]);
  const files = { ...generate(shape), ...Object.fromEntries(copied), "profile.yaml": profileText(suite) };
  return { files, yours, build: build?.(shape), run };
}
