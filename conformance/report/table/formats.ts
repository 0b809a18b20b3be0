import type { Table } from "../../../machines/table/table.js";
import { csv } from "../csv.js";
import { Markup, markdownTable, markup } from "../escape.js";
import { page } from "../page.js";
import { wrap } from "../terminal.js";
import { mermaidOf, svgOf, xstateConfigOf } from "./diagram.js";
import { tableHtml } from "./html.js";
import { gridOf, viewOf } from "./view.js";

const WIDTHS = { event: 5, conditions: 28, cell: 18 };

function text(table: Table): string {
  const grid = gridOf(viewOf(table)).map(([event = "", conditions, clause, ...cells], at) => [
    event,
    at ? `${conditions} [${clause}]` : "Conditions [clause]",
    ...cells,
  ]);
  const widths = grid[0]?.map((_, at) => [WIDTHS.event, WIDTHS.conditions][at] ?? WIDTHS.cell) ?? [];
  const rule = `${widths.map((width) => "─".repeat(width)).join("─┼─")}\n`;
  const rows = grid.map((row) => {
    const cells = row.map((cell, at) =>
      wrap(cell, "", widths[at]).flatMap((line) => line.match(new RegExp(`.{1,${widths[at]}}`, "g")) ?? []),
    );
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from(
      { length: height },
      (_, line) =>
        `${cells
          .map((lines, at) => (lines[line] ?? "").padEnd(widths[at] ?? 0))
          .join(" │ ")
          .trimEnd()}\n`,
    ).join("");
  });
  return `${table.title}\n\n${rows.join(rule)}`;
}

async function html(table: Table): Promise<string> {
  const body = markup`<section class="wide"><h1>${table.title}</h1>${tableHtml(viewOf(table))}</section><h2>Diagram</h2><p>Events that keep the state are not drawn.</p>${new Markup(await svgOf(table))}`;
  return page(`${table.title} state table`, body, "svg { max-width: 100%; height: auto; }");
}

export const TABLE_FORMATS = {
  text,
  md: (table) => markdownTable(gridOf(viewOf(table))),
  csv: (table) => csv(gridOf(viewOf(table))),
  json: (table) => `${JSON.stringify(viewOf(table), null, 2)}\n`,
  html,
  svg: svgOf,
  mermaid: mermaidOf,
  xstate: xstateConfigOf,
} satisfies Record<string, (table: Table) => string | Promise<string>>;
