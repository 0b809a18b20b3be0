import { expect, test } from "vitest";
import { outlineOf } from "../../../dist/conformance/tools/source-mutation/scaffolding.js";
import { scoreOf } from "../../../dist/conformance/tools/source-mutation/score.js";

test("seeded faults and checks of the adapter protocol are not mutated, and the rest is", () => {
  const text = 'if (a < 1) throw new Error("x"); y = this.has("f") && b > 2 ? c + 3 : d + 4;';
  const spans = outlineOf(text).scaffolding.map((span) => text.slice(...span));
  expect(
    ["a < 1", "b > 2", "c + 3", "d + 4"].filter((code) => !spans.some((span) => span.includes(code))),
  ).toEqual(["d + 4"]);
});

test("mutants of the plain packet implementations are killed, but not one that changes no answer", async () => {
  const { killed, survivors } = await scoreOf("packets", ["spw-packet-transfer", "packet-extractor"]);
  expect(killed / (killed + survivors.size)).toBeGreaterThan(0.85);
  expect([...survivors.keys()].map(({ replacement }) => replacement)).toContain("rest.length <= 6");
});
