import { join } from "node:path";
import { expect, test } from "vitest";
import { plan } from "../../../dist/conformance/generate/plan.js";
import { withCrc16 } from "../../../machines/octets/crc16.js";
import { dataForExtremeChecks } from "../../suites/check-values.js";
import { pattern } from "../../suites/payloads.js";
import { certify, linkproof, plain, twisted } from "../../testing/cli.js";
import { fails, modelOf } from "../../testing/detection.js";
import { runWith } from "../../testing/faults.js";

const requestsOf = (machine, profile, isWanted) =>
  [...plan(modelOf(machine, profile), "standard", 1)].filter(isWanted).flatMap(({ path }) => path.requests());

test("a long payload repeats after no power of two", () => {
  const data = pattern(3, 140_000);
  for (let period = 1; period <= 2 ** 17; period *= 2)
    expect(data.slice(2 * period, 2 * period + 16)).not.toBe(data.slice(0, 16));
});

test("data is found that makes a CRC all zeros, and all ones", () => {
  const encode = (data) => withCrc16(`002a040901${data}`);
  expect(dataForExtremeChecks(2, encode).map((data) => encode(data).slice(-4))).toEqual(["0000", "ffff"]);
});

test("under payloads, no family sends other user data", () => {
  const requests = requestsOf("pac", { payloads: ["a1b2c3"] }, ({ stage }) => stage > 0);
  const data = requests.flatMap(({ segment }) =>
    segment && Number.parseInt(segment.slice(0, 2), 16) % 64 < 32 ? segment.slice(2) : [],
  );
  expect(data.length).toBeGreaterThan(1000);
  expect(data.filter((piece) => !"a1b2c3".includes(piece))).toEqual([]);
});

test("no altered or raw frame needs a check that the profile leaves to the caller", async () => {
  const profile = { edition: "ccsds", without: ["validation", "fill"] };
  const frames = requestsOf("farm1", profile, ({ stage }) => stage > 0).flatMap(({ frame }) => frame ?? []);
  const isWhole = (frame) => (Number.parseInt(frame.slice(4, 8), 16) % 1024) + 1 === frame.length / 2;
  expect(frames.filter((frame) => withCrc16(frame.slice(0, -4)) !== frame || !isWhole(frame))).toEqual([]);
});

test.each([
  ["nothing", [], false],
  ["the data of the segments, joined", [{ type: "deliver", map: 0, data: "A1B2" }], false],
  ["a part of a segment", [{ type: "deliver", map: 0, data: "a1" }], true],
  ["a unit that was delivered before", [{ type: "deliver", map: 0, data: "c3" }], true],
])("to deliver %s for an input that is not judged: %j fails it: %s", (_, out, isWrong) => {
  const model = modelOf("pac");
  const path = ["c0c3", "40a1b2", "80"].reduce(
    (at, segment) => model.follow(at, { type: "segment", segment }),
    model.root(),
  );
  const steps = path.steps();
  let at = 0;
  const handle = () => ({ out: ++at < steps.length ? steps[at - 1].step.outputs : out });
  expect([Boolean(path.survival), fails(model, path, handle)]).toEqual([true, isWrong]);
});

test("a crash on an input that is not judged is a finding, whose trace passes once it is mended", async () => {
  const twist = `(request, reply) => (/^[048c][0-9a-f]$|^[159d][0-9a-f]$/.test(request.segment ?? "") ? process.exit(9) : reply)`;
  const crashing = twisted("pac", twist);
  const { report, out } = await certify(["pac", "--level", "compact", "--bail"], crashing);
  const [{ kind, survival, file, explanation }] = report.findings;
  expect([kind, survival, explanation]).toEqual([
    "crash",
    true,
    expect.stringContaining("a segment without data"),
  ]);
  expect((await linkproof("replay", join(out, file), "--", ...crashing)).code).toBe(1);
  expect((await linkproof("replay", join(out, file), "--", ...plain("pac"))).code).toBe(0);
});

test("an adapter that counts through the ticks of a wait passes, without the long waits", async () => {
  let longest = 0;
  const ticking = (handle) => (request) => {
    longest = Math.max(longest, request.ms ?? 0);
    for (const end = performance.now() + (request.ms ?? 0) / 100_000; performance.now() < end; );
    return handle(request);
  };
  const { report } = await runWith("jrddp-rx", [], { wrap: ticking, level: "compact" });
  expect([report.verdict, report.scope]).toEqual(["pass", expect.stringContaining("without longWaits")]);
  expect(longest).toBeLessThan(2 ** 29);
});
