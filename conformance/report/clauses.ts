import { isApplicable, layOut } from "../../machines/table/layout.js";
import type { Suite } from "../suites/suite.js";

/** One line of the compliance matrix: a clause, and the cells that test it or the reason why none can. */
export interface Clause {
  readonly clause: string;
  readonly subject?: string;
  readonly cells: readonly string[];
  readonly untestable?: string;
}

export function clausesOf({ table, requirements }: Suite): Clause[] {
  const places = layOut(table).places.filter(isApplicable);
  const tested = new Map<string, Clause>();
  const add = (clause: string, cells: readonly string[], subject?: string): void => {
    const known = tested.get(clause);
    tested.set(clause, {
      clause,
      subject: subject ?? known?.subject,
      cells: [...new Set([...(known?.cells ?? []), ...cells])],
    });
  };
  for (const { id, clause } of places) for (const cited of clause.split(", ")) add(cited, [id]);
  for (const { clause, subject, events } of requirements.checks) {
    add(
      clause,
      places.filter(({ event }) => events?.includes(event) ?? true).map(({ id }) => id),
      subject,
    );
  }
  const untestable = Object.entries(requirements.untestable).flatMap(([reason, clauses]) =>
    clauses.map((clause) => ({ clause, cells: [], untestable: reason })),
  );
  return [...tested.values(), ...untestable].sort((a, b) =>
    a.clause.localeCompare(b.clause, "en", { numeric: true }),
  );
}
