import { isApplicable, layOut } from "../../machines/table/layout.js";
import { Problem, suggest } from "../base/problem.js";
import type { Suite } from "../suites/suite.js";

/** One line of the compliance matrix: a clause, and the cells that test it or the reason why none can. */
export interface Clause {
  readonly clause: string;
  readonly subject?: string;
  readonly cells: string[];
  readonly untestable?: string;
}

export function clausesOf({ table, claims: { requirements } }: Suite): Clause[] {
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

/** The cells that these words name: each is a cell, an event, a state, or a clause with all beneath it. */
export function cellsNamed(suite: Suite, words: readonly string[]): Set<string> {
  const places = layOut(suite.table).places.filter(isApplicable);
  const clauses = clausesOf(suite);
  const named = words.flatMap((word) => {
    const isBeneath = ({ clause }: Clause): boolean =>
      clause.startsWith(word) && !/^\d/.test(clause.slice(word.length));
    const cells = [
      ...places
        .filter(({ id, event, state }) => [id, event, state].includes(word.toUpperCase()))
        .map(({ id }) => id),
      ...clauses.filter(isBeneath).flatMap((clause) => clause.cells),
    ];
    if (cells.length > 0) return cells;
    const valid = [
      ...places.flatMap(({ id, event }) => [id, event]),
      ...clauses.filter(({ untestable }) => !untestable).map(({ clause }) => clause),
    ];
    throw new Problem(
      `--only: "${word}" names no applicable cell, event, state or tested clause; ${suggest(word, valid, "one")}`,
    );
  });
  return new Set(named);
}
