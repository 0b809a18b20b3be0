import { type Markup, markup } from "../escape.js";
import { faultText, namesText } from "../facts.js";
import type { Finding, Shown } from "../format.js";
import { plural, valueText } from "../words.js";

const [HEAD, TAIL, OUTPUTS] = [6, 12, 10];

function message({ type, ...fields }: Shown, marked: readonly string[] = []): Markup {
  const names = [...new Set([...Object.keys(fields), ...marked.filter((name) => name !== "type")])];
  const field = (name: string): Markup => markup`${name}=${valueText(fields[name] ?? "–")}`;
  return markup`<b>${String(type)}</b>${names.map((name) => (marked.includes(name) ? markup` <mark>▸${field(name)}</mark>` : markup` <span>${field(name)}</span>`))}`;
}

function wrongFields(difference: Finding["difference"]): readonly string[] {
  return difference?.fields ?? (difference?.field ? [difference.field] : []);
}

export function arrow(
  kind: "in" | "out" | "absent" | "none",
  label: Markup,
  left?: Markup,
  right?: Markup,
): Markup {
  return markup`<div class="side">${left}</div><div class="arrow ${kind}">${label}</div><div class="side right">${right}</div>`;
}

function exchange(finding: Finding, at: number): Markup {
  const { steps, faultyStep, difference, expected, kind } = finding;
  const { input, cells, observed } = steps[at] ?? { input: {}, cells: [], observed: [] };
  const wrong = at === steps.length - 1 ? difference : undefined;
  const from = Math.max(0, (wrong?.observed ?? 0) - OUTPUTS + 1);
  const passed = [...new Set(cells)].map((cell) =>
    at === faultyStep && cell === finding.cell ? markup` <b class="fail">✗ ${cell}</b>` : markup` ${cell}`,
  );
  const outputs = observed.slice(from, from + OUTPUTS).map((output, index) => {
    const isWrong = from + index === wrong?.observed;
    return arrow(
      "out",
      message(output, isWrong ? wrongFields(wrong) : []),
      undefined,
      isWrong
        ? markup`<b class="fail">◀ ${wrong?.kind === "order" ? "too early" : wrong?.kind === "field" ? "differs" : "unexpected"}</b>`
        : undefined,
    );
  });
  const missing = wrong?.kind === "missing" && expected[wrong.expected ?? 0]?.fields;
  return markup`${arrow("in", message(input), markup`${at + 1}`, markup`${passed}`)}${outputs}
${observed.length > OUTPUTS && arrow("absent", markup`… ${plural(observed.length, "output")} in all`)}
${missing && arrow("absent", message(missing), undefined, markup`<b class="fail">◀ missing</b>`)}
${at === steps.length - 1 && kind !== "deviation" && arrow("absent", markup`no valid reply`, undefined, markup`<b class="fail">◀ ${kind}</b>`)}`;
}

function sequence(finding: Finding): Markup {
  const { length } = finding.steps;
  const isShown = (at: number): boolean => at < HEAD || at >= length - TAIL || at === finding.faultyStep;
  const rows = finding.steps.map((_, at) =>
    isShown(at)
      ? exchange(finding, at)
      : isShown(at - 1) && arrow("absent", markup`… further steps, all in the trace file`),
  );
  return markup`<div class="sequence" role="group" aria-label="Sequence diagram"><div></div><div class="ends"><b>Tester</b><b>Implementation</b></div><div></div>${rows}</div>`;
}

