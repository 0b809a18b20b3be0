import { expect, it } from "vitest";
import type { Handler, Output, Request } from "./adapter.js";
import { createSpwrRx } from "./spacewire-r/rx.js";
import { createSpwrTx } from "./spacewire-r/tx.js";
import { CLOSE_COMMAND, CONTROL_ACK, OPEN_COMMAND } from "./spacewire-r/wire.js";
import { open, reset, toRx, toTx, wait } from "./spacewire-r/witness.js";
import { createPac } from "./telecommand/pac.js";

/** Joins two TEPs, opens the channel and returns all outputs. The link loses each `lossEvery`th packet. */
function transfer(
  variant: boolean,
  profile: Request,
  parameters: Request,
  sdus: string[],
  lossEvery = Infinity,
): Output[] {
  const tx = createSpwrTx({ variant, profile });
  const rx = createSpwrRx({ variant, profile });
  const log: Output[] = [];
  let count = 0;
  const feed = (tep: Handler, request: Request): void => {
    const queue: [Handler, Request][] = [[tep, request]];
    for (const [target, input] of queue) {
      for (const output of target(input).out ?? []) {
        log.push(output);
        if (output.type !== "packet" || ++count % lossEvery === 0) continue;
        queue.push([target === tx ? rx : tx, { in: "packet", packet: String(output.packet).toLowerCase() }]);
      }
    }
  };
  for (const request of [reset(parameters), open]) for (const tep of [rx, tx]) feed(tep, request);
  for (const [index, data] of sdus.entries()) feed(tx, { in: "send", id: index + 1, data });
  for (let round = 0; round < 300; round++) for (const tep of [rx, tx]) feed(tep, wait(100));
  return log;
}

it("exchanges the packets that were seen on the wire", () => {
  const log = transfer(false, {}, { maxDataLength: 8 }, ["aabbcc"]);
  expect(log.flatMap(({ packet }) => packet ?? [])).toEqual([
    "40525a000000010000412d2a",
    "41525f000000010000401af0",
    "40525800030001010041aabbcc4587",
    "41525900000001010040ad0b",
  ]);
});

it.each([false, true])("delivers in order over a lossy link with every option, variant %s", (variant) => {
  const sdus = Array.from({ length: 100 }, (_, index) => String(100000 + index));
  const profile = { with: ["prefix", "secondaryHeader"], without: ["credit"] };
  const extras = { txPrefix: "0102", rxPrefix: "03", secondaryHeader: "beef" };
  const parameters = {
    ...extras,
    flowControl: true,
    maxRetries: 9,
    txHeartbeatMs: 1000,
    rxHeartbeatMs: 1500,
  };
  const log = transfer(variant, profile, parameters, sdus, 7);
  expect(log.flatMap(({ data }) => data ?? [])).toEqual(sdus);
  expect(log.filter(({ result }) => result === "confirm")).toHaveLength(sdus.length);
});

it.each([
  ["badOpenInEnabled", OPEN_COMMAND, "ENABLED"],
  ["badCloseInEnabled", CLOSE_COMMAND, "ENABLED"],
  ["badOpenInClosing", OPEN_COMMAND, "CLOSING"],
  ["badCloseInClosing", CLOSE_COMMAND, "CLOSING"],
])("follows the reading %s", (name, type, state) => {
  const lead = state === "CLOSING" ? [toRx(OPEN_COMMAND, 0), toRx(CLOSE_COMMAND, 0)] : [];
  const steps = [reset(), open, ...lead, toRx(type, 1)];
  expect(steps.map(createSpwrRx({ state: true })).at(-1)?.state).toBe("CLOSED");
  expect(steps.map(createSpwrRx({ state: true, readings: { [name]: "ignore" } })).at(-1)).toEqual({
    out: [],
    state,
  });
});

it("throws when a declared limit is exceeded", () => {
  const profile = { limits: { maxPendingSdus: 1, maxUnitLength: 1 } };
  const sends = [1, 2].map((id) => ({ in: "send", id, data: "aa" }));
  expect(() => [reset(), open, toTx(CONTROL_ACK, 0), ...sends].map(createSpwrTx({ profile }))).toThrow(
    "maxPendingSdus",
  );
  expect(() => [{ in: "reset" }, { in: "segment", segment: "c0aabb" }].map(createPac({ profile }))).toThrow(
    "maxUnitLength",
  );
});

it("discards a headless segment only until a unit has started", () => {
  const segments = ["80aa", "c0aa", "80aa", "e0", "00aa"].map((segment) => ({ in: "segment", segment }));
  const pac = createPac({ state: true, readings: { headlessSegment: "discard" } });
  expect([{ in: "reset" }, ...segments].map((request) => pac(request).state).join(" ")).toBe(
    "IDLE IDLE IDLE LOCKOUT IDLE IDLE",
  );
});
