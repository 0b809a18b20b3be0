import { columns } from "../report/columns.js";
import { type Markup, markup } from "../report/escape.js";
import { arrow, FINDING_STYLE } from "../report/formats/finding-html.js";
import { page } from "../report/page.js";
import { type Paint, wrap } from "../report/terminal.js";
import { plural } from "../report/words.js";
import type { Line } from "./story.js";
import type { Result, Verification } from "./verify.js";

function facts({ settings, states, edges, isComplete, properties }: Verification): [string, string][] {
  const { bounds, readings, inFlight, duplicate, reorder, losses, patient, memory } = settings;
  const listed = (values: object): string =>
    Object.entries(values)
      .map(([name, value]) => `${name} ${value}`)
      .join(", ");
  const { prefix, confirmed, answered, applicable } = properties;
  const isCut = [prefix, confirmed, answered, applicable].some((result) => result?.example);
  return [
    ["Bounds", listed(bounds)],
    [
      "Links",
      `${inFlight} in flight each way, ${losses ?? "any"} lost, ${duplicate ? "" : "none "}duplicated, ${reorder ? "reordered" : "in order"}`,
    ],
    ["Timers", patient ? "fire only when both links are empty" : "fire at any time"],
    ["Readings", listed(readings) || "the defaults"],
    [
      "Searched",
      `${plural(states, "state")}, ${plural(edges, "edge")}${isComplete ? "" : `; stopped at the memory limit of ${memory} MB`}${isCut ? "; a path ends at its violation" : ""}`,
    ],
  ];
}

/** For each end, a heading and a line for each state. What the search did not reach, no result speaks of. */
function reachTexts({ ends, cells }: Verification): { heading: string; lines: string[] }[] {
  return cells.map(({ reached, unreached }, side) => {
    const split = reached.map((id) => id.split("/"));
    const states = [...new Set(split.map(([state]) => state))];
    const eventsIn = (state?: string): string =>
      split.flatMap(([own, event]) => (own === state ? event : [])).join(" ");
    return {
      heading: `${ends[side]}: ${reached.length} of ${plural(reached.length + unreached.length, "applicable cell")} reached`,
      lines: states.map((state) => `${state}: ${eventsIn(state)}`),
    };
  });
}

function packetText({ kind, label }: Line): string {
  return `${label}${kind === "loss" ? " is lost" : kind === "copy" ? " (a copy)" : ""}`;
}

function sequenceLines({ ends }: Verification, lines: readonly Line[]): string[] {
  const rows = lines.flatMap((line, at) => {
    const { side, kind, label, cells, results } = line;
    const own = [
      kind === "cause" ? `${label}${cells && `: ${cells}`}` : cells,
      ...results.map((text) => `  ${text}`),
    ];
    const shaft = kind === "loss" ? "✗" : side ? "→" : "←";
    const middle = kind === "cause" ? "" : `${shaft} ${packetText(line)}`;
    return own.map((text, row) => [
      row ? "" : `${at + 1}`,
      side ? "" : text,
      row ? "" : middle,
      side ? text : "",
    ]);
  });
  return columns([["", ends[0] ?? "", "Link", ends[1] ?? ""], ...rows], true).map((row) =>
    `  ${row}`.trimEnd(),
  );
}

const COLOURS = { holds: "green", violated: "red", undecided: "yellow" } as const;

