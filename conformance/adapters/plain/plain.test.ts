import { isDeepStrictEqual } from "node:util";
import { describe, expect, it } from "vitest";
import type { PlainOptions, Request } from "./adapter.js";
import { faults, plain } from "./index.js";
import { createFarm1 } from "./telecommand/farm1.js";
import { createFop1 } from "./telecommand/fop1.js";
import { buildFrame, crc16 } from "./telecommand/wire.js";

describe.each(Object.entries(plain))("plain %s", (machine, create) => {
  it.each(faults[machine] ?? [])("shows $name at the last step of its witness only", (fault) => {
    const { name, witness, repeats = true } = fault;
    const sound = witness.map(create({}));
    const handle = create({ faults: [name] });
    const run = () =>
      witness.map((request) => {
        try {
          return handle(request);
        } catch (error) {
          return { error };
        }
      });
    const runs = Array.from({ length: repeats ? 1 : 500 }, run);
    const faulty = runs.find((replies) => !isDeepStrictEqual(replies, sound)) ?? sound;
    expect(witness[0]?.in).toBe("reset");
    expect(faulty.slice(0, -1)).toEqual(sound.slice(0, -1));
    expect(faulty.at(-1)).not.toEqual(sound.at(-1));
  });

  it("gives every fault its cells, and names none twice", () => {
    for (const { name, cells, alike = [] } of faults[machine] ?? []) {
      const named = [...cells, ...alike];
      expect(cells, name).not.toEqual([]);
      expect([...new Set(named)], name).toEqual(named);
    }
  });

  it("answers hello with its profile", () => {
    const profile = { clock: "none" };
    expect(create({ profile })({ in: "hello" })).toMatchObject({ name: `plain-${machine}`, profile });
  });

  it("refuses unknown faults and readings", () => {
    expect(() => create({ faults: ["nope"] })).toThrow("unknown fault");
    expect(() => create({ readings: { nope: "x" } })).toThrow("unknown reading");
  });
});

describe("plain farm1 faults that do not repeat", () => {
  const witnessOf = (name: string) => faults.farm1?.find((fault) => fault.name === name)?.witness ?? [];

  it("unlocks about one time in fifty, at the same times in every handler", () => {
    const unlocks = () => {
      const handle = createFarm1({ faults: ["releaseSometimesUnlocks"], state: true });
      const witness = witnessOf("releaseSometimesUnlocks");
      const states = Array.from({ length: 5000 }, () => witness.map(handle).at(-1)?.state);
      return states.flatMap((state, run) => (state === "S1" ? [run] : []));
    };
    const runs = unlocks();
    expect(runs.length).toBeGreaterThan(70);
    expect(runs.length).toBeLessThan(130);
    expect(unlocks()).toEqual(runs);
  });

  it("keeps the lack of a buffer across a reset, but not across handlers", () => {
    const witness = witnessOf("noBufferSurvivesReset");
    const lastState = (steps: Request[]) =>
      steps.map(createFarm1({ faults: ["noBufferSurvivesReset"], state: true })).at(-1)?.state;
    expect(lastState(witness)).toBe("S2");
    expect(lastState(witness.slice(2))).toBe("S1");
  });
});

it("computes the published check value of the CRC", () => {
  expect(crc16(Buffer.from("123456789"))).toBe(0x29b1);
});

describe("plain fop1 options", () => {
  const reset = { in: "reset", scid: 42, vcid: 1, k: 5, t1Ms: 10, transmissionLimit: 3, timeoutType: 0 };
  const initiate = { in: "directive", id: 1, directive: "initiate" };
  const ad = { in: "transfer", id: 2, service: "AD", data: "aa" };
  const lastOut = (options: PlainOptions, ...steps: Request[]) =>
    [reset, initiate, ...steps].map(createFop1(options)).at(-1)?.out;

  it("retransmits up to the limit within one wait when the lower layer is instant", () => {
    const out = lastOut({ profile: { without: ["lower"] } }, ad, { in: "wait", ms: 30 });
    expect(out?.map(({ type }) => type).join(" ")).toBe("abort transmit abort transmit response alert");
  });

  it("rejects the next frame on request", () => {
    const profile = { without: ["lower"], with: ["rejectNext"] };
    const out = lastOut({ profile }, { in: "rejectNext", frameType: "AD" }, ad);
    expect(out?.at(-1)).toEqual({ type: "alert", reason: "LLIF" });
  });

  it("omits only the responses that the profile lists", () => {
    const profile = { without: ["AD.confirm"] };
    expect(lastOut({ profile })).toHaveLength(2);
    expect(lastOut({ profile }, ad, { in: "clcw", clcw: "01040001" })).toEqual([]);
  });

  it("sends whole frames, and sends them first, as a variant", () => {
    expect(lastOut({ variant: true }, ad)).toMatchObject([
      { frame: buildFrame({ scid: 42, vcid: 1 }, "AD", 0, "aa").toUpperCase() },
      { result: "accept" },
    ]);
  });
});

it("reports an overwritten single buffer", () => {
  const replies = [
    { in: "reset", scid: 42, vcid: 1, positiveWidth: 5, negativeWidth: 5 },
    { in: "buffer", free: false },
    { in: "frame", frame: buildFrame({ scid: 42, vcid: 1 }, "BD", 0, "bb") },
  ].map(createFarm1({ profile: { with: ["singleBuffer"] } }));
  expect(replies.at(-1)?.out).toEqual([
    { type: "deliver", data: "bb", aborted: true },
    { type: "clcw", clcw: "01040200" },
  ]);
});