function comparison({ expected, steps, difference }: Finding): Markup {
  const list = (items: readonly Markup[], around = 0): Markup => {
    const from = Math.max(0, around - OUTPUTS + 1);
    return items.length
      ? markup`${items.slice(from, from + OUTPUTS).map((item) => markup`<div>${item}</div>`)}${items.length > OUTPUTS && `… ${items.length} in all`}`
      : markup`nothing`;
  };
  const wanted = expected.map(
    ({ fields, optional, or = [] }, at) =>
      markup`${message(fields, at === difference?.expected ? wrongFields(difference) : [])}${or.length > 0 && markup` <i>or ${or.length === 1 && or[0] ? message(or[0]) : plural(or.length, "other form")}</i>`}${optional && markup` <i>(optional)</i>`}`,
  );
  const seen = (steps.at(-1)?.observed ?? []).map((fields, at) =>
    message(fields, at === difference?.observed ? wrongFields(difference) : []),
  );
  return markup`<table class="compare"><tr><th>Expected in step ${steps.length}</th><th>Observed</th></tr><tr><td>${list(wanted, difference?.expected)}</td><td>${list(seen, difference?.observed)}</td></tr></table>`;
}

function bodyOf(finding: Finding): Markup {
  const { clause, rule, explanation, known, replay, file, log, kind, difference } = finding;
  const hasOutputs = kind === "deviation" && difference?.kind !== "state";
  return markup`<p class="soft">${namesText(finding)} Clause ${clause}.</p>
<p>${rule}</p>${explanation && markup`<p>${explanation}</p>`}${known && markup`<p class="note"><b>Accepted as known:</b> ${known}</p>`}
${sequence(finding)}${hasOutputs && comparison(finding)}${log && markup`<p>End of the adapter's log:</p><pre>${log}</pre>`}
<pre>${replay ?? `linkproof replay ${file} -- COMMAND`}</pre>`;
}

/** A fault with its shortest trace. Those for its other cells are folded away, and print as a line each. */
export function faultHtml(group: readonly [Finding, ...Finding[]], at: number): Markup {
  const [first, ...others] = group;
  const wrongReply = ({ cell, summary }: Finding): Markup => markup`<b class="fail">✗ ${cell}</b> ${summary}`;
  const folded = others.map(
    (finding) =>
      markup`<details><summary>${wrongReply(finding)}</summary><div id="${finding.id}">${bodyOf(finding)}</div></details>\n`,
  );
  return markup`<article id="${first.id}"><h3>Fault ${at + 1}. ${faultText(group)}</h3>
<p>${wrongReply(first)}</p>${bodyOf(first)}</article>
${others.length > 0 && markup`<p>The same fault in other cells:</p>${folded}`}`;
}

export const FINDING_STYLE = `
article { break-inside: avoid; border-top: 1px solid var(--line); margin-top: 20px; }
details { overflow-wrap: anywhere; } details > div { margin: 0 0 16px 16px; scroll-margin-top: 30px; } summary { cursor: pointer; }
.sequence { display: grid; grid-template-columns: 40px minmax(0, 1fr) 24%; margin: 10px 0; font-size: 0.9em; }
.ends { display: flex; justify-content: space-between; margin: 0 -32px; }
.ends b { border: 1px solid var(--ink); border-radius: 3px; background: var(--wash); padding: 2px 10px; }
.side { align-self: end; color: var(--soft); padding: 0 8px; text-align: right; } .side.right { text-align: left; }
.arrow { position: relative; padding: 7px 14px 7px; text-align: center; border: solid var(--line); border-width: 0 2px; overflow-wrap: anywhere; }
.arrow span, .compare span { display: inline-block; }
.arrow::before { content: ""; position: absolute; inset: auto 0 5px; border-top: 1.5px solid; }
.arrow::after { content: ""; position: absolute; bottom: 1px; border: solid transparent; border-width: 4.5px 0; }
.arrow.in::after { right: 0; border-left: 9px solid; }
.arrow.out { color: var(--accent); } .arrow.out::after { left: 0; border-right: 9px solid; }
.arrow.absent { color: var(--soft); font-style: italic; } .arrow.absent::before { border-top-style: dotted; }
mark { background: var(--fail-wash); color: var(--fail); font-weight: 700; outline: 1.5px solid; padding: 0 2px; }
.compare { width: 100%; table-layout: fixed; font-size: 0.9em; overflow-wrap: anywhere; }
`;
