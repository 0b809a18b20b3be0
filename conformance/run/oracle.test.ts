import { expect, test } from "vitest";
import { openReadings } from "../model/model.js";
import { attemptOf, modelOf, traceOf } from "../testing/attempts.js";
import { judge } from "./judge.js";
import { oracleOf } from "./oracle.js";
import { BUSY } from "./stopwatch.js";

const farm = modelOf("farm1");
const clcw = (hex) => ({ type: "clcw", clcw: hex });

function worldsAfter(model, path) {
  const oracle = oracleOf(model);
  const inputs = path.steps().slice(1);
  return inputs.reduce((worlds, { input }) => oracle.advance(worlds, input), oracle.start(path.parameters));
}

function withReply(attempt, at, reply) {
  return { ...attempt, replies: attempt.replies.with(at, JSON.stringify(reply)) };
}

test.each([
  ["the Retransmit flag", [clcw("01040800")], 1],
  ["no flag", [clcw("01040000")], 0],
  ["another N(R)", [clcw("01040801")], 0],
  ["no CLCW", [], 0],
  ["a delivery too", [{ type: "deliver", data: "00" }, clcw("01040800")], 0],
])("a frame ahead of V(R) answered with %s leaves %#", (_, out, left) => {
  const path = traceOf(farm, "AD next");
  expect(oracleOf(farm).narrow(path.parameters, worldsAfter(farm, path), { out })).toHaveLength(left);
});

test("a state that the adapter names must be the table's", () => {
  const path = traceOf(farm, "AD next");
  const left = (state) =>
    oracleOf(farm).narrow(path.parameters, worldsAfter(farm, path), { out: [clcw("01040800")], state });
  expect([left("S1").length, left("S2").length]).toEqual([1, 0]);
});

test("either open reading is allowed, and a reply settles which", () => {
  const model = modelOf("farm1", {}, openReadings(farm.suite, farm.profile));
  const path = traceOf(model, "no buffer", "AD expected", "AD opposite");
  const readingAfter = (hex) =>
    oracleOf(model)
      .narrow(path.parameters, worldsAfter(model, path), { out: [clcw(hex)] })
      .flatMap(({ machines }) => machines.map(({ options }) => options.waitInLockout));
  expect([readingAfter("01043800"), readingAfter("01042800")]).toEqual([["kept"], ["cleared"]]);
});

test("an input that the profile is without is not judged", () => {
  const model = modelOf("farm1", { without: ["buffer"] });
  const worlds = oracleOf(model).start(model.root().parameters);
  expect(oracleOf(model).advance(worlds, { type: "buffer", free: false })).toBe(
    "the profile is without buffer",
  );
});

test("only the steps before a wrong reply are right", () => {
  const path = traceOf(farm, "AD opposite", "release", "BD");
  const results = [[], ["releaseEndsLockout"]].map((faults) =>
    judge(farm, attemptOf(farm, path, { faults, state: true })),
  );
  expect(results.map(({ right, failed }) => [right.length, Boolean(failed)])).toEqual([
    [4, false],
    [2, true],
  ]);
});

test("a crash and an error are failures, and the steps after them are no evidence", () => {
  const attempt = attemptOf(farm, traceOf(farm, "BD", "BD"));
  const crashed = {
    ...attempt,
    replies: attempt.replies.slice(0, 1),
    breakdown: { kind: "crash", cause: "", log: "" },
  };
  for (const broken of [crashed, withReply(attempt, 1, { error: "no" })]) {
    const { right, failed } = judge(farm, broken);
    expect([right.length, failed]).toEqual([1, true]);
  }
});

test("a wrong reply is put down to a busy machine only from the step at which time ran away", () => {
  const attempt = withReply(attemptOf(farm, traceOf(farm, "BD", "BD")), 1, { out: [] });
  expect(judge(farm, { ...attempt, disturbedFrom: 1 })).toMatchObject({ unjudged: BUSY });
  expect(judge(farm, { ...attempt, disturbedFrom: 2 })).toMatchObject({ failed: true });
});
