import { comparisonOf } from "../against.js";
import { markdown, markdownTable } from "../escape.js";
import {
  countsText,
  explainedReadings,
  faultText,
  findingsText,
  namesText,
  reservations,
  runFacts,
  scopeText,
  statementTexts,
} from "../facts.js";
import type { Finding, Report } from "../format.js";
import { matrixText } from "../matrix.js";
import { theoremTexts } from "../theorem.js";
import { byReason, grouped, MEANINGS } from "../verdict.js";
import { expectedText, messageText } from "../words.js";

const LAST_STEPS = 12;

function findingText([finding, ...alike]: readonly [Finding, ...Finding[]]): string[] {
  const { cell, summary, clause, explanation, known, steps, expected, replay, faultyStep } = finding;
  const rows = steps.map(({ input, cells, observed }, at) => [
    `${at + 1}${at === faultyStep ? " ✗" : ""}`,
    messageText(input),
    [...new Set(cells)].join(" "),
    observed.slice(0, 8).map(messageText).join("; "),
  ]);
  return [
    `### ${markdown(`${cell}: ${summary}`)}`,
    markdown(
      [
        faultText([finding, ...alike]),
        `${namesText(finding)} Clause ${clause}.`,
        explanation,
        alike.length && `The same in ${alike.map((other) => other.cell).join(", ")}.`,
        known && `Accepted as known: ${known}`,
      ]
        .filter(Boolean)
        .join(" "),
    ),
    markdownTable([["Step", "Input", "Cell", "Observed"], ...rows.slice(-LAST_STEPS)]).trimEnd(),
    `Expected in step ${steps.length}: ${markdown(expected.slice(0, 8).map(expectedText).join("; ") || "nothing")}`,
    ...(replay ? [`Replay: ${markdown(replay)}`] : []),
  ];
}

function comparisonBlocks(report: Report): string[] {
  const { lead, lists = [] } = comparisonOf(report) ?? {};
  const blocks = lists.flatMap(({ heading, items }) => [
    `**${heading}**`,
    items.map((item) => `- ${markdown(item)}`).join("\n"),
  ]);
  return lead ? [markdown(lead), ...blocks] : [];
}

/** Short enough for a comment on a pull request. */
export function reportMarkdown(report: Report): string {
  const { verdict, implementation, title } = report;
  const readings = explainedReadings(report).map(([name, value]) => [`Reading ${name}`, value]);
  const claims = statementTexts(report).map((text) => (report.withheld ? text : `Statement: ${text}`));
  const statements = [...claims, ...theoremTexts(report)];
  const blocks = [
    `## ${verdict.toUpperCase()}: ${markdown(`${implementation.name} ${implementation.version} as ${title}`)}`,
    markdown(
      `Verdict ${verdict}: ${verdict === "fail" ? findingsText(report) : MEANINGS[verdict]}. ${countsText(report)}.`,
    ),
    ...[scopeText(report), `${matrixText(report)}.`, ...reservations(report), ...statements].map(markdown),
    ...comparisonBlocks(report),
    markdownTable([["Item", "Value"], ...runFacts(report), ...readings]).trimEnd(),
    ...grouped(report.findings).flatMap(findingText),
    ...[...byReason(report, "untested")].map(([reason, cells]) =>
      markdown(`Untested, because ${reason}: ${cells.join(" ")}`),
    ),
  ];
  return `${blocks.join("\n\n")}\n`;
}
