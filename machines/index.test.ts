import { expect, test } from "vitest";
import { createActor } from "xstate";
import { farm1Machine, fop1Machine } from "./index.js";

test("a FOP-1 actor and a FARM-1 actor carry an FDU across a link that loses its first frame", () => {
  const fop = createActor(fop1Machine, {
    input: { scid: 1, vcid: 1, t1Ms: 500, immediateLower: true },
  }).start();
  const farm = createActor(farm1Machine, { input: { scid: 1, vcid: 1 } }).start();
  const [transmitted, delivered, results] = [[], [], []];
  fop.on("transmit", ({ ns, data }) => transmitted.push([ns, data]));
  fop.on("response", ({ id, result }) => results.push(`${id} ${result}`));
  farm.on("deliver", ({ data }) => delivered.push(data));
  farm.on("clcw", ({ clcw }) => fop.send({ type: "clcw", clcw }));

  fop.send({ type: "directive", id: 1, directive: "initiate" });
  fop.send({ type: "transfer", id: 2, service: "AD", data: "aa" });
  fop.send({ type: "wait", ms: 499 });
  expect(transmitted).toEqual([[0, "aa"]]);
  fop.send({ type: "wait", ms: 1 });
  expect(transmitted).toHaveLength(2);
  farm.send({ type: "frame", frame: "0001040700aaff80" });
  farm.send({ type: "report" });

  expect(delivered).toEqual(["aa"]);
  expect(results).toEqual(["1 accept", "1 confirm", "2 accept", "2 confirm"]);
  expect(fop.getSnapshot().value).toBe("S1");
});

test("guards and actions have the standard's names, and can be replaced", () => {
  const full = farm1Machine.provide({
    guards: { "A buffer is available": () => false, "No buffer is available": () => true },
  });
  const farm = createActor(full, { input: { scid: 1, vcid: 1 } }).start();
  farm.send({ type: "frame", frame: "0001040700aaff80" });
  expect(farm.getSnapshot().value).toBe("S2");
  expect(Object.keys(fop1Machine.implementations.actions)).toContain("Look for FDU");
});
