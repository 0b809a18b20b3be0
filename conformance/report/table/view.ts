import { z } from "zod";
import { layOut } from "../../../machines/table/layout.js";
import type { Table } from "../../../machines/table/table.js";

const branch = z.object({ when: z.string().optional(), actions: z.array(z.string()), next: z.string() });

export const tableViewSchema = z.object({
  format: z.literal(1),
  machine: z.string(),
  title: z.string(),
  initial: z.string(),
  states: z.array(z.object({ id: z.string(), name: z.string() })),
  rows: z.array(
    z.object({
      event: z.string(),
      input: z.string(),
      conditions: z.array(z.string()),
      clause: z.string(),
      /** One for each state. No branches: not applicable. */
      cells: z.array(z.object({ id: z.string(), clause: z.string(), branches: z.array(branch) })),
    }),
  ),
});

/** A state table in words. */
export type TableView = z.infer<typeof tableViewSchema>;
export type CellView = TableView["rows"][number]["cells"][number];

export function viewOf(table: Table): TableView {
  return {
    format: 1,
    machine: table.name,
    title: table.title,
    initial: table.initial,
    states: Object.entries(table.states).map(([id, name]) => ({ id, name })),
    rows: layOut(table).rows.map(({ event, on, when, clause, places }) => ({
      event,
      input: table.inputs[on] ?? on,
      conditions: when.map(({ name }) => name),
      clause,
      cells: Object.values(places).map((place) => ({
        id: place.id,
        clause: place.clause,
        branches: place.branches.map((each) => ({
          when: each.when?.name,
          actions: each.actions.map(({ name }) => name),
          next: each.next ?? place.state,
        })),
      })),
    })),
  };
}

export function eventText({ input, conditions }: TableView["rows"][number]): string {
  return conditions.length ? `${input}: ${conditions.join(", ")}` : input;
}

export function branchText({ when, actions }: CellView["branches"][number], index: number): string {
  const list = actions.join(", ") || "Ignore";
  return when ? `If ${when}: ${list}` : index > 0 ? `Else: ${list}` : list;
}

export function cellText({ branches }: CellView): string {
  return branches.map((each, at) => `${branchText(each, at)} (${each.next})`).join("; ") || "Not applicable";
}

export function stateText({ id, name }: TableView["states"][number]): string {
  return name.toUpperCase() === id ? id : `${id} ${name}`;
}

export function findCell(
  view: TableView,
  id: string,
): { row: TableView["rows"][number]; cell: CellView } | undefined {
  return view.rows.flatMap((row) => row.cells.flatMap((cell) => (cell.id === id ? { row, cell } : [])))[0];
}

/** The table as rows of text, events down and states across. */
export function gridOf(view: TableView): string[][] {
  return [
    ["Event", "Conditions", "Clause", ...view.states.map(stateText)],
    ...view.rows.map((row) => [row.event, eventText(row), row.clause, ...row.cells.map(cellText)]),
  ];
}
