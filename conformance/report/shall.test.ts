import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bindRequirements } from "../model/requirements.js";
import { resolveProfile } from "../profile/resolve.js";
import { suites } from "../suites/registry.js";

const listAt = (name) => new URL(`shall/${name}.txt`, import.meta.url);

/** Each list was drawn up from the standard alone, without sight of the tables or the matrix. */
const roles = suites.flatMap((suite) => {
  const { name } = suite.table;
  return existsSync(listAt(name))
    ? [[name, suite, "ecss"]]
    : ["ecss", "ccsds"].map((edition) => [`${name}.${edition}`, suite, edition]);
});

describe.each(roles)("%s", (list, suite, edition) => {
  const rows = bindRequirements(suite, resolveProfile({ edition }));

  test("the matrix has one row for each shall of the role, and none of another role", () => {
    const lines = readFileSync(listAt(list), "utf8").trim().split("\n").slice(1);
    const clauses = rows.filter(({ lacksShall }) => !lacksShall).map(({ clause }) => clause);
    expect(clauses.toSorted()).toEqual(lines.map((line) => line.split("\t")[0]).toSorted());
    expect(new Set(rows.map(({ clause }) => clause)).size).toBe(rows.length);
  });

  test("each row has a subject, and needs or a reason why it cannot be tested", () => {
    const lacking = rows.filter(
      ({ subject, needs, untestable }) => !subject || (needs.length === 0 && !untestable),
    );
    expect(lacking.map(({ clause }) => clause)).toEqual([]);
  });
});
