import { toDirectedGraph } from "@xstate/graph";
import type { Table } from "../../../machines/table/table.js";
import { chartOf, logicOf } from "../../../machines/table/xstate.js";
import { stateText } from "./view.js";

interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly events: string[];
}

/** The XState machine's changes of state, with parallel edges merged. */
function arrowsOf(table: Table): Arrow[] {
  const arrows = new Map<string, Arrow>();
  for (const { source, target, transition } of toDirectedGraph(logicOf(table)).children.flatMap(
    ({ edges }) => edges,
  )) {
    if (source.key === target.key || !transition.description) continue;
    const arrow = arrows.get(`${source.key} ${target.key}`) ?? {
      from: source.key,
      to: target.key,
      events: [],
    };
    arrow.events.push(transition.description);
    arrows.set(`${source.key} ${target.key}`, arrow);
  }
  return [...arrows.values()];
}

/** `E1, E2, E3, E7` becomes `E1–3, E7`, a few to a line. */
function labelOf({ events }: Arrow, newline: string): string {
  const numbers = [...new Set(events.map((event) => Number(event.slice(1))))].sort((a, b) => a - b);
  const starts = numbers.filter((number) => !numbers.includes(number - 1));
  const ends = numbers.filter((number) => !numbers.includes(number + 1));
  const runs = starts.map((start, at) => (ends[at] === start ? `E${start}` : `E${start}–${ends[at]}`));
  return runs.map((run, at) => (at === 0 ? run : `,${at % 3 ? " " : newline}${run}`)).join("");
}

export function dotOf(table: Table): string {
  const nodes = Object.entries(table.states).map(
    ([id, name]) => `  ${id} [id="state-${id}", label="${stateText({ id, name }).replace(" ", "\\n")}"];`,
  );
  const edges = arrowsOf(table).map(
    (arrow) => `  ${arrow.from} -> ${arrow.to} [label=" ${labelOf(arrow, "\\n")} "];`,
  );
  return [
    `digraph "${table.title}" {`,
    "  graph [nodesep=0.35, ranksep=0.45, pad=0.2];",
    '  node [shape=box, style="rounded,filled", fillcolor="#f3f5f8", color="#1c2430", fontname="Helvetica", fontsize=12, margin="0.2,0.1"];',
    '  edge [color="#566171", fontcolor="#1d4f91", fontname="Helvetica", fontsize=10, arrowsize=0.8];',
    '  start [shape=point, width=0.12, fillcolor="#1c2430"];',
    ...nodes,
    `  start -> ${table.initial};`,
    ...edges,
    "}\n",
  ].join("\n");
}

export async function svgOf(table: Table): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  const svg = (await instance()).renderString(dotOf(table), { format: "svg" });
  return svg.slice(svg.indexOf("<svg")).replace(/<!--.*?-->\n/gs, "");
}

export function mermaidOf(table: Table): string {
  const states = Object.entries(table.states).map(
    ([id, name]) => `  state "${stateText({ id, name })}" as ${id}`,
  );
  const edges = arrowsOf(table).map((arrow) => `  ${arrow.from} --> ${arrow.to}: ${labelOf(arrow, " ")}`);
  return `${["stateDiagram-v2", ...states, `  [*] --> ${table.initial}`, ...edges].join("\n")}\n`;
}

/** For Stately's editor, which takes one name for a guard. */
export function xstateConfigOf(table: Table): string {
  const states = Object.entries(chartOf(table).states).map(([state, on]) => {
    const events = Object.entries(on).map(([type, transitions]) => [
      type,
      transitions.map(({ guard, ...rest }) => ({ ...rest, guard: guard?.join(" and ") || undefined })),
    ]);
    return [state, { description: table.states[state], on: Object.fromEntries(events) }];
  });
  const config = { id: table.name, initial: table.initial, states: Object.fromEntries(states) };
  return `import { createMachine } from "xstate";\n\nexport const machine = createMachine(${JSON.stringify(config, null, 2)});\n`;
}
