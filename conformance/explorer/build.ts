import { createHash } from "node:crypto";
import { packagedFile } from "../base/package.js";
import { markup } from "../report/escape.js";
import type { Report } from "../report/format.js";
import { page } from "../report/page.js";
import { svgOf } from "../report/table/diagram.js";
import { suites } from "../suites/registry.js";
import type { PageData } from "./data.js";
import { storiesOf } from "./stories.js";

const STYLE = `
body { padding: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 410px; font-size: 13px; }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: center; padding: 8px 16px; border-bottom: 1px solid var(--line); background: var(--wash); }
h1 { font-size: 17px; margin: 0; } h2 { font-size: 13px; margin: 14px 0 6px; border-width: 1px; border-color: var(--line); }
main, aside { overflow: auto; } aside { padding: 0 14px 14px; border-left: 1px solid var(--line); overflow-wrap: anywhere; }
button, select, input { font: inherit; } select { max-width: 290px; } #file { width: 190px; }
button { border: 1px solid #8793a3; border-radius: 4px; background: #fff; color: var(--ink); padding: 2px 8px; cursor: pointer; }
button:hover { background: #e3ecf8; } button[aria-pressed="true"] { background: var(--accent); color: #fff; } button[aria-disabled="true"] { opacity: 0.45; }
:focus-visible { outline: 3px solid #e08a00; outline-offset: -1px; }
.row { display: flex; flex-wrap: wrap; gap: 4px; align-items: center; margin: 4px 0; } .row input[type="text"], .row select { flex: 1; min-width: 0; max-width: none; }
#inputs button { font-size: 12px; padding: 1px 6px; }
.cell { cursor: pointer; scroll-margin: 50px; } .cell:hover { background: #e3ecf8; } .cell.taken { background: var(--warn-wash); border: 2px dashed var(--warn); } .cell.chosen { box-shadow: inset 0 0 0 2px var(--accent); }
.states thead th.current { background: var(--accent); color: #fff; } th.current small { color: inherit; } th.current::before { content: "● "; }
#diagram { padding: 12px; height: 100%; } #diagram svg { width: 100%; height: 100%; } #diagram .current path { fill: #cfe0f7; stroke-width: 3; }
#settings { display: grid; grid-template-columns: auto 1fr; gap: 3px 8px; margin: 6px 0; } #settings input { min-width: 0; }
summary { cursor: pointer; font-weight: 600; margin-top: 10px; }
#state { font-size: 17px; font-weight: 700; } #problem:not(:empty) { background: var(--fail-wash); color: var(--fail); padding: 6px 10px; margin-top: 8px; white-space: pre-line; position: sticky; top: 0; }
#trace { margin: 4px 0; padding-left: 30px; max-height: 250px; overflow: auto; font-size: 12px; } #trace button { border: 0; padding: 0 2px; text-align: left; vertical-align: top; width: 100%; background: none; }
#trace .now { background: var(--warn-wash); } #trace .later { color: var(--soft); } .out { color: var(--accent); } .seen { color: var(--fail); }
#variables { width: 100%; font-size: 12px; } #variables th { font-weight: 400; width: 40%; white-space: nowrap; } #variables th, #variables td { padding: 1px 6px; } #variables .changed td { font-weight: 700; background: var(--warn-wash); }
@media (max-width: 900px) { body { display: block; height: auto; } main { max-height: 60vh; } }
@media print { body { display: block; height: auto; } header, aside { display: none; } main { max-height: none; page: wide; } }
`;

const BODY = markup`<header><h1>Linkproof explorer</h1>
<label>Machine <select id="machine"></select></label>
<span><button id="show-table">Table</button> <button id="show-diagram">Diagram</button></span>
<label>Open a report or trace <input id="file" type="file" accept=".json"></label>
<label hidden>Finding <select id="story"></select></label></header>
<main><div id="table"></div><div id="diagram"></div></main>
<aside><div id="problem" role="alert"></div>
<details><summary>Parameters and readings</summary><div id="settings"></div></details>
<section id="cell" aria-live="polite"></section>
<h2>Run</h2><p id="told" class="seen"></p>
<div class="row"><span id="state" aria-live="polite"></span></div>
<div class="row"><button id="back">◀ Step back</button><button id="forward">Step forward ▶</button><button id="restart">Clear</button></div>
<ol id="trace"></ol>
<h2>Send an input</h2><div id="inputs" class="row"></div>
<form id="more" class="row"><select id="rare" aria-label="Rarer inputs"></select><button>Send</button></form>
<form id="raw" class="row"><input id="request" type="text" aria-label="A request as JSON"><button>Send JSON</button></form>
<h2>Variables, queues and timers</h2><table id="variables"></table></aside>`;

/** One page that holds the machines, their diagrams and the findings of these reports. */
export async function explorerPage(reports: readonly Report[]): Promise<string> {
  const diagrams = await Promise.all(suites.map(async ({ table }) => [table.name, await svgOf(table)]));
  const data: PageData = { diagrams: Object.fromEntries(diagrams), stories: reports.flatMap(storiesOf) };
  const code = packagedFile("dist/conformance/explorer/bundle.js");
  const text = `const pageData = ${JSON.stringify(data).replace(/</g, "\\u003c")};\n${code}`;
  return page("Linkproof explorer", BODY, STYLE, {
    text,
    hash: `sha256-${createHash("sha256").update(text).digest("base64")}`,
  });
}
