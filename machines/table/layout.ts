import type { Cell, RowHead, Table, Types } from "./table.js";

/** A cell with its place in the table. */
export interface Place {
  /** State and event, as in `S2/E2`. */
  readonly id: string;
  /** Position in the table, row by row. */
  readonly index: number;
  readonly state: string;
  readonly event: string;
  readonly clause: string;
  readonly row: RowHead<Types>;
  readonly branches: Cell<Types>;
}

export interface LaidRow extends RowHead<Types> {
  readonly event: string;
  readonly places: Readonly<Record<string, Place>>;
}

export interface Layout {
  readonly rows: readonly LaidRow[];
  readonly places: readonly Place[];
  readonly rowsOn: ReadonlyMap<string, readonly LaidRow[]>;
}

/** Forgets a table's own types, for code that serves every table. */
export function erase<T extends Types>(table: Table<T>): Table {
  return table as unknown as Table;
}

export function index(rows: readonly LaidRow[]): Layout {
  const rowsOn = new Map<string, LaidRow[]>();
  for (const row of rows) rowsOn.set(row.on, [...(rowsOn.get(row.on) ?? []), row]);
  return { rows, rowsOn, places: rows.flatMap((row) => Object.values(row.places)) };
}

const layouts = new WeakMap<Table, Layout>();

export function layOut(table: Table): Layout {
  const known = layouts.get(table);
  if (known) return known;
  let count = 0;
  const rows = Object.entries(table.rows).map(([event, row]): LaidRow => {
    const places = Object.keys(table.states).map((state): [string, Place] => {
      const branches = row[state];
      if (!branches) throw new Error(`${table.name} has no cell ${state}/${event}`);
      const clause = row.clauses?.[state] ?? row.clause;
      return [state, { id: `${state}/${event}`, index: count++, state, event, clause, row, branches }];
    });
    return { event, on: row.on, when: row.when, clause: row.clause, places: Object.fromEntries(places) };
  });
  const layout = index(rows);
  layouts.set(table, layout);
  return layout;
}

export function isApplicable(place: Place): boolean {
  return place.branches.length > 0;
}
