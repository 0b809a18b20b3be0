import { isApplicable, layOut } from "../../machines/table/layout.js";
import type { Table, Types } from "../../machines/table/table.js";
import type { Requirement } from "./contract/requirements.js";

/** A row for each clause that a cell cites, for a suite whose requirements are not yet listed. */
export function fromCells<T extends Types>(table: Table<T>): () => Requirement<T>[] {
  const places = layOut(table as unknown as Table).places.filter(isApplicable);
  const cellsOf = (clause: string): string[] =>
    places.filter((place) => place.clause.split(", ").includes(clause)).map(({ id }) => id);
  const clauses = [...new Set(places.flatMap(({ clause }) => clause.split(", ")))];
  return () =>
    clauses.map((clause) => ({ clause, subject: "", needs: [{ cells: cellsOf(clause).join(" ") }] }));
}
