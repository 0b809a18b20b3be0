import { join } from "node:path";
import { expect, test } from "vitest";
import { plain as handlers } from "../adapters/plain/index.js";
import { plain, ROOT, run } from "../testing/cli.js";
import { PYTHON } from "../testing/python.js";

const vectors = (machine, options) =>
  run([
    PYTHON,
    join(ROOT, "vectors/run.py"),
    join(ROOT, `vectors/${machine}.jsonl`),
    ...plain(machine, options),
  ]);

test.each(Object.keys(handlers))(
  "the Python runner passes a conforming %s, whichever way it chooses",
  async (machine) => {
    for (const variant of [false, true])
      expect(await vectors(machine, { variant })).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/^[1-9]\d* passed, 0 failed/),
      });
  },
);

test("it accepts other readings", async () => {
  const readings = {
    nnrAfterPurge: "kept",
    outFlagAfterReject: "ready",
    timerOnRetransmit: "restart",
    foreignClcw: "discard",
  };
  expect((await vectors("fop1", { readings })).code).toBe(0);
});

test.each([
  ["fop1", "clcwCheckNeverRefused", "S4/E29"],
  ["farm1", "positiveEdgeIncluded", "S1/E5"],
  ["spwr-rx", "repeatedCloseUnanswered", "CLOSING/E8"],
  ["rmap-target", "readTrailerIgnored", "HEADER/E8"],
])("it fails a %s with the fault %s", async (machine, fault, cell) => {
  expect(await vectors(machine, { faults: [fault] })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(cell),
  });
});

test("it runs the vectors of release 0.1.0", async () => {
  const command = [PYTHON, join(ROOT, "vectors/run.py"), join(ROOT, "conformance/release/0.1.0/pac.jsonl")];
  expect((await run([...command, ...plain("pac")])).code).toBe(0);
  expect((await run([...command, ...plain("pac", { faults: ["controlLengthUnchecked"] })])).code).toBe(1);
});
