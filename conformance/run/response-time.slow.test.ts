import { expect, test } from "vitest";
import { polling, slowClock } from "../../dist/conformance/adapters/plain/late.js";
import { certify, plain } from "../testing/cli.js";
import { runWith } from "../testing/faults.js";

const polled = (periodMs, profile) => ({ profile, wrap: (handle) => polling(handle, periodMs, true) });

test.each(["fop1", "spwr-tx", "spwr-rx"])("%s that answers later than responseMs fails", async (machine) => {
  const { report } = await runWith(machine, [], { ...polled(300, { responseMs: 100 }), bail: true });
  expect(report.verdict).toBe("fail");
});

test("a clock that is slower than timerTolerancePercent fails", async () => {
  const wrap = (handle) => slowClock(handle, 8);
  const { report } = await runWith("fop1", [], { profile: { timerTolerancePercent: 5 }, wrap, bail: true });
  expect(report.verdict).toBe("fail");
});

test.each([
  ["fop1", { t1Ms: [1000] }],
  ["spwr-tx", { transmitTimerMs: [1000], txHeartbeatMs: [0, 3000] }],
  ["spwr-rx", { transmitTimerMs: [1000], rxHeartbeatMs: [0, 3000], closeTimerMs: [2000] }],
  ["jrddp-tx", { transmitTimerMs: [1000], closeTimerMs: [5000] }],
])("%s that polls, with short fixed timers, has no finding", async (machine, parameters) => {
  const { report, text } = await runWith(machine, [], polled(100, { responseMs: 100, parameters }));
  expect(report.findings, text).toEqual([]);
  expect(["pass", "partial"], text).toContain(report.verdict);
});

test.each([
  ["farm1", { responseMs: 5, clock: "none" }, "responseMs needs a clock"],
  ["fop1", { with: ["outFlagsNotReady", "pulledFrames"] }, "outFlagsNotReady needs the input lower"],
  ["fop1", { with: ["pulledFrames", "rejectNext"] }, "cannot be rejected"],
])("%s refuses the profile %j", async (machine, profile, cause) => {
  const { code, stderr } = await certify([machine], plain(machine, { profile }));
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
