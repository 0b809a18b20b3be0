import { csv } from "../csv.js";
import type { Report } from "../format.js";
import { matrixOf } from "../matrix.js";
import { reportLines } from "../terminal.js";
import { reportHtml } from "./html.js";
import { reportJunit } from "./junit.js";
import { reportMarkdown } from "./markdown.js";

/** The compliance matrix. Each row names the run, so that it can be pasted into a verification control document. */
function reportCsv(report: Report): string {
  const { standard, implementation, verdict, digest } = report;
  return csv([
    [
      "Standard",
      "Clause",
      "Tested by",
      "Status",
      "Evidence",
      "Findings",
      "Implementation",
      "Version",
      "Verdict",
      "Digest",
    ],
    ...matrixOf(report).map(({ clause, subject, status, evidence, findings }) => [
      standard,
      clause,
      subject,
      status,
      evidence,
      findings.join(" "),
      implementation.name,
      implementation.version,
      verdict,
      digest,
    ]),
  ]);
}

export const REPORT_FORMATS = {
  text: (report) => `${reportLines(report, (_, text) => text).join("\n")}\n`,
  html: reportHtml,
  junit: reportJunit,
  md: reportMarkdown,
  csv: reportCsv,
  json: (report) => `${JSON.stringify(report, null, 2)}\n`,
} satisfies Record<string, (report: Report) => string>;
