import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import type { Handler, PlainOptions } from "../../adapters/plain/index.js";
import { CATALOGUE, PLAIN, TICK, withLoopsGuarded } from "./sources.js";

type Exports = Record<string, unknown>;
type Compiled = (module: { exports: Exports }, require: (name: string) => unknown, tick: () => void) => void;
export type Creators = Record<string, (options: PlainOptions) => Handler>;

/** Stands for any list of faults, whose witnesses a mutant could otherwise break while they are being made. */
const EMPTY: Exports = new Proxy({}, { get: (_, key) => (typeof key === "string" ? EMPTY : undefined) });

function compiled(source: string): Compiled {
  const { code } = transformSync(source, { loader: "ts", format: "cjs", target: "es2023" });
  return new Function("module", "require", TICK, `"use strict";${code}`) as Compiled;
}

/** Loads the plain implementations from their source, with some files replaced. */
export class Loader {
  /** How many more rounds of loops may run. */
  rounds = Number.POSITIVE_INFINITY;
  private readonly originals = new Map<string, Compiled>();
  private readonly tick = (): void => {
    if (--this.rounds < 0) throw new Error("it loops for ever");
  };

  load(replaced: ReadonlyMap<string, string>): Creators {
    const modules = new Map<string, { exports: Exports }>();
    const exportsOf = (file: string): Exports => {
      if (CATALOGUE.test(file)) return EMPTY;
      const module = modules.get(file) ?? { exports: {} };
      if (modules.has(file)) return module.exports;
      modules.set(file, module);
      const require = (name: string): unknown =>
        name.startsWith(".")
          ? exportsOf(join(dirname(file), name.replace(/js$/, "ts")))
          : createRequire(import.meta.url)(name);
      const source = replaced.get(file);
      (source === undefined ? this.original(file) : compiled(source))(module, require, this.tick);
      return module.exports;
    };
    return exportsOf(join(PLAIN, "index.ts")).plain as Creators;
  }

  private original(file: string): Compiled {
    const code = this.originals.get(file) ?? compiled(withLoopsGuarded(readFileSync(file, "utf8")));
    this.originals.set(file, code);
    return code;
  }
}
