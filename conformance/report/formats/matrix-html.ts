import { type Markup, markup } from "../escape.js";
import type { Report } from "../format.js";
import { matrixOf, matrixText } from "../matrix.js";
import type { MatrixRow } from "../matrix-row.js";

const SIGNS: Readonly<Record<MatrixRow["status"], readonly [sign: string, className: string]>> = {
  compliant: ["✓", "pass"],
  "not compliant": ["✗", "fail"],
  "partly tested": ["?", "untested"],
  "not tested": ["?", "untested"],
  "done by the adapter": ["?", "untested"],
  "not applicable": ["–", "soft"],
  "not testable": ["–", "soft"],
};
const FINDINGS_LISTED = 3;

function rowHtml({ clause, subject, testedBy, status, evidence, findings, trace }: MatrixRow): Markup {
  const [sign, className] = SIGNS[status];
  const links = findings.slice(0, FINDINGS_LISTED).map((id) => markup` <a href="#${id}">${id}</a>`);
  const replay = findings.length === 0 && trace && markup` <a href="${trace}">${trace}</a>`;
  return markup`<tr><th scope="row">${clause}</th><td title="${testedBy}">${subject || testedBy}</td><td><span class="${className}">${sign} ${status}</span></td><td>${evidence}${links}${replay}</td></tr>\n`;
}

export function matrixHtml(report: Report): Markup {
  const note = report.needs
    ? markup`<p>${matrixText(report)}. <code>linkproof replay</code> runs the trace that a row names.</p>`
    : markup`<p class="note">This report was made by release 0.1.0, whose rows rest on cells alone. A row may say "compliant" although the inputs that it needs were not sent.</p>`;
  return markup`${note}<table class="matrix"><thead><tr><th>Clause</th><th>Subject</th><th>Status</th><th>Evidence</th></tr></thead><tbody>${matrixOf(report).map(rowHtml)}</tbody></table>`;
}

export const MATRIX_STYLE = `
.matrix { width: 100%; font-size: 0.9em; } .matrix tbody th, .matrix td:nth-child(3), .matrix a { white-space: nowrap; }
.matrix td:nth-child(2) { width: 34%; } .matrix td:nth-child(3) { font-weight: 600; }
@media print { .matrix td:nth-child(2) { width: 24%; } .matrix th, .matrix td { padding: 2px 5px; } }
`;
