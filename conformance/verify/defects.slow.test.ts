import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkproof, ROOT } from "../testing/cli.js";

/** The properties by their names in docs/verify.md, and how the command words each. */
const PROPERTIES = {
  Prefix: /is a prefix/,
  Confirmed: /^nothing is confirmed/,
  Answered: /one final answer/,
  Applicable: /"Not applicable"/,
  "No breakdown": /^no (Lockout|Data Packet outside)/,
  Delivery: /^without loss/,
  Progress: /^once losses stop/,
};
const ROW = /^\| [^|]+ \| `linkproof (verify [^`]+)` \| (\d) \| ([^|]+) \|(?:([^|]*)\|)?$/gm;

const page = readFileSync(join(ROOT, "docs/defects.md"), "utf8");
const rows = [...page.matchAll(ROW)].map(([, command, code, violated, situation = ""]) => [
  command,
  { code: Number(code), violated, situation: situation.trim() },
]);

const nameOf = (words) => Object.keys(PROPERTIES).find((name) => PROPERTIES[name].test(words)) ?? words;
const resultsIn = (stdout) =>
  [...stdout.matchAll(/^ {2}(holds|violated|undecided|can happen|never happens) +(.+)$/gm)].map(
    ([, result, words]) => ({ result, words }),
  );

test("every command on the page is in a table, and every entry has one", () => {
  expect(rows).toHaveLength(page.match(/linkproof verify/g).length);
  const entries = page.split(/^### /m).slice(1);
  expect(entries.filter((entry) => !entry.match(ROW))).toEqual([]);
});

test.each(rows)("%s", async (command, { code, violated, situation }) => {
  const run = await linkproof(...command.split(" "));
  const results = resultsIn(run.stdout);
  const named = (wanted) =>
    results.filter(({ result }) => result === wanted).map(({ words }) => nameOf(words));
  expect({
    code: run.code,
    violated: named("violated").join(", ") || "none",
    undecided: named("undecided"),
  }).toEqual({ code, violated, undecided: [] });
  if (situation) expect(results.map(({ result, words }) => `${result}: ${words}`)).toContain(situation);
});
