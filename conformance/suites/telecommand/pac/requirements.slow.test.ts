import { expect, test } from "vitest";
import { runWith } from "../../../testing/faults.js";

async function statuses(faults, options) {
  const { report } = await runWith("pac", faults, options);
  return Object.fromEntries(report.clauses.map(({ clause, status }) => [clause, status]));
}

test.each([[[]], [["mapsShareState"]]])(
  "one MAP does not show that each has its own PAC (%j)",
  async (faults) => {
    expect(await statuses(faults, { profile: { parameters: { map: [0] } } })).toMatchObject({
      "5.2.2.3b": "not tested",
      "5.5.3a": "not tested",
      "5.5.4.2a": "not tested",
      "5.5.4.2d": "not tested",
      "5.5.4.4a": "compliant",
    });
  },
);

test("two MAPs do, but not the whole width of the MAP Identifier", async () => {
  expect(await statuses(["highMapsAliased"], { profile: { parameters: { map: [0, 1] } } })).toMatchObject({
    "5.2.2.3b": "not tested",
    "5.5.4.2a": "compliant",
    "5.5.4.2c": "not tested",
  });
});

test("MAPs that share a PAC break 5.5.4.2a", async () => {
  expect(await statuses(["mapsShareState"], { bail: true })).toMatchObject({ "5.5.4.2a": "not compliant" });
});
