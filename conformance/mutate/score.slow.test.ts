import { expect, test } from "vitest";
import { Model } from "../model/model.js";
import { resolveProfile } from "../profile/resolve.js";
import { machineNames, suiteNamed } from "../suites/registry.js";
import { linkproof } from "../testing/cli.js";
import { mutate } from "./score.js";

test.each(machineNames)("no mutant of %s survives the standard level", async (machine) => {
  const { code, stdout } = await linkproof("mutate", machine, "--no-comparisons");
  expect(code, stdout).toBe(0);
});

test("a generator that identifies no states leaves survivors, which the search tells from the table", () => {
  const suite = suiteNamed("farm1");
  const scope = {
    name: "few",
    parameters: [{}],
    moves: "core",
    strength: 4,
    identifiers: [[]],
    unchained: true,
  };
  const blind = {
    ...suite,
    forProfile: undefined,
    // The stored witnesses are those of the table with this name.
    table: { ...suite.table, name: "time-code" },
    generation: {
      ...suite.generation,
      identifiers: [[]],
      scopes: () => [scope],
      families: () => ({ parameters: [], recover: [], work: [], arrivals: [], raw: () => undefined }),
      classes: (profile) =>
        suite.generation.classes(profile).map((one) => ({ ...one, weight: Number(one.label === "BD") })),
    },
  };
  const { survivors, scores } = mutate(new Model(blind, resolveProfile()), 1, true);
  expect([...survivors.keys()].map(({ text }) => text)).toContain("S3/E10 goes to S1");
  const killed = Object.fromEntries(scores.map(({ method, killed }) => [method, killed]));
  expect(killed["smoke level"]).toBeLessThan(killed["standard level"]);
});
