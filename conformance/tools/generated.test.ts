import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedFiles } from "../../dist/conformance/tools/generated.js";
import { ROOT } from "../testing/cli.js";
import { lineSchema } from "../vectors/format.js";

const files = await generatedFiles();

test("no generated file is stale; `npm run generate` renews them", () => {
  const stale = [...files].filter(([file, text]) => readFileSync(join(ROOT, file), "utf8") !== text);
  expect(stale.map(([file]) => file)).toEqual([]);
});

test("the vectors follow their schema, and come to at most 3 MB", () => {
  for (const [file, text] of files) {
    if (file.endsWith(".jsonl"))
      for (const line of text.trim().split("\n")) lineSchema.parse(JSON.parse(line));
  }
  const sizes = readdirSync(join(ROOT, "vectors"), { recursive: true }).map(
    (file) => statSync(join(ROOT, "vectors", file)).size,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(3_000_000);
});
