import { DEFAULT_SEED } from "../generate/plan.js";
import { resolveProfile } from "../profile/resolve.js";
import { markdownTable } from "../report/escape.js";
import { svgOf } from "../report/table/diagram.js";
import { TABLE_FORMATS } from "../report/table/formats.js";
import { suites } from "../suites/registry.js";
import type { Suite } from "../suites/suite.js";
import { jsonSchema } from "../vectors/format.js";
import { vectors } from "../vectors/write.js";

function machinePage(suite: Suite): string {
  const { table } = suite;
  const untestable = new Map<string, string[]>();
  for (const { clause, untestable: reason } of suite.claims.requirements(resolveProfile()))
    if (reason) untestable.set(reason, [...(untestable.get(reason) ?? []), clause]);
  const rows = [...untestable].map(([reason, clauses]) => [clauses.join(", "), reason]);
  return [
    `# ${table.title}\n`,
    `${suite.claims.standard(resolveProfile())}. Made from the table by \`npm run generate\`.\n`,
    `![State diagram](${table.name}.svg)\n`,
    "Events that keep the state are not drawn.\n",
    "## State table\n",
    TABLE_FORMATS.md(table),
    ...(rows.length
      ? ["## Not testable from outside\n", markdownTable([["Clauses", "Reason"], ...rows])]
      : []),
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
