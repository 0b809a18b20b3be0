import { expect, test } from "vitest";
import { classLabelled, recipesOf } from "../../dist/conformance/generate/recipes.js";
import { machineNames } from "../suites/registry.js";
import { modelOf } from "../testing/detection.js";
import { runWith } from "../testing/faults.js";

const PROFILES = [
  ...machineNames.map((machine) => [machine, {}]),
  ["fop1", { edition: "ccsds", with: ["outFlagsNotReady", "uslp"] }],
  ["fop1", { parameters: { k: [10], transmissionLimit: [1, 2, 5] }, payloads: ["1801c0000000aa"] }],
  ["farm1", { parameters: { positiveWidth: [63] }, with: ["singleBuffer"] }],
  ["spwr-rx", { with: ["read", "prefix"], parameters: { window: [8] } }],
  ["jrddp-tx", { with: ["jas"] }],
];

test.each(PROFILES)("%s with %j passes the compact level within 12,000 steps", async (machine, profile) => {
  const { report, text } = await runWith(machine, [], { profile, level: "compact" });
  expect([report.verdict, report.statements], text).toEqual(["pass", []]);
  expect(report.steps).toBeLessThanOrEqual(12_000);
});

test.each(machineNames)("every class of input in the recipes of %s still exists", (machine) => {
  const model = modelOf(machine);
  const { labels, compact } = recipesOf(machine);
  expect(compact.length).toBeGreaterThan(0);
  expect(labels.filter((label) => !classLabelled(model, label))).toEqual([]);
});

test("with a budget, the standard level begins with the very requests of the compact level", async () => {
  const sent = async (options) => {
    const requests = [];
    const wrap = (handle) => (request) => requests.push(JSON.stringify(request)) && handle(request);
    const { report } = await runWith("pac", [], { ...options, wrap });
    return { requests, digest: report.digest };
  };
  const [compact, budgeted, whole] = [
    await sent({ level: "compact" }),
    await sent({ budgetMs: 600_000 }),
    await sent({}),
  ];
  expect(budgeted.requests.slice(0, compact.requests.length)).toEqual(compact.requests);
  expect(budgeted.digest).toBe(whole.digest);
});
