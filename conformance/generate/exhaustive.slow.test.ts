import { expect, test } from "vitest";
import { decodeFrame } from "../../machines/telecommand/frame.js";
import { Model } from "../model/model.js";
import { resolveProfile } from "../profile/resolve.js";
import { suiteNamed } from "../suites/registry.js";
import { certify, twisted } from "../testing/cli.js";
import { plan } from "./plan.js";

test("the exhaustive level sends FARM-1 every N(S) with every V(R), in every combination of flags and buffer", () => {
  const profile = resolveProfile({ parameters: { positiveWidth: [127] } });
  const seen = new Map();
  for (const { path } of plan(new Model(suiteNamed("farm1"), profile), "exhaustive", 1)) {
    for (const { parent, input } of path.steps()) {
      const frame = input.type === "frame" && decodeFrame(input.frame);
      if (!frame || frame.damage || frame.frameType !== "AD") continue;
      const { vr, waitFlag, retransmitFlag, bufferFree } = parent.step.vars;
      const kind = `${parent.step.state} ${[waitFlag, retransmitFlag, bufferFree].map(Number)}`;
      if (!seen.has(kind)) seen.set(kind, new Set());
      seen.get(kind).add(256 * vr + frame.ns);
    }
  }
  expect([...seen.values()].map(({ size }) => size)).toEqual(Array(10).fill(65_536));
});

test("the exhaustive level finds a fault at one single pair, which the standard level misses", async () => {
  const twist = `(request, reply) => {
    const isPair = request.frame?.[0] === "0" && request.frame.slice(8, 10) === "9d" && globalThis.last?.slice(4) === "0253";
    globalThis.last = reply.out?.at(-1).clcw;
    return isPair ? { out: [{ type: "deliver", data: "00" }, ...reply.out] } : reply;
  }`;
  const adapter = twisted("farm1", twist, { profile: { parameters: { positiveWidth: [127] } } });
  expect((await certify(["farm1"], adapter)).report.verdict).toBe("pass");
  const { report } = await certify(["farm1", "--level", "exhaustive", "--bail"], adapter);
  expect(report.findings.map(({ cell, trace }) => [cell, trace.length])).toEqual([["S1/E3", 3]]);
});
