import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Machine } from "../../machines/table/machine.js";
import { pairings } from "../suites/registry.js";
import { linkproof, saved } from "../testing/cli.js";
import { DEFAULT_LINKS, usualBounds, verify } from "./verify.js";

function check(name, { bounds = {}, readings = {}, ...links } = {}, change = undefined) {
  const pairing = pairings.find((each) => each.name === name);
  const settings = {
    ...DEFAULT_LINKS,
    ...links,
    readings,
    bounds: { ...usualBounds(pairing), requests: 2, openings: 1, ...bounds },
  };
  const ends = pairing.ends(settings.bounds, readings).map((end) => {
    const { table, options } = end.machine;
    if (table.name !== change?.[0]) return end;
    const rows = { ...table.rows };
    for (const [event, row] of Object.entries(table.rows))
      for (const state of Object.keys(table.states))
        if (new RegExp(`^(${change[1]})$`).test(`${state}/${event}`))
          rows[event] = { ...rows[event], [state]: change[2](row[state], table.rows) };
    return { ...end, machine: new Machine({ ...table, rows }, options) };
  });
  return verify(pairing, settings, ends);
}

const violated = ({ properties }) =>
  Object.keys(properties).filter((name) => properties[name].result === "violated");
const situation = ({ situations }, words) => situations.find(({ name }) => name.includes(words)).result;
const labels = ({ example }) =>
  example.lines.map(({ label, kind }) => (kind === "loss" ? `${label} lost` : label));
const without = (words) => (cell) =>
  cell.map((branch) => ({ ...branch, actions: branch.actions.filter(({ name }) => !name.includes(words)) }));
const adding = (run) => (cell) =>
  cell.map((branch) => ({ ...branch, actions: [...branch.actions, { name: "Fault", run }] }));
const confirmAgain = adding((s) =>
  s.outputs.filter(({ result }) => result === "confirm").map((output) => s.emit(output)),
);
const neverTimed = adding((s) => s.cancelTimer("T1"));
const PLAIN = { bounds: { flowControl: 0 } };

describe("a table broken on purpose", () => {
  test("the sound tables violate nothing within these bounds", () => {
    expect([violated(check("cop1")), violated(check("spwr", PLAIN))]).toEqual([[], []]);
  });

  test.each([
    ["prefix", "cop1", "farm1", "S1/E3", (_, rows) => rows.E1.S1],
    ["prefix", "cop1", "farm1", "S1/E4", (_, rows) => rows.E6.S1],
    ["confirmed", "cop1", "farm1", "S1/E1", without("Accept frame")],
    ["answered", "cop1", "fop1", "S1/E2", confirmAgain],
    ["applicable", "cop1", "farm1", "S2/E10", () => [{ actions: [] }]],
    ["breakdown", "cop1", "farm1", "S1/E4", (_, rows) => rows.E5.S1],
    ["progress", "cop1", "fop1", "S3/E10", () => [{ actions: [] }]],
    ["delivery", "cop1", "farm1", "S1/E1", () => [{ actions: [] }]],
    ["delivery", "cop1", "fop1", "S./E19", (_, rows) => rows.E19.S6],
    ["delivery", "cop1", "fop1", "S6/E2[3457]", (_, rows) => rows.E23.S1],
    ["progress", "cop1", "fop1", ".*", neverTimed],
    ["progress", "cop1", "fop1", "S[12]/E16", () => [{ actions: [] }]],
    ["delivery", "spwr", "spwr-rx", "OPEN/E1[01]", () => [{ actions: [] }]],
    ["confirmed", "spwr", "spwr-rx", "OPEN/E11", without("Accept")],
    ["answered", "spwr", "spwr-tx", "OPEN/E10", confirmAgain],
    ["applicable", "spwr", "spwr-tx", "OPEN/E2", without("Cancel all timers")],
    ["progress", "spwr", "spwr-tx", "OPEN/E17", without("Retransmit")],
  ])("violates %s in %s with a wrong %s %s", (property, name, ...change) => {
    expect(violated(check(name, name === "spwr" ? PLAIN : {}, change))).toContain(property);
  });
});

describe("the sequences behind docs/defects.md", () => {
  test("a kept NN(R) leads to a Not applicable cell, and the Initiate is never confirmed", () => {
    const kept = check("cop1", { bounds: { requests: 1, openings: 2 }, readings: { nnrAfterPurge: "kept" } });
    expect(kept.properties.applicable.example).toMatchObject({
      text: "S5/E5 is not applicable",
      lines: { length: 6 },
    });
    expect([situation(kept, "begins with"), situation(kept, "such an")]).toEqual([
      "can happen",
      "never happens",
    ]);
  });

  test("T1 lapses in S3, and without a watchdog the service can stall", () => {
    const result = check("cop1", { bounds: { watchdog: 0 }, duplicate: true });
    expect([violated(result), situation(result, "S3")]).toEqual([["progress"], "can happen"]);
  });

  test("K greater than PW leads to Lockout", () => {
    const { properties } = check("cop1", { bounds: { window: 2, positiveWidth: 1 } });
    expect(properties.breakdown.example.text).toBe("Lockout");
  });

  test("an old MASN stalls SpaceWire-R after one loss", () => {
    const settings = { bounds: { requests: 3, maxRetries: 2 }, losses: 1, patient: true, inFlight: 4 };
    const original = check("spwr", settings);
    expect(labels(original.properties.progress)).toEqual(
      expect.arrayContaining(["Flow Control 0 MASN=2 lost", "Data Ack 2 MASN=3", "Flow Control 0 MASN=2"]),
    );
  });
});

describe("the command", () => {
  test("exits 0 when all holds, with the bounds and the size of the search", async () => {
    expect(await linkproof("verify", "cop1", "--requests", "3", "--openings", "1")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/window 3.*\n.*2 in flight each way[\s\S]*[\d,]+ states, [\d,]+ edges/),
    });
  });

  test("prints the watchdog beside the one result that rests on it, and the cells reached", async () => {
    const { stdout } = await linkproof("verify", "cop1", "--requests", "2", "--openings", "1");
    expect(stdout.match(/--watchdog 0/g)).toHaveLength(1);
    expect(stdout).toMatch(/holds +once losses stop.*(\n {18}.*)+T1\s+lapsed\s+in\s+S3/);
    expect(stdout).toMatch(/FARM-1: \d+ of 32 applicable cells reached\n {2}S1: E1 E2 E3 E4 E7 E8 E10 E11\n/);
  });

  test("exits 1 with a sequence, in text and HTML", async () => {
    const file = saved("verify.html", "");
    const run = await linkproof(
      "verify",
      "cop1",
      "--requests",
      "2",
      "--openings",
      "1",
      "--positive-width",
      "1",
      "--html",
      file,
    );
    expect(run).toMatchObject({ code: 1, stdout: expect.stringMatching(/→ AD N\(S\)=255 +S1\/E5 → S3/) });
    expect(readFileSync(file, "utf8")).toContain("S1/E5 → S3");
  });

  test("exits 3 at the memory limit, and says that nothing holds", async () => {
    const { code, stdout } = await linkproof("verify", "cop1", "--requests", "9", "--memory", "130");
    expect([code, /holds|never happens/.test(stdout), stdout.includes("memory limit of 130 MB")]).toEqual([
      3,
      false,
      true,
    ]);
  });

  test("names the readings when one is unknown", async () => {
    expect(await linkproof("verify", "cop1", "--reading", "nnr=kept")).toMatchObject({
      code: 2,
      text: expect.stringContaining("nnrAfterPurge=vs|kept"),
    });
  });
});
