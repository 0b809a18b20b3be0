import { comparisonOf } from "../against.js";
import { type Markup, markup } from "../escape.js";
import { countsText, reservations, runFacts, scopeText } from "../facts.js";
import type { Finding, Report } from "../format.js";
import { matrixText } from "../matrix.js";
import { scopeOf } from "../scope.js";
import { findingLines } from "../terminal.js";
import { MEANINGS } from "../verdict.js";

interface Case {
  readonly name: string;
  readonly result?: "failure" | "error" | "skipped";
  readonly message?: string;
  readonly details?: string;
}

function findingCase(finding: Finding): Case {
  const { cell, summary, known, id, fault } = finding;
  const name = id.endsWith(cell.replace("/", "-")) ? cell : `${cell} ${fault}`;
  const details = findingLines([finding], (_, text) => text).join("\n");
  return known === undefined
    ? { name, result: "failure", message: summary, details }
    : { name, result: "skipped", message: `known deviation: ${known}` };
}

function casesOf(report: Report): Case[] {
  const { verdict, cells, findings, reasons, stale = [], halted } = report;
  const whole =
    verdict === "inconclusive" || (halted && findings.every(({ known }) => known))
      ? "error"
      : verdict === "partial"
        ? "skipped"
        : undefined;
  return [
    {
      name: "the run is complete",
      result: whole,
      message: [`${MEANINGS[verdict]}.`, scopeText(report), ...reservations(report)].join(" "),
    },
    ...Object.entries(cells).flatMap(([name, status]): Case[] => {
      if (status === "pass") return [{ name }];
      return status === "untested" ? [{ name, result: "skipped", message: reasons[name] }] : [];
    }),
    ...findings.map(findingCase),
    ...stale.map(
      ({ id }): Case => ({
        name: `known deviation ${id}`,
        result: "failure",
        message: "it no longer occurs",
      }),
    ),
  ];
}

/** A test case for each applicable cell, and one for the run as a whole. */
export function reportJunit(report: Report): string {
  const cases = casesOf(report);
  const count = (result: Case["result"]): number => cases.filter((one) => one.result === result).length;
  const totals = markup`tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}"`;
  const caseXml = ({ name, result, message, details }: Case): Markup =>
    markup`    <testcase classname="${report.machine}" name="${name}" time="0">${result && markup`<${result} message="${message}">${details}</${result}>`}</testcase>\n`;
  const { lead, lists = [] } = comparisonOf(report) ?? {};
  const facts = [
    ["Verdict", report.verdict],
    ["Scope", scopeOf(report)],
    ["Cells", countsText(report)],
    ["Requirements", matrixText(report)],
    ...runFacts(report),
    ...(lead ? [["Against", lead]] : []),
    ...lists.map(({ heading, items }) => [heading, items.join(" | ")]),
  ];
  const properties = facts.map(
    ([name, value]) => markup`      <property name="${name}" value="${value}"/>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="linkproof" ${totals} time="${report.seconds}">
  <testsuite name="${report.machine}: ${report.implementation.name}" ${totals} skipped="${count("skipped")}" time="${report.seconds}" timestamp="${report.date.slice(0, 19)}">
    <properties>
${properties}    </properties>
${cases.map(caseXml)}  </testsuite>
</testsuites>
`.text;
}
