import { Markup, markup } from "./escape.js";

const STYLE = `
:root { --ink: #1c2430; --soft: #566171; --line: #c9d0d9; --wash: #f3f5f8; --accent: #1d4f91;
  --pass: #1a6b3a; --fail: #b3261e; --warn: #7a5200; --pass-wash: #eaf5ee; --fail-wash: #fce9e7; --warn-wash: #fff4d6; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0 auto; padding: 24px 32px; font: 14px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: var(--ink); background: #fff; }
h1 { font-size: 24px; margin: 0 0 4px; overflow-wrap: anywhere; }
h2 { font-size: 18px; margin: 32px 0 10px; padding-bottom: 4px; border-bottom: 2px solid var(--ink); break-after: avoid; }
h3 { font-size: 15px; margin: 18px 0 6px; break-after: avoid; overflow-wrap: anywhere; }
p { margin: 6px 0; }
a { color: var(--accent); }
small, .soft { color: var(--soft); }
code, pre { font: 12px/1.4 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; overflow-wrap: anywhere; }
pre { white-space: pre-wrap; background: var(--wash); padding: 8px 10px; margin: 6px 0; }
table { border-collapse: collapse; }
th, td { border: 1px solid var(--line); padding: 4px 8px; text-align: left; vertical-align: top; }
th { background: var(--wash); }
tr { break-inside: avoid; }
.states { width: 100%; font-size: 11px; line-height: 1.25; }
.states tbody { break-inside: avoid; }
.states th, .states td { padding: 3px 4px; }
.states thead th { position: sticky; top: 0; z-index: 1; }
.states th small { display: block; font-weight: normal; font-size: 10px; }
.states .when { background: #fafbfc; vertical-align: middle; }
.states .upright { width: 1%; padding: 3px 1px; text-align: center; font-size: 10px; line-height: 1.1; }
.states .upright span { writing-mode: vertical-rl; rotate: 180deg; max-height: 13em; }
.states .cell b { font-weight: 600; color: var(--soft); white-space: nowrap; }
.states .notApplicable { color: #667080; font-style: italic; background: repeating-linear-gradient(135deg, #fff 0 5px, var(--wash) 5px 7px); }
@page { size: A4; margin: 14mm 12mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9px sans-serif; } }
@page wide { size: A4 landscape; }
@media print { body { padding: 0; font-size: 11px; } .wide { page: wide; } .states { font-size: 8.5px; } .states .upright { font-size: 8px; } .states .upright span { max-height: 9em; } pre, code { font-size: 9px; } .states thead th { position: static; } a { color: inherit; text-decoration: none; } }
`;

/** A whole page that asks for nothing from the network. `style` and `script` must be our own. */
export function page(
  title: string,
  body: Markup,
  style = "",
  script?: { readonly text: string; readonly hash: string },
): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'${script ? `; script-src '${script.hash}'` : ""}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>
${body}
${script && markup`<script>${new Markup(script.text)}</script>`}
</body>
</html>
`.text;
}
