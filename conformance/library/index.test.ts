import fc from "fast-check";
import { expect, test } from "vitest";
import { plain } from "../adapters/plain/index.js";
import { machineNames, suiteNamed } from "../suites/registry.js";
import { assertConforms, certify, testModel, traces } from "./index.js";

function adapterOf(machine, faults = []) {
  const handle = plain[machine]({ faults });
  return (request) => handle(request).out;
}

test("an object is certified in process, also through promises", async () => {
  const sound = adapterOf("farm1");
  expect((await certify("farm1", async (request) => sound(request), { level: "smoke" })).verdict).toBe(
    "pass",
  );
  const result = await certify("farm1", adapterOf("farm1", ["releaseEndsLockout"]), { bail: true });
  expect([result.verdict, result.findings[0].cell, result.render()]).toEqual([
    "fail",
    "S3/E10",
    expect.stringContaining("S3/E10"),
  ]);
  await expect(certify("farm1", sound, { profile: { withuot: [] } })).rejects.toThrow(
    'nearest valid key is "without"',
  );
});

test("the arbitraries pass a sound implementation, and shrink on a faulty one", async () => {
  const property = (faults) =>
    fc.asyncProperty(traces("farm1"), (trace) => assertConforms("farm1", adapterOf("farm1", faults), trace));
  await fc.assert(property([]), { seed: 1, numRuns: 20 });
  const { counterexample } = await fc.check(property(["bdUncountedInLockout"]), { seed: 1 });
  expect(counterexample[0].length).toBeLessThan(8);
});

test("a trace that could not be judged does not conform", async () => {
  const reset = { in: "reset", scid: 42, vcid: 1, positiveWidth: 5, negativeWidth: 5 };
  const broken = () => {
    throw new Error("not written yet");
  };
  const trace = [reset, { in: "buffer", free: false }];
  await expect(assertConforms("farm1", broken, trace)).rejects.toThrow("not written yet");
  await expect(assertConforms("farm1", broken, trace, { profile: { without: ["buffer"] } })).rejects.toThrow(
    "could not be judged: the profile is without buffer",
  );
});

test("a promise that never settles is a hang, and an unknown level is refused", async () => {
  const sound = adapterOf("farm1");
  const stuck = (request) => (request.free ? new Promise(() => {}) : sound(request));
  const result = await certify("farm1", stuck, { level: "smoke", timeoutMs: 20 });
  expect([result.verdict, result.render()]).toEqual([
    "fail",
    expect.stringContaining("no reply within 20 ms"),
  ]);
  await expect(certify("farm1", sound, { level: "standrad" })).rejects.toThrow(
    'nearest valid value is "standard"',
  );
});

test.each(machineNames)("the test model of %s has paths", (machine) => {
  const paths = testModel(machine).getShortestPaths();
  const { states } = suiteNamed(machine).table;
  expect(Math.max(...paths.map(({ steps }) => steps.length))).toBeGreaterThanOrEqual(
    Math.min(2, Object.keys(states).length),
  );
});

test("a test model's paths drive an implementation through the machine's states", async () => {
  const handle = plain.farm1({ state: true });
  const seen = new Set();
  for (const { steps } of testModel("farm1").getShortestPaths()) {
    handle({ in: "reset", scid: 42, vcid: 1, positiveWidth: 5, negativeWidth: 5 });
    for (const { event, state } of steps.slice(1)) {
      expect(handle({ ...event, in: event.type }).state).toBe(state.value);
      seen.add(state.value);
    }
  }
  expect(seen.size).toBe(3);
});
