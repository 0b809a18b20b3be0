import { expect, test } from "vitest";
import { Random } from "../../../dist/conformance/base/random.js";
import { hsiTests } from "../../../dist/conformance/certify/complete/hsi.js";
import { minimised } from "../../../dist/conformance/certify/complete/machine.js";
import { CompleteSuite } from "../../../dist/conformance/certify/complete/suite.js";
import { certify, linkproof, plain, reportIn, scratch } from "../../testing/cli.js";
import { modelOf } from "../../testing/detection.js";
import { runWith } from "../../testing/faults.js";

const DEPTHS = [
  ["farm1", 2],
  ["pac", 2],
  ["fop1", 0],
  ["spwr-tx", 1],
  ["spwr-rx", 1],
];

/**
 * A machine with up to so many more states. Each new one is a copy of an old one, reached by one transition of the
 * last, so that a fault in it lies as deep as it can. Then up to three transitions are changed.
 */
function drawn(machine, extraStates, random) {
  const rows = machine.map((row) => row.map((one) => one && { ...one }));
  const anyOf = (state) => random.of(rows[state].filter(Boolean));
  let last = random.below(rows.length);
  for (let left = random.oneIn(4) ? random.between(0, extraStates) : extraStates; left > 0; left--) {
    const transition = anyOf(last);
    last = rows.push(rows[transition.to].map((one) => one && { ...one })) - 1;
    transition.to = last;
  }
  for (let left = random.oneIn(4) ? random.between(0, 3) : 1; left > 0; left--) {
    const transition = anyOf(left === 1 ? last : random.below(rows.length));
    if (random.oneIn(4)) transition.firm = anyOf(random.below(rows.length)).firm;
    else transition.to = random.below(rows.length);
  }
  return rows;
}

/** By a search of the product, which owes nothing to the suite. An input that the other machine lacks counts as a difference. */
function differs(machine, other) {
  const pairs = new Set(["0 0"]);
  for (const pair of pairs) {
    const [a, b] = pair.split(" ");
    for (const [input, own] of machine[a].entries()) {
      if (!own) continue;
      if (own.firm !== other[b][input]?.firm) return true;
      pairs.add(`${own.to} ${other[b][input].to}`);
    }
  }
  return false;
}

function isCaught(machine, words, other) {
  return words.some((word) => {
    let [a, b] = [0, 0];
    return word.some((input) => {
      const [own, theirs] = [machine[a][input], other[b][input]];
      [a, b] = [own.to, theirs?.to];
      return own.firm !== theirs?.firm;
    });
  });
}

const wordsOf = (machine, extraStates) => [
  ...hsiTests(machine, extraStates, [], (word, input) => [...word, input]),
];

test.each(DEPTHS)(
  "of random machines with the states of %s and up to %i more, just those that differ are caught",
  (name, extraStates) => {
    const { machine, abstracted } = new CompleteSuite(modelOf(name), extraStates);
    const random = new Random(7);
    const others = Array.from({ length: 1000 }, () => drawn(machine, extraStates, random));
    const words = wordsOf(machine, extraStates);
    const different = others.filter((other) => differs(machine, other));
    expect(machine.length, "no state is left out").toBe(minimised(abstracted.machine()).length);
    expect(different.length).toBeGreaterThan(500);
    expect(others.filter((other) => isCaught(machine, words, other))).toEqual(different);
    if (extraStates === 0) return;
    const fewer = wordsOf(machine, extraStates - 1);
    expect(
      different.some((other) => !isCaught(machine, fewer, other)),
      "a smaller suite misses some",
    ).toBe(true);
  },
);

test.each(DEPTHS)(
  "the plain %s passes the complete suite for %i extra states, and the report states the theorem",
  async (machine, extraStates) => {
    const { report, text } = await runWith(machine, [], { level: "smoke", extraStates });
    expect([report.verdict, report.complete.agreed], text).toEqual(["pass", report.complete.tests]);
    expect(text.replaceAll("\n", " ")).toContain(`at most ${report.complete.states + extraStates} states`);
  },
);

test("a FARM-1 that fails only two steps into a state of its own is caught with two extra states, and not with none", async () => {
  const hidden = (handle) => {
    let recent = [];
    return (request) => {
      const reply = handle(request);
      const kind =
        request.in === "frame"
          ? request.frame.slice(0, 2) + request.frame.length
          : `${request.in} ${request.free}`;
      const isLocked = Number.parseInt(reply.out?.at(-1).clcw.slice(4, 6), 16) & 0x20;
      recent = isLocked ? [...recent.slice(-3), kind] : [];
      const isDue = recent.slice(1).join() === "buffer false,buffer false,buffer true" && recent.length === 4;
      return isDue ? { out: [{ type: "clcw", clcw: "01040000" }] } : reply;
    };
  };
  const run = async (extraStates) =>
    (await runWith("farm1", [], { wrap: hidden, level: "smoke", extraStates, bail: true })).report;
  const [one, two] = [await run(0), await run(2)];
  expect([one.verdict, two.verdict, two.complete.agreed < two.complete.tests]).toEqual([
    "pass",
    "fail",
    true,
  ]);
});

test("a shard proves nothing, and all the shards together do", async () => {
  const args = (shard) => ["pac", "--level", "smoke", "--extra-states", "1", "--shard", shard];
  const shards = [await certify(args("1/2"), plain("pac")), await certify(args("2/2"), plain("pac"))];
  const out = scratch();
  const merged = await linkproof("merge", ...shards.map((shard) => shard.out), "--out", out);
  expect(shards[0].stdout).toContain("Nothing is proved");
  expect([merged.stdout.includes("Proved, since"), reportIn(out).complete.extraStates]).toEqual([true, 1]);
});

test("a machine without an abstraction is refused by name", async () => {
  const { code, stderr } = await certify(["rmap-target", "--extra-states", "0"], plain("rmap-target"));
  expect([code, stderr]).toEqual([2, expect.stringContaining("rmap-target has none")]);
});
