import { type Markup, markup } from "../escape.js";
import { explainedReadings, type Fact, pics, runFacts } from "../facts.js";
import type { Report } from "../format.js";
import { page } from "../page.js";
import { tableHtml } from "../table/html.js";
import { byReason, grouped } from "../verdict.js";
import { FINDING_STYLE, faultHtml } from "./finding-html.js";
import { anchorOf, markOf } from "./marks.js";
import { MATRIX_STYLE, matrixHtml } from "./matrix-html.js";
import { comparisonHtml, faultsHtml, glanceHtml, OVERVIEW_STYLE, verdictHtml } from "./overview-html.js";

const STYLE = `
body { max-width: 1200px; }
.pass { color: var(--pass); } .fail { color: var(--fail); } .untested, .partial, .inconclusive { color: var(--warn); } .unreachable { color: var(--soft); }
.claims { display: grid; grid-template-columns: 1fr 1fr; gap: 28px; } .claims h3 { margin-top: 8px; } ul { margin: 4px 0; padding-left: 20px; }
.facts { width: 100%; } .facts th { width: 30%; font-weight: 500; } .facts td, li { overflow-wrap: anywhere; }
.note { background: var(--warn-wash); padding: 6px 10px; white-space: pre-line; overflow-wrap: anywhere; }
nav a { margin-right: 14px; white-space: nowrap; } nav { margin-top: 18px; }
.states .mark { display: block; font-weight: 700; white-space: nowrap; scroll-margin-top: 60px; } .states .cell div { color: var(--ink); }
.states td:has(:target) { outline: 3px solid var(--accent); }
td.pass { background: var(--pass-wash); } td.fail { background: var(--fail-wash); border: 2px solid; } td.untested { background: var(--warn-wash); border: 2px dotted; }
td.fail a { color: inherit; }
@media print { nav { display: none; } #run { break-before: page; } }
`;

function facts(list: readonly Fact[]): Markup {
  return markup`<table class="facts">${list.map(([label, value]) => markup`<tr><th scope="row">${label}</th><td>${value}</td></tr>`)}</table>`;
}

function claimsHtml({ verdict, level }: Report): Markup {
  const claim = {
    pass: `Each applicable cell of the table behaved as the standard requires in every test of the ${level} level, within the scope above and under the readings below.`,
    partial: "The cells marked as passed behaved as the standard requires in every test that was run.",
    fail: "Each finding is a sequence of inputs to which the implementation gave a reply that the standard does not allow, and which can be replayed.",
    inconclusive: "No deviation was seen in the tests that were completed.",
  }[verdict];
  return markup`<div class="claims"><div><h3>This report claims</h3><ul><li>${claim}</li></ul></div>
<div><h3>It does not claim</h3><ul>
${verdict !== "pass" && markup`<li>That the implementation conforms${verdict === "fail" && ", or that it has no other fault"}.</li>`}
<li>That no fault lies beyond the bounds of the ${level} level. Testing is evidence, not proof.</li>
<li>That a requirement is met unless the matrix calls it compliant.</li>
<li>Anything about performance, or about code that the adapter does not reach.</li></ul></div></div>`;
}

function profileHtml(report: Report): Markup {
  const readings = explainedReadings(report);
  const lead =
    "The standard leaves these points open. The implementation was held to the choice that a probe found, or that the profile pins.";
  return markup`${facts(pics(report))}${readings.length > 0 && markup`<h3>Readings</h3><p>${lead}</p>${facts(readings)}`}`;
}

function stateTableHtml(report: Report): Markup {
  const table = tableHtml(report.table, ({ id }) => {
    const status = report.cells[id] ?? "untested";
    const finding = report.findings.find(({ cell }) => cell === id);
    const mark = finding ? markup`<a href="#${finding.id}">${markOf(status)}</a>` : markOf(status);
    return { className: status, mark: markup`<span class="mark" id="${anchorOf(id)}">${mark}</span>` };
  });
  const reasons = (["untested", "unreachable", "notApplicable"] as const).flatMap((status) =>
    [...byReason(report, status)].map(
      ([reason, cells]) =>
        markup`<li><b class="${status}">${markOf(status)}</b>, because ${reason}: ${cells.join(", ")}</li>`,
    ),
  );
  return markup`<ul>${reasons}</ul>${table}`;
}

export function reportHtml(report: Report): string {
  const { implementation, title, standard, findings } = report;
  const sections = [
    { id: "run", heading: "What was tested", body: markup`${facts(runFacts(report))}${claimsHtml(report)}` },
    { id: "profile", heading: "Profile (PICS)", body: profileHtml(report) },
    {
      id: "findings",
      heading: "Findings",
      body: findings.length > 0 ? grouped(findings).map(faultHtml) : markup`<p>None.</p>`,
    },
    { id: "matrix", heading: "Compliance matrix", body: matrixHtml(report) },
    { id: "table", heading: "State table", body: stateTableHtml(report), className: "wide" },
  ];
  const body = markup`<header><h1>Conformance report: ${implementation.name} ${implementation.version}</h1><p class="soft">${title} · ${standard}</p></header>
<main>
${verdictHtml(report)}${faultsHtml(report)}
<h2>The table at a glance</h2>${glanceHtml(report)}
${comparisonHtml(report)}
<nav>${sections.map(({ id, heading }, at) => markup`<a href="#${id}">${at + 1}. ${heading}</a> `)}</nav>
${sections.map(({ id, heading, body, className }, at) => markup`<section id="${id}" class="${className}"><h2>${at + 1}. ${heading}</h2>${body}</section>\n`)}
</main>`;
  return page(
    `${report.verdict.toUpperCase()}: ${implementation.name} as ${title}`,
    body,
    STYLE + OVERVIEW_STYLE + FINDING_STYLE + MATRIX_STYLE,
  );
}
