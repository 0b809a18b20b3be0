import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run, scratch } from "../testing/cli.js";

test.each([
  ["run", "diagnose", 1],
  ["report", "certify", 1],
  ["model", "generate", 1],
  ["diagnose", "run", 0],
])("an import in %s from %s makes the linter exit with %i", async (layer, other, exit) => {
  const cwd = scratch();
  const { vcs: _, ...config } = JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8"));
  writeFileSync(join(cwd, "biome.json"), JSON.stringify(config));
  mkdirSync(join(cwd, "conformance", layer), { recursive: true });
  writeFileSync(join(cwd, "conformance", layer, "a.ts"), `import { b } from "../${other}/b.js";\n\nb();\n`);
  const { code, text } = await run([join(ROOT, "node_modules/.bin/biome"), "lint", "conformance"], { cwd });
  expect([code, text.includes("noRestrictedImports")], text).toEqual([exit, exit === 1]);
});
