import { isApplicable, layOut } from "../../machines/table/layout.js";
import { Problem, suggest } from "../base/problem.js";
import { bindRequirements } from "../model/requirements.js";
import { resolveProfile } from "../profile/resolve.js";
import { RELEASED_CLAUSES } from "../suites/released-clauses.js";
import type { Suite } from "../suites/suite.js";

/** Each clause that a cell cites, or that is a testable requirement of some edition or of the last release, with its cells. */
function cellsByClause(suite: Suite): [clause: string, cells: string[]][] {
  const places = layOut(suite.table).places.filter(isApplicable);
  const requirements = (["ecss", "ccsds"] as const).flatMap((edition) =>
    bindRequirements(suite, resolveProfile({ edition })),
  );
  const ofCells = places.flatMap(({ id, clause }) =>
    clause.split(", ").map((cited): [string, string[]] => [cited, [id]]),
  );
  const ofRequirements = requirements
    .filter(({ needs }) => needs.length > 0)
    .map(({ clause, needs }): [string, string[]] => [clause, needs.flatMap((need) => [...need.places])]);
  const released = Object.entries(RELEASED_CLAUSES[suite.table.name] ?? {}).map(
    ([clause, events]): [string, string[]] => {
      const selected = places.filter(({ event }) => events.length === 0 || events.includes(event));
      return [clause, selected.map(({ id }) => id)];
    },
  );
  return [...ofCells, ...ofRequirements, ...released];
}

/** A clause of one of several texts is named with a prefix, which the command line may leave out. */
function isBeneath(clause: string, word: string): boolean {
  const numbers = [clause, clause.split(" ").at(-1) ?? ""];
  return numbers.some((number) => number.startsWith(word) && !/^\d/.test(number.slice(word.length)));
}

/** The cells that these words name: each is a cell, an event, a state, or a clause with all beneath it. */
export function cellsNamed(suite: Suite, words: readonly string[]): Set<string> {
  const places = layOut(suite.table).places.filter(isApplicable);
  const clauses = cellsByClause(suite);
  const named = words.flatMap((word) => {
    const cells = [
      ...places
        .filter(({ id, event, state }) => [id, event, state].includes(word.toUpperCase()))
        .map(({ id }) => id),
      ...clauses.flatMap(([clause, own]) => (isBeneath(clause, word) ? own : [])),
    ];
    if (cells.length > 0) return cells;
    const valid = [...places.flatMap(({ id, event }) => [id, event]), ...clauses.map(([clause]) => clause)];
    throw new Problem(
      `--only: "${word}" names no applicable cell, event, state or tested clause; ${suggest(word, valid, "one")}`,
    );
  });
  return new Set(named);
}
