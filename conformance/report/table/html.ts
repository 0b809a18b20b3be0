import { type Markup, markup } from "../escape.js";
import { branchText, type CellView, type TableView } from "./view.js";

export interface Decoration {
  readonly className?: string;
  readonly mark?: Markup;
}

/** From this depth on, the conditions that rows share are written upright, as the standards print them. */
const DEEP = 4;
/** A long table comes in parts that each fit a page, and each repeat their conditions. */
const PART = 9;

/** The cells of a row's conditions, each spanning the rows that share it and all before it. */
function conditionCells(paths: readonly string[][], row: number, depth: number): Markup[] {
  const path = paths[row] ?? [];
  const shares = (other: number, count: number): boolean =>
    count < path.length &&
    count < (paths[other]?.length ?? 0) &&
    path.slice(0, count).every((text, at) => paths[other]?.[at] === text);
  const cells: Markup[] = [];
  for (let at = 0; at < path.length; at++) {
    if (shares(row - 1, at + 1)) continue;
    let span = 1;
    while (shares(row + span, at + 1)) span++;
    if (span === 1)
      return [...cells, markup`<td class="when" colspan="${depth - at}">${path.slice(at).join(", ")}</td>`];
    cells.push(
      markup`<td class="when${depth >= DEEP && " upright"}" rowspan="${span}"><span>${path[at]}</span></td>`,
    );
  }
  return cells;
}

function cellHtml(cell: CellView, { className = "", mark }: Decoration): Markup {
  const body = cell.branches.map(
    (branch, at) => markup`<div>${branchText(branch, at)} <b>(${branch.next})</b></div>`,
  );
  return markup`<td class="cell ${cell.branches.length ? className : "notApplicable"}" data-cell="${cell.id}">${cell.branches.length ? [mark, body] : "Not applicable"}</td>`;
}

export function tableHtml(
  { states, rows, title }: TableView,
  decorate: (cell: CellView) => Decoration = () => ({}),
): Markup {
  const paths = rows.map(({ input, conditions }) => [input, ...conditions]);
  const depth = Math.max(...paths.map(({ length }) => length));
  const heads = states.map(
    ({ id, name }) =>
      markup`<th scope="col">${id}${name.toUpperCase() !== id && markup`<small>${name}</small>`}</th>`,
  );
  const size = Math.ceil(rows.length / Math.ceil(rows.length / PART));
  const parts = Array.from({ length: Math.ceil(rows.length / size) }, (_, part) => {
    const [from, to] = [part * size, (part + 1) * size];
    const lines = rows
      .slice(from, to)
      .map(
        (row, at) =>
          markup`<tr>${conditionCells(paths.slice(from, to), at, depth)}<th scope="row">${row.event}</th>${row.cells.map((cell) => cellHtml(cell, decorate(cell)))}</tr>\n`,
      );
    return markup`<tbody>\n${lines}</tbody>`;
  });
  return markup`<table class="states" aria-label="${title} state table"><thead><tr><th scope="col" colspan="${depth}">Event conditions</th><th scope="col">Event</th>${heads}</tr></thead>${parts}</table>`;
}
