import type { Report } from "../format.js";
import { reportLines } from "../terminal.js";
import { reportCsv } from "./csv.js";
import { reportHtml } from "./html.js";
import { reportJunit } from "./junit.js";
import { reportMarkdown } from "./markdown.js";

export const REPORT_FORMATS = {
  text: (report) => `${reportLines(report, (_, text) => text).join("\n")}\n`,
  html: reportHtml,
  junit: reportJunit,
  md: reportMarkdown,
  csv: reportCsv,
  json: (report) => `${JSON.stringify(report, null, 2)}\n`,
} satisfies Record<string, (report: Report) => string>;
