import { DEFAULT_SEED } from "../generate/plan.js";
import { resolveProfile } from "../suites/read-profile.js";
import { suites } from "../suites/registry.js";
import { jsonSchema } from "../vectors/format.js";
import { vectors } from "../vectors/write.js";

/** The committed files that are made from the tables, by their path from the project's root. */
export async function generatedFiles(): Promise<Map<string, string>> {
  const files = new Map([["vectors/schema.json", jsonSchema()]]);
  for (const suite of suites) {
    const { name } = suite.table;
    files.set(`vectors/${name}.jsonl`, [...vectors(suite, resolveProfile(), "smoke", DEFAULT_SEED)].join(""));
  }
  return files;
}
