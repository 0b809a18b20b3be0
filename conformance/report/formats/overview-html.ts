import { clip } from "../../base/problem.js";
import { comparisonOf } from "../against.js";
import { type Markup, markup } from "../escape.js";
import { countsText, faultText, findingsText, reservations, statementTexts } from "../facts.js";
import type { Finding, Report } from "../format.js";
import { matrixText } from "../matrix.js";
import { scopeOf } from "../scope.js";
import { eventText } from "../table/view.js";
import { theoremTexts } from "../theorem.js";
import { grouped, MEANINGS, tally } from "../verdict.js";
import { capitalised } from "../words.js";
import { anchorOf, MARKS, markOf } from "./marks.js";

const CELLS_LISTED = 3;
const CLAUSES_LISTED = 3;
const LONGEST_CAUSE = 400;

export function verdictHtml(report: Report): Markup {
  const { verdict, withheld } = report;
  const claims = statementTexts(report).map((text) => (withheld ? text : `“${text}”`));
  const statements = [...claims, ...theoremTexts(report)].map((text) => markup`<p>${text}</p>`);
  return markup`<div class="verdict ${verdict}"><b>${verdict.toUpperCase()}</b>${verdict === "fail" && findingsText(report)}
<p>${capitalised(MEANINGS[verdict])}.</p>
<p><b>Scope:</b> ${scopeOf(report)}.</p>
<p>${countsText(report)}.<br><a href="#matrix">${matrixText(report)}</a>.</p>${statements}</div>
${reservations(report).map((text) => markup`<p class="note">${text}</p>`)}`;
}

function unbroken(text: string): string {
  return text.replaceAll(" ", "\u00a0");
}

function andMore(count: number): string {
  return count > 0 ? ` ${unbroken(`and ${count} more`)}` : "";
}

function faultRow(group: readonly [Finding, ...Finding[]], at: number): Markup {
  const [first] = group;
  const cells = group
    .slice(0, CELLS_LISTED)
    .map(({ cell }) => markup`<a href="#${anchorOf(cell)}">${cell}</a> `);
  const clauses = [...new Set(group.flatMap(({ clause }) => clause.split(", ")))];
  const isKnown = group.every(({ known }) => known !== undefined);
  return markup`<tr><th scope="row">${at + 1}</th>
<td>${clip(faultText(group) ?? first.summary, LONGEST_CAUSE)}${isKnown && markup` <i>Accepted as known.</i>`}</td>
<td>${cells}${andMore(group.length - CELLS_LISTED)}</td>
<td>${clauses.slice(0, CLAUSES_LISTED).map(unbroken).join(", ")}${andMore(clauses.length - CLAUSES_LISTED)}</td>
<td><a href="#${first.id}">${first.trace.length}&nbsp;steps</a></td></tr>\n`;
}

export function faultsHtml({ findings }: Report): Markup {
  const head = markup`<thead><tr><th></th><th>Fault</th><th>Cells</th><th>Breaks</th><th>Trace</th></tr></thead>`;
  return markup`${findings.length > 0 && markup`<table class="faults">${head}${grouped(findings).map(faultRow)}</table>`}`;
}

export function comparisonHtml(report: Report): Markup {
  const { lead, lists = [] } = comparisonOf(report) ?? {};
  const sections = lists.map(
    ({ heading, items }) =>
      markup`<h3>${heading}</h3><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`,
  );
  return markup`${lead && markup`<h2>Changes</h2><p>${lead}</p>${sections}`}`;
}

/** The whole table as one sign for each cell, with its events across so that it fits a page. */
export function glanceHtml(report: Report): Markup {
  const { states, rows } = report.table;
  const counts = tally(report);
  const heads = rows.map(
    (row) => markup`<th scope="col" title="${eventText(row)}"><span>${row.event}</span></th>`,
  );
  const lines = states.map((state, column) => {
    const cells = rows.map(({ cells: { [column]: cell } }) => {
      const id = cell?.id ?? "";
      const status = report.cells[id] ?? "untested";
      const target = report.findings.find((finding) => finding.cell === id)?.id ?? anchorOf(id);
      if (cell?.branches.length === 0)
        return markup`<td class="${status}" title="${id} ${MARKS[status].name}">${MARKS[status].sign}</td>`;
      return markup`<td class="${status}"><a href="#${target}" title="${id} ${MARKS[status].name}">${MARKS[status].sign}</a></td>`;
    });
    return markup`<tr><th scope="row" title="${state.name}">${state.id}</th>${cells}</tr>\n`;
  });
  const legend = (Object.keys(MARKS) as (keyof typeof MARKS)[]).map(
    (status) => markup`<b class="${status}">${markOf(status)}: ${counts[status]}</b> `,
  );
  return markup`<div class="glance"><table aria-label="The table at a glance"><tr><td></td>${heads}</tr>${lines}</table>
<p class="legend">${legend}</p></div>`;
}

export const OVERVIEW_STYLE = `
.verdict { border: 2px solid; border-left-width: 12px; padding: 10px 18px; margin: 16px 0 10px; }
.verdict > b { font-size: 26px; letter-spacing: 0.04em; margin-right: 12px; } .verdict p { color: var(--ink); overflow-wrap: anywhere; }
.faults { width: 100%; margin-top: 12px; font-size: 0.93em; } .faults td:nth-child(2) { width: 55%; overflow-wrap: anywhere; } .faults a { white-space: nowrap; }
.glance { break-inside: avoid; overflow-x: auto; } .glance th, .glance td { padding: 0; text-align: center; vertical-align: middle; font-size: 11px; }
.glance td { width: 20px; height: 20px; } .glance td a { display: block; color: inherit; font-weight: 700; text-decoration: none; }
.glance th[scope=row] { padding: 0 6px; text-align: right; } .glance th span { writing-mode: vertical-rl; rotate: 180deg; font-weight: 500; padding: 3px 0; }
.glance td.fail { background: var(--fail); color: #fff; border: 1px solid #fff; } .glance td.untested { border: 1px solid var(--line); } .glance td.notApplicable { color: var(--line); }
.legend b { margin-right: 18px; white-space: nowrap; }
@media print { .glance { overflow: visible; } .glance th, .glance td { font-size: 8px; line-height: 1.2; } .glance td { width: 13px; height: 13px; } }
`;
