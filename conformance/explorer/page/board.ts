import { tableHtml } from "../../report/table/html.js";
import { byId } from "./dom.js";
import type { Moment } from "./simulation.js";
import type { View } from "./view.js";
import type { Workbench } from "./workbench.js";

const MOVES: Readonly<Record<string, readonly [number, number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

const cells = (): HTMLElement[] => [...byId("table").querySelectorAll<HTMLElement>(".cell")];

/** Draws the table and the diagram. Both are made from our own tables, so they may be markup. */
export function drawBoard({ table }: Workbench, diagram: string, choose: (cell: string) => void): void {
  const area = byId("table");
  area.innerHTML = tableHtml(table).text;
  area.firstElementChild?.setAttribute("role", "grid");
  byId("diagram").innerHTML = diagram;
  area.onclick = ({ target }) => {
    const cell = (target as Element).closest<HTMLElement>(".cell")?.dataset.cell;
    if (cell) choose(cell);
  };
  area.onkeydown = (event) => {
    const all = cells();
    const at = all.indexOf(event.target as HTMLElement);
    const [down, right] = MOVES[event.key] ?? (event.key === "Enter" || event.key === " " ? [0, 0] : []);
    if (down === undefined || right === undefined || at < 0) return;
    event.preventDefault();
    const next = all[at + down * table.states.length + right];
    next?.focus();
    if (next?.dataset.cell) choose(next.dataset.cell);
  };
}

export function markBoard({ table }: Workbench, view: View, { path, snapshot }: Moment): void {
  byId("table").hidden = Boolean(view.diagram);
  byId("diagram").hidden = !view.diagram;
  byId("show-table").ariaPressed = String(!view.diagram);
  byId("show-diagram").ariaPressed = String(Boolean(view.diagram));
  const all = cells();
  const chosen = all.find(({ dataset }) => dataset.cell === view.cell);
  for (const cell of all) {
    cell.classList.toggle("chosen", cell === chosen);
    cell.classList.toggle(
      "taken",
      path.step.cells.some(({ id }) => id === cell.dataset.cell),
    );
    cell.ariaSelected = String(cell === chosen);
    cell.tabIndex = cell === (chosen ?? all[0]) ? 0 : -1;
  }
  const heads = [...byId("table").querySelectorAll("thead th")].slice(2);
  for (const [at, { id }] of table.states.entries()) {
    for (const element of [heads[at], document.getElementById(`state-${id}`)])
      element?.classList.toggle("current", id === snapshot.state);
  }
}

export function reveal(selector: ".taken" | ".chosen"): void {
  byId("table").querySelector(selector)?.scrollIntoView({ block: "nearest" });
}
