// A user's program, written against release 0.1.0. It must run unchanged with every later release.
import assert from "node:assert/strict";
import fc from "fast-check";
import * as machines from "linkproof";
import { assertConforms, certify, testModel, traces } from "linkproof/testing";
import { createActor } from "xstate";

const NAMES = `cltuReceiver farm1 fop1 grddpRx grddpTx jrddpRx jrddpTx pac packetExtractor rmapTarget
  spwPacketTransfer spwrRx spwrTx timeCode`;
const all = { ...machines };
for (const name of NAMES.split(/\s+/)) assert.ok(createActor(all[`${name}Machine`]).start(), name);

const fop = createActor(machines.fop1Machine, { input: { k: 5, immediateLower: true } }).start();
const sent = [];
fop.on("transmit", ({ frameType, ns, data }) => sent.push([frameType, ns, data]));
fop.send({ type: "directive", id: 1, directive: "initiate" });
fop.send({ type: "transfer", id: 2, service: "AD", data: "c0ffee" });
fop.send({ type: "wait", ms: 1000 });
assert.deepEqual(sent, Array(2).fill(["AD", 0, "c0ffee"]));
assert.equal(fop.getSnapshot().value, "S1");
assert.equal(fop.getSnapshot().context.vars.vs, 1);

function adapterOf(logic) {
  let farm;
  let out;
  return ({ in: type, ...fields }) => {
    out = [];
    if (type === "reset") {
      farm = createActor(logic, { input: fields }).start();
      farm.on("*", (output) => out.push(output));
    } else farm.send({ type, ...fields });
    farm.send({ type: "report" });
    return out;
  };
}

const sound = adapterOf(machines.farm1Machine);
const faulty = adapterOf(machines.farm1Machine.provide({ actions: { "Lockout_Flag := 0": () => {} } }));
const options = { level: "smoke", seed: 3, profile: { parameters: { vcid: [1] } } };
assert.equal((await certify("farm1", sound, options)).verdict, "pass");

const { verdict, findings, render } = await certify("farm1", faulty, { ...options, bail: true });
const [{ id, cell, clause, trace }] = findings;
assert.deepEqual([verdict, id, cell, trace[0].in], ["fail", "farm1-S3-E7", "S3/E7", "reset"]);
assert.match(clause, /^7\./);
for (const format of [undefined, "text", "html", "junit", "md", "json"])
  assert.match(render(format), /S3\/E7/);
assert.match(render("csv"), /farm1-S3-E7/);

await assert.rejects(assertConforms("farm1", faulty, trace), /S3\/E7/);
const conforms = fc.asyncProperty(traces("farm1", { maxLength: 10 }), (one) =>
  assertConforms("farm1", sound, one),
);
await fc.assert(conforms, { seed: 1, numRuns: 5 });
assert.ok(testModel("farm1", { parameters: { vcid: 2 } }).getShortestPaths().length > 1);
console.log("done");
