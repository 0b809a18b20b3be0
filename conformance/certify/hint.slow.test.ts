import { expect, test } from "vitest";
import { plain } from "../../dist/conformance/adapters/plain/index.js";
import { polling } from "../../dist/conformance/adapters/plain/late.js";
import { runOn, runWith } from "../testing/faults.js";

/** A conforming implementation whose adapter does not say how it is built. */
function silent(machine, options, wrap = (handle) => handle) {
  const handle = wrap(plain[machine](options));
  return (request) => (request.in === "hello" ? { ...handle(request), profile: {} } : handle(request));
}

test.each([
  ["fop1", { profile: { edition: "ccsds" } }, "edition: ccsds"],
  ["fop1", { profile: { without: ["lower"] } }, "without: [lower]"],
  ["fop1", { profile: { without: ["fecf"] }, variant: true }, "without: [fecf]"],
  ["farm1", { profile: { without: ["fecf"] } }, "without: [fecf]"],
  ["farm1", { profile: { edition: "ccsds", with: ["uslp"] } }, "with: [uslp]"],
])("%s built as %j gets the hint %s", async (machine, options, words) => {
  const { report, text } = await runOn(machine, () => silent(machine, options), { level: "smoke" });
  expect(report.verdict).toBe("fail");
  expect(text).toMatch(/^Hint: (this fault does|these \d+ faults do) not show/m);
  expect(report.hint).toContain(words);
});

test.each([
  ["farm1", false],
  ["rmap-target", false],
  ["spwr-rx", true],
])("%s that polls every 100 ms is told to set responseMs", async (machine, hasTimers) => {
  const create = () => silent(machine, {}, (handle) => polling(handle, 100, hasTimers));
  const { report, text } = await runOn(machine, create, { level: "smoke" });
  expect(report.hint, text).toContain("responseMs: 100");
});

test.each([
  ["fop1", "alertLeavesTimer"],
  ["fop1", "lateAcceptAlerts"],
  ["farm1", "fecfUnchecked"],
  ["spwr-rx", "repeatedCloseUnanswered"],
])("%s with the fault %s gets no hint", async (machine, fault) => {
  const { report, text } = await runWith(machine, [fault], { bail: true });
  expect(report.verdict).toBe("fail");
  expect(report.hint, text).toBeUndefined();
});
