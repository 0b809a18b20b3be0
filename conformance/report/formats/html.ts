import { type Markup, markup } from "../escape.js";
import {
  countsText,
  type Fact,
  faultText,
  findingsText,
  pics,
  readingFacts,
  reservations,
  runFacts,
} from "../facts.js";
import type { Report } from "../format.js";
import { matrixOf } from "../matrix.js";
import type { MatrixRow } from "../matrix-row.js";
import { page } from "../page.js";
import { tableHtml } from "../table/html.js";
import { byReason, grouped, MEANINGS, tally } from "../verdict.js";
import { FINDING_STYLE, findingHtml } from "./finding-html.js";

const MARKS = {
  pass: "✓ passed",
  fail: "✗ failed",
  untested: "? untested",
  unreachable: "∅ unreachable",
  notApplicable: "– not applicable",
} as const;
const SIGNS: Readonly<Record<MatrixRow["status"], readonly [string, string]>> = {
  compliant: ["✓", "pass"],
  "not compliant": ["✗", "fail"],
  "partly tested": ["?", "untested"],
  "not tested": ["?", "untested"],
  "not applicable": ["–", "soft"],
  "done by the adapter": ["–", "untested"],
  "not testable": ["–", "soft"],
};

const STYLE = `
body { max-width: 1200px; }
.pass { color: var(--pass); } .fail { color: var(--fail); } .untested, .partial, .inconclusive { color: var(--warn); } .unreachable { color: var(--soft); }
.verdict { border: 2px solid; border-left-width: 12px; padding: 12px 18px; margin: 16px 0 10px; }
.verdict > b { font-size: 26px; letter-spacing: 0.04em; margin-right: 12px; } .verdict p { color: var(--ink); }
.claims { display: grid; grid-template-columns: 1fr 1fr; gap: 28px; } .claims h3 { margin-top: 8px; } ul { margin: 4px 0; padding-left: 20px; }
.facts, .matrix { width: 100%; } .facts th { width: 30%; font-weight: 500; } .facts td, li { overflow-wrap: anywhere; }
.matrix { font-size: 0.9em; } .matrix td:nth-child(3) { white-space: nowrap; font-weight: 600; }
.note { background: var(--warn-wash); padding: 6px 10px; white-space: pre-line; overflow-wrap: anywhere; }
.legend b { margin-right: 18px; white-space: nowrap; }
.states .mark { display: block; font-weight: 700; white-space: nowrap; } .states .cell div { color: var(--ink); }
td.pass { background: var(--pass-wash); } td.fail { background: var(--fail-wash); border: 2px solid; } td.untested { background: var(--warn-wash); border: 2px dotted; }
td.fail a { color: inherit; }
`;

function facts(list: readonly Fact[]): Markup {
  return markup`<table class="facts">${list.map(([label, value]) => markup`<tr><th scope="row">${label}</th><td>${value}</td></tr>`)}</table>`;
}

function verdictHtml(report: Report): Markup {
  const { verdict, statements, level } = report;
  const claim = {
    pass: `Each applicable cell of the table behaved as the standard requires in every test of the ${level} level, under the profile and readings of section 3.`,
    partial: "The cells marked as passed behaved as the standard requires in every test that was run.",
    fail: "Each finding in section 5 is a sequence of inputs to which the implementation gave a reply that the standard does not allow, and which can be replayed.",
    inconclusive: "No deviation was seen in the tests that were completed.",
  }[verdict];
  return markup`<div class="verdict ${verdict}"><b>${verdict.toUpperCase()}</b>${verdict === "fail" && findingsText(report)}
<p>${MEANINGS[verdict].replace(/^./, (first) => first.toUpperCase())}. ${countsText(report)}.</p></div>
${reservations(report).map((text) => markup`<p class="note">${text}</p>`)}
<div class="claims"><div><h3>This report claims</h3><ul><li>${claim}</li>${statements.map((text) => markup`<li>“${text}”</li>`)}</ul></div>
<div><h3>It does not claim</h3><ul>
${verdict !== "pass" && markup`<li>That the implementation conforms${verdict === "fail" && ", or that it has no other fault"}.</li>`}
<li>That no fault lies beyond the bounds of the ${level} level. Testing is evidence, not proof.</li>
<li>Anything about the clauses marked not testable, about performance, or about code that the adapter does not reach.</li></ul></div></div>`;
}

function tableSection(report: Report): Markup {
  const counts = tally(report);
  const table = tableHtml(report.table, ({ id }) => {
    const status = report.cells[id] ?? "untested";
    const finding = report.findings.find(({ cell }) => cell === id);
    return {
      className: status,
      mark: markup`<span class="mark">${finding ? markup`<a href="#${finding.id}">${MARKS[status]}</a>` : MARKS[status]}</span>`,
    };
  });
  const reasons = (["untested", "unreachable", "notApplicable"] as const).flatMap((status) =>
    [...byReason(report, status)].map(
      ([reason, cells]) =>
        markup`<li><b class="${status}">${MARKS[status]}</b>, because ${reason}: ${cells.join(", ")}</li>`,
    ),
  );
  const legend = Object.entries(MARKS).map(
    ([status, mark]) => markup`<b class="${status}">${mark}: ${counts[status as keyof typeof MARKS]}</b> `,
  );
  return markup`<section class="wide"><h2>4. State table</h2><p class="legend">${legend}</p><ul>${reasons}</ul>${table}</section>`;
}

function matrixHtml(report: Report): Markup {
  const rows = matrixOf(report).map(({ clause, subject, status, evidence, findings }) => {
    const [sign, className] = SIGNS[status];
    return markup`<tr><th scope="row">${clause}</th><td>${subject}</td><td><span class="${className}">${sign} ${status}</span></td><td>${evidence}${findings.map((id) => markup` · <a href="#${id}">${id}</a>`)}</td></tr>\n`;
  });
  return markup`<table class="matrix"><thead><tr><th>Clause</th><th>Tested by</th><th>Status</th><th>Evidence</th></tr></thead><tbody>${rows}</tbody></table>`;
}

export function reportHtml(report: Report): string {
  const { implementation, title, standard } = report;
  const readings = readingFacts(report);
  const groups = grouped(report.findings);
  const index = groups.map(
    (group) =>
      markup`<li><a href="#${group[0].id}">${group[0].cell}</a>: ${faultText(group) ?? group[0].summary}${
        group.length > 1 &&
        ` Also in ${group
          .slice(1)
          .map(({ cell }) => cell)
          .join(", ")}`
      }</li>`,
  );
  const body = markup`<header><h1>Conformance report: ${implementation.name} ${implementation.version}</h1><p class="soft">${title} · ${standard}</p></header>
<main>
<h2>1. Verdict</h2>${verdictHtml(report)}
<h2>2. What was tested</h2>${facts(runFacts(report))}
<h2>3. Profile (PICS)</h2>${facts(pics(report))}
${readings.length > 0 && markup`<h3>Readings</h3><p>The standard leaves these points open. The implementation was held to the value that a probe found.</p>${facts(readings)}`}
${tableSection(report)}
<h2>5. Findings</h2>${groups.length === 0 && markup`<p>None.</p>`}${report.findings.length > 1 && markup`<ol>${index}</ol>`}
${groups.map((group) => group.map((finding) => findingHtml(finding, group)))}
<h2>6. Compliance matrix</h2>${matrixHtml(report)}
</main>`;
  return page(
    `${report.verdict.toUpperCase()}: ${implementation.name} as ${title}`,
    body,
    STYLE + FINDING_STYLE,
  );
}
