import { describe, expect, test } from "vitest";
import { faults, plain } from "../adapters/plain/index.js";
import { sampleWalks, Walker } from "../generate/walks.js";
import { Model } from "../model/model.js";
import { resolveProfile } from "../profile/resolve.js";
import { suiteNamed } from "../suites/registry.js";
import { linkproof, saved } from "../testing/cli.js";
import { checkLog } from "./check.js";

const check = (machine, lines, profile = {}) =>
  checkLog(suiteNamed(machine), resolveProfile(profile), "log", [lines]);
const transcript = (handle, requests) =>
  requests.flatMap((request) => [request, handle(request)]).map((line) => JSON.stringify(line));

function tapped(machine, handle, requests) {
  const { input, output } = suiteNamed(machine).recording.octets;
  return requests.flatMap((request, time) => [
    ...(request.in === input[0] ? [`${time},in,${request[input[1]]},${request.eep ? "EEP" : ""}`] : []),
    ...handle(request).out.flatMap((sent) =>
      sent.type === output[0] ? `${time},out,${sent[output[1]]},${sent.eep ? "EEP" : ""}` : [],
    ),
  ]);
}

describe.each([
  "fop1",
  "farm1",
  "pac",
  "spwr-tx",
  "spwr-rx",
  "rmap-target",
  "grddp-tx",
  "grddp-rx",
  "jrddp-tx",
  "jrddp-rx",
])("%s", (machine) => {
  const model = new Model(suiteNamed(machine), resolveProfile());
  // A timer of 1 ms can give thousands of packets in one wait, which take long and show no more.
  const walks = sampleWalks(model, 3, 40, 200)
    .map((plan) => new Walker(model).walk(plan))
    .filter((walk) => walk.steps().every(({ step }) => step.outputs.length < 1000));
  const variant = () => plain[machine]({ variant: true });

  test("a conforming implementation's transcript passes, and a faulty one's fails at the wrong reply", async () => {
    const sound = await check(
      machine,
      walks.flatMap((walk) => transcript(variant(), walk.requests())),
    );
    expect([sound.objection, sound.judged > 1000]).toEqual([undefined, true]);
    const { name, witness } = faults[machine][0];
    const faulty = await check(machine, transcript(plain[machine]({ faults: [name] }), witness));
    expect([faulty.lines, faulty.objection !== undefined]).toEqual([2 * witness.length, true]);
  });

  test.each([[true], [false]])("its link passes from anywhere (parameters known: %s)", async (isKnown) => {
    let judged = 0;
    for (const [at, walk] of walks.entries()) {
      const lines =
        machine === "pac"
          ? transcript(variant(), walk.requests()).slice(2)
          : // The variant shuffles a reply, which on a link would put old Data after a Reset.
            tapped(machine, machine.endsWith("rddp-tx") ? plain[machine]({}) : variant(), walk.requests());
      const fixed = Object.entries(walk.parameters).filter(([name]) =>
        isKnown ? !["k", "transmissionLimit"].includes(name) : ["scid", "vcid"].includes(name),
      );
      const rest = lines.slice(2 * (at % 7));
      if (rest.length === 0) continue;
      const result = await check(machine, rest, {
        parameters: Object.fromEntries(fixed.map(([name, value]) => [name, [value]])),
      });
      expect(
        result.objection,
        `${JSON.stringify(walk.parameters)}\n${rest.slice(Math.max(0, result.lines - 12), result.lines).join("\n")}`,
      ).toBeUndefined();
      judged += result.judged;
    }
    expect(judged).toBeGreaterThan(100);
  });
});

test.each([
  ["farm1", "negativeWindowAtZero"],
  ["rmap-target", "readTrailerIgnored"],
  ["rmap-target", "innerZeroDropped"],
])("the link of a %s with the fault %s fails at its last line", async (machine, name) => {
  const { witness } = faults[machine].find((fault) => fault.name === name);
  const lines = tapped(machine, plain[machine]({ faults: [name] }), witness);
  expect(await check(machine, lines)).toMatchObject({ lines: lines.length, objection: expect.anything() });
});

test.each([
  [
    "fop1",
    { without: ["setVs"] },
    [{ in: "directive", id: 1, directive: "initiate" }],
    (id) => [
      { in: "transfer", id, service: "AD", data: "aa" },
      { in: "lower", frameType: "AD", accept: true },
      { in: "clcw", clcw: `0104000${id - 1}` },
    ],
  ],
  [
    "spwr-tx",
    {},
    [{ in: "open" }, { in: "packet", packet: "41525f000000010000401af0" }],
    (id) => [{ in: "send", id, data: "aa" }],
  ],
])("a %s that skips a sequence number fails", async (machine, profile, opening, round) => {
  const reset = { ...new Model(suiteNamed(machine), resolveProfile()).root({ window: 8 }).requests()[0] };
  const lines = tapped(machine, plain[machine]({ variant: true }), [
    reset,
    ...opening,
    ...[2, 3, 4, 5, 6].flatMap(round),
  ]);
  const sent = lines.filter((line) => line.includes("out"));
  expect((await check(machine, lines, profile)).objection).toBeUndefined();
  const gapped = lines.slice(0, lines.indexOf(sent.at(-2))).concat(sent.at(-1));
  expect(await check(machine, gapped, profile)).toMatchObject({
    lines: gapped.length,
    objection: expect.anything(),
  });
});

const LOG =
  "time,direction,hex\n0.0,out,01040000\n0.1,in,300104070000c4ac\n0.2,out,01040200\n0.3,out,01040201\n";

test.each([
  ["plain", LOG, 5],
  ["with a byte-order mark and CRLF", `\ufeff${LOG.replaceAll("\n", "\r\n")}`, 5],
  ["in UTF-16", Buffer.from(`\ufeff${LOG}`, "utf16le"), 5],
  [
    "with semicolons, decimal commas and capitals",
    LOG.replaceAll(",", ";").replaceAll(".", ",").toUpperCase(),
    5,
  ],
  ["with a title and blank lines", `Bench 4, run 7\n\n${LOG}`, 7],
  ["with spaces and 0x", LOG.replace(/[0-9a-f]{8,}/g, (hex) => `"${hex.replace(/../g, "0x$& ")}"`), 5],
])("a log saved %s fails at the same line", async (_, content, line) => {
  expect(await linkproof("trace", "farm1", saved("log.csv", content))).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`line ${line}:`),
  });
});

test.each([
  [LOG.replace("01040200", "1040200"), 2, 'line 4: "1040200" is not whole octets'],
  [LOG.replace("in,", "left,"), 2, 'line 3: the direction "left" is unclear'],
  ["", 2, "no JSON objects"],
  ["0,in,300104070000c4ac\n", 3, "none of the 1 line could be checked"],
])("%j gives exit code %i", async (content, code, words) => {
  expect(await linkproof("trace", "farm1", saved("log.csv", content))).toMatchObject({
    code,
    text: expect.stringContaining(words),
  });
});

test("decode tells formats apart by their checks", async () => {
  expect((await linkproof("decode", "30 01 04 07", "0x00 0x00 0xC4 0xAC")).stdout).toMatch(
    /TC Transfer Frame[\s\S]*command +Unlock/,
  );
  expect((await linkproof("decode", "67012c00fe0000ed")).stdout).toMatch(/RMAP packet[\s\S]*status +0/);
  expect((await linkproof("decode", "frame", "300104070000c4ad")).stdout).toContain("wrong FECF");
  expect((await linkproof("decode", "300104070000c4ad")).code).toBe(2);
});
