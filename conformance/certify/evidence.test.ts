import { expect, test } from "vitest";
import { Fault } from "../diagnose/fault.js";
import { plan } from "../generate/plan.js";
import { suiteNamed } from "../suites/registry.js";
import { connectTo, modelOf, traceOf } from "../testing/attempts.js";
import { resultOf } from "./cells.js";
import { certify } from "./certify.js";
import { Evidence, needsOf } from "./evidence.js";

const model = modelOf("farm1");
const place = model.machine.layout.places.find(({ id }) => id === "S1/E6");
const fault = new Fault(model, { kind: "interference", key: "" }, []);

function resultAfter(change) {
  const evidence = new Evidence(model);
  change(evidence);
  return resultOf(model, place, { evidence, faulty: new Set(), idOf: () => "farm1-S1-E1" });
}

const credit = (evidence) => evidence.credit(traceOf(model, "BD").steps());

test("a cell passes when it has behaved and no need was lost", () => {
  expect(resultAfter(credit)).toEqual({ status: "pass" });
});

test("one lost need keeps a cell from passing, however many steps were right", () => {
  const result = resultAfter((evidence) => {
    credit(evidence);
    evidence.lose("S1/E6", "the budget ran out");
  });
  expect(result).toEqual({ status: "untested", reason: "the budget ran out" });
});

test("a finding in the way is named before any other reason", () => {
  const { reason } = resultAfter((evidence) => {
    evidence.lose("S1/E6", "the budget ran out");
    evidence.lose("S1/E6", fault);
    evidence.lose("S1/E6", "the run ended early");
  });
  expect(reason).toBe("the finding farm1-S1-E1 is in the way of its tests");
});

test("a cell that the plan reaches is never said to have no way to it", () => {
  expect(resultAfter((evidence) => evidence.planned.add("S1/E6")).reason).toBe(
    "no test that reaches it could be judged",
  );
});

test("the smoke level holds a need for every cell", () => {
  const cells = [...plan(model, "smoke", 1)].flatMap((one) => needsOf(model, one).map(({ cell }) => cell));
  expect(new Set(cells).size).toBe(32);
});

test("the cells behind a fault that cannot be avoided are untested, and name it", async () => {
  const connect = connectTo("farm1", {}, (request, reply) =>
    request.free === false ? { error: "no such thing" } : reply,
  );
  const { cells, reasons, findings } = await certify(suiteNamed("farm1"), { connect, level: "smoke" });
  expect([cells["S1/E1"], cells["S2/E1"], cells["S2/E10"]]).toEqual(["pass", "notApplicable", "untested"]);
  expect(reasons["S2/E10"]).toBe(`the finding ${findings[0].id} is in the way of its tests`);
});