export function verificationLines(
  verification: Verification,
  paint: Paint,
  withSituations: boolean,
): string[] {
  const { title, situations } = verification;
  const properties = Object.values(verification.properties);
  const summary = ({ name, result, assumptions = [] }: Result): string[] => [
    `  ${paint(COLOURS[result as keyof typeof COLOURS] ?? "bold", result.padEnd(13))} ${name}`,
    ...assumptions.flatMap((text) => wrap(`assuming that ${text}`, " ".repeat(18))),
  ];
  const item = (text: string): string[] =>
    wrap(text, "    ").map((line, at) => (at ? line : `  - ${line.trimStart()}`));
  const detail = ({ name, result, example }: Result): string[] =>
    example
      ? [
          "",
          paint("bold", `${result === "violated" ? "Violated" : "Can happen"}: ${name}`),
          ...sequenceLines(verification, example.lines),
          ...(example.text === name ? [] : [`  ✗ ${example.text}`]),
        ]
      : [];
  return [
    paint("bold", title),
    ...columns(facts(verification), true).map((row) => `  ${row}`),
    "",
    "Every result assumes that:",
    ...verification.assumptions.flatMap(item),
    "",
    ...properties.flatMap(summary),
    ...(situations.length > 0
      ? ["", "Situations, which are no violations (--situations shows how):", ...situations.flatMap(summary)]
      : []),
    ...reachTexts(verification).flatMap(({ heading, lines }) => [
      "",
      heading,
      ...lines.flatMap((line) => wrap(line, "  ")).map((line) => paint("dim", line)),
    ]),
    ...[...properties, ...(withSituations ? situations : [])].flatMap(detail),
  ];
}

function lineHtml(line: Line, at: number): Markup {
  const { side, kind, label, cells, results } = line;
  const own = markup`${kind === "cause" && markup`<b>${label}</b> `}<code>${cells}</code>${results.map((text) => markup`<div>${text}</div>`)}`;
  const shape = kind === "cause" ? "none" : kind === "loss" ? "absent" : side ? "in" : "out";
  return markup`<div class="side">${at + 1}</div>${arrow(shape, markup`${kind !== "cause" && packetText(line)}`, side ? undefined : own, side ? own : undefined)}`;
}

const STYLE = `${FINDING_STYLE}
body { max-width: 1000px; }
.sequence { grid-template-columns: 36px 1fr 1fr 1fr; } .sequence .side { color: var(--ink); padding-top: 6px; }
.arrow { display: flex; align-items: end; justify-content: center; }
.arrow.none::before, .arrow.none::after { display: none; } .ends { margin: 0 -25%; gap: 8px; }
.holds { color: var(--pass); } .violated { color: var(--fail); } .undecided { color: var(--warn); }
`;

export function verificationHtml(verification: Verification): string {
  const { title, ends, situations } = verification;
  const properties = Object.values(verification.properties);
  const all = [...properties, ...situations];
  const table = (results: readonly Result[]): Markup =>
    markup`<table>${results.map(
      (each) =>
        markup`<tr><td><b class="${each.result}">${each.result}</b></td><td>${each.example ? markup`<a href="#e${all.indexOf(each)}">${each.name}</a>` : each.name}${each.assumptions?.map((text) => markup`<div class="soft">assuming that ${text}</div>`)}</td></tr>`,
    )}</table>`;
  const list = (items: readonly string[]): Markup =>
    markup`<ul>${items.map((text) => markup`<li>${text}</li>`)}</ul>`;
  const examples = all.map(
    ({ name, result, example }, at) =>
      example &&
      markup`<article id="e${at}"><h3><span class="${result}">${result === "violated" ? "Violated" : "Can happen"}:</span> ${name}</h3>
<div class="sequence" role="group" aria-label="Sequence diagram"><div></div><div></div><div class="ends"><b>${ends[0]}</b><b>${ends[1]}</b></div><div></div>${example.lines.map(lineHtml)}</div>
${example.text !== name && markup`<p class="violated">✗ ${example.text}</p>`}</article>`,
  );
  return page(
    `Model check of ${title}`,
    markup`<h1>Model check of ${title}</h1>
<table>${facts(verification).map(([name, text]) => markup`<tr><th>${name}</th><td>${text}</td></tr>`)}</table>
<h2>Properties</h2><p>Every result assumes that:</p>${list(verification.assumptions)}${table(properties)}
${situations.length > 0 && markup`<h2>Situations, which are no violations</h2>${table(situations)}`}
<h2>Cells reached</h2>${reachTexts(verification).map(({ heading, lines }) => markup`<p>${heading}</p>${list(lines)}`)}
${all.some(({ example }) => example) && markup`<h2>Shortest examples</h2>${examples}`}`,
    STYLE,
  );
}
