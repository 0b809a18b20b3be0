import { expect, test } from "vitest";
import { attemptOf, modelOf, traceOf } from "../testing/attempts.js";
import { Occasion } from "./course.js";
import { EVENT, STATE } from "./facts.js";
import { Fault } from "./fault.js";
import { Follower } from "./follower.js";
import { Observation } from "./observation.js";
import { cellPatches } from "./patches/cells.js";

const model = modelOf("farm1");

function patchIn(cell, key) {
  const place = model.machine.layout.places.find(({ id }) => id === cell);
  const patch = cellPatches(model, new Occasion(undefined, model.root(), model.root().step, place)).find(
    (one) => one.key === key,
  );
  const trigger = [
    { fact: STATE, relation: "=", value: place.state },
    { fact: EVENT, relation: "=", value: place.event },
  ];
  return new Fault(model, patch, trigger);
}

function explained(known, faults, ...labels) {
  const observation = new Observation(attemptOf(model, traceOf(model, ...labels), { faults }), true);
  return new Follower(model, known).explain(observation);
}

const setVr = ["AD opposite", "release", "Set V(R)"];

test("without a known fault, a test is followed up to its first wrong reply", () => {
  const { courses, failure } = explained([], ["releaseEndsLockout"], ...setVr);
  expect([courses.length, failure.symptoms]).toMatchObject([
    3,
    [{ kind: "field", type: "clcw", field: "nr" }],
  ]);
});

test("a patch explains the failures that it predicts, and says in which step it struck", () => {
  const { courses, failure } = explained([patchIn("S3/E10", "next S1")], ["releaseEndsLockout"], ...setVr);
  expect([failure, courses.map(({ strikes }) => strikes.length)]).toEqual([undefined, [0, 0, 1, 0]]);
});

test("passing through the cell of a known fault is no explanation", () => {
  const known = [patchIn("S3/E10", "next S1")];
  const { failure } = explained(known, ["bdUncountedInLockout"], "AD opposite", "release", "BD");
  expect(failure.symptoms).toMatchObject([{ field: "farmB" }]);
});

test("a fault behind a patch still shows", () => {
  const faults = ["releaseEndsLockout", "unlockLengthUnchecked"];
  const { courses, failure } = explained([patchIn("S3/E10", "next S1")], faults, ...setVr, "BC 0000");
  expect([courses.length, failure.course.step.cells[0].event]).toEqual([4, "E9"]);
});
