import { DEFAULT_SEED } from "../generate/plan.js";
import { resolveProfile } from "../profile/resolve.js";
import { markdownTable } from "../report/escape.js";
import { svgOf } from "../report/table/diagram.js";
import { TABLE_FORMATS } from "../report/table/formats.js";
import type { Requirement } from "../suites/contract/requirements.js";
import { suites } from "../suites/registry.js";
import type { Suite } from "../suites/suite.js";
import { jsonSchema } from "../vectors/format.js";
import { vectors } from "../vectors/write.js";

/** A section with a row for each key, and the clauses of the default edition that have it. */
function section(
  suite: Suite,
  heading: string,
  column: string,
  keysOf: (requirement: Requirement) => readonly string[],
): string[] {
  const clauses = new Map<string, string[]>();
  for (const requirement of suite.claims.requirements(resolveProfile()))
    for (const key of keysOf(requirement))
      clauses.set(key, [...(clauses.get(key) ?? []), requirement.clause]);
  const rows = [...clauses].map(([key, list]) => [key, list.join(", ")]);
  return rows.length > 0 ? [`## ${heading}\n`, markdownTable([[column, "Clauses"], ...rows])] : [];
}

function machinePage(suite: Suite): string {
  const { table } = suite;
  return [
    `# ${table.title}\n`,
    `${suite.claims.standard(resolveProfile())}. Made from the table by \`npm run generate\`.\n`,
    `![State diagram](${table.name}.svg)\n`,
    "Events that keep the state are not drawn.\n",
    "## State table\n",
    TABLE_FORMATS.md(table),
    ...section(suite, "Duties", "Word of byAdapter or without", ({ duties = [] }) => duties),
    ...section(suite, "Not testable from outside", "Reason", ({ untestable }) =>
      untestable ? [untestable] : [],
    ),
  ].join("\n");
}

/** The committed files that are made from the tables, by their path from the project's root. */
export async function generatedFiles(): Promise<Map<string, string>> {
  const files = new Map([["vectors/schema.json", jsonSchema()]]);
  for (const suite of suites) {
    const { name } = suite.table;
    files.set(`vectors/${name}.jsonl`, [...vectors(suite, resolveProfile(), "smoke", DEFAULT_SEED)].join(""));
    files.set(`docs/machines/${name}.md`, machinePage(suite));
    files.set(`docs/machines/${name}.svg`, await svgOf(suite.table));
  }
  return files;
}
