import { expect, test } from "vitest";
import { CLI, certify, linkproof, plain, saved, start, twisted } from "../testing/cli.js";

test.each(["fop1", "farm1", "spwr-rx", "rmap-target"])(
  "check accepts a sound adapter for %s, whatever the implementation does",
  async (machine) => {
    expect(
      await linkproof("check", machine, "--timeout", "10000", "--", ...plain(machine, { variant: true })),
    ).toMatchObject({ code: 0 });
  },
);

test.each([
  [
    "leaves out the CLCW after reset",
    '(request, reply) => (request.in === "reset" ? { out: [] } : reply)',
    "must have one clcw",
  ],
  [
    "does not know an input",
    '(request, reply) => (request.in === "buffer" ? { error: "unknown" } : reply)',
    "✗ buffer",
  ],
  ["names a state wrongly", '(request, reply) => ({ ...reply, state: "OPEN" })', "one of S1, S2, S3"],
  [
    "refuses unknown keys",
    '(request, reply) => (request.later ? { error: "what?" } : reply)',
    "✗ unknown keys",
  ],
  [
    "keeps state across reset",
    '(request, reply) => (request.in === "hello" ? reply : { out: [{ type: "clcw", clcw: "010400" + (16 + (globalThis.n = (globalThis.n ?? 0) + 1) % 64) }] })',
    "✗ reset makes a fresh",
  ],
])("check names an adapter that %s", async (_, twist, words) => {
  expect(
    await linkproof("check", "farm1", "--timeout", "10000", "--", ...twisted("farm1", twist)),
  ).toMatchObject({ code: 1, stdout: expect.stringContaining(words) });
});

/** The implementation's clock follows the wall's, `rate` times as fast, and each wait takes `extraMs` too long. */
function onRealClock({ rate = 1, extraMs = 0, timerToleranceMs = 120 }) {
  const twist = `(() => {
    let last = performance.now();
    return async (request, reply, handle) => {
      if (request.in === "wait") await new Promise((done) => setTimeout(done, request.ms + ${extraMs}));
      const ms = Math.floor(performance.now() - last);
      last += ms;
      if (request.in === "hello" || request.in === "reset") return handle(request);
      const early = handle({ in: "wait", ms: Math.round(ms * ${rate}) }).out;
      return { out: [...early, ...(request.in === "wait" ? [] : handle(request).out)] };
    };
  })()`;
  return twisted("fop1", twist, { profile: { clock: "real", timerToleranceMs } }, false);
}

const timed = ["fop1", "--level", "smoke", "--only", "S1/E16,S4/E17", "--profile"];
const pinned = () => saved("profile.json", { readings: { timerOnRetransmit: "no" } });

// A loaded machine may make a run inconclusive, but not time after time.
const patient = { retry: 3 };

test(
  "on the real clock an estimate comes first, and a sound implementation has no finding",
  patient,
  async () => {
    const { stderr, report, text } = await certify([...timed, pinned()], onRealClock({}));
    expect(stderr).toMatch(/^Estimated run time/);
    expect([report.verdict, report.cells["S1/E16"]], text).toEqual(["partial", "pass"]);
  },
);

test("a timer that is far too slow is a finding", patient, async () => {
  const { report } = await certify([...timed, pinned(), "--bail"], onRealClock({ rate: 0.3 }));
  expect([report.verdict, report.findings[0]?.difference.kind]).toEqual(["fail", "missing"]);
});

test("a machine too busy to keep time makes the run inconclusive", async () => {
  const { code, report } = await certify(
    [...timed, pinned()],
    onRealClock({ extraMs: 500, timerToleranceMs: 60 }),
  );
  expect([code, report.undecided]).toEqual([3, [expect.stringContaining("too busy")]]);
});

async function profileOf(content) {
  const { child, done } = start([
    process.execPath,
    CLI,
    "adapter",
    "farm1",
    "--profile",
    saved("profile.yaml", content),
  ]);
  child.stdin.end('{"in":"hello"}\n');
  const { stdout, stderr } = await done;
  return stdout ? JSON.parse(stdout).profile : stderr;
}

const PROFILE =
  "edition: ccsds\nwithout: [fill, E10]\nparameters:\n  vcid: [1, 16]\npayloads: [0102, c0ffee]\n";

test.each([
  ["plainly", PROFILE],
  ["in UTF-16 with CRLF", Buffer.from(`\ufeff${PROFILE.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["under a title, in capitals", `Profile of our FARM\n\n${PROFILE.toUpperCase()}`],
  [
    "with semicolons, spaces and 0x",
    "edition: ccsds;\nwithout: fill; e10\nparameters:\n  vcid: 1; 0x10\npayloads: [0x0102, C0 FF EE]\n",
  ],
])("a profile saved %s means the same", async (_, content) => {
  expect(await profileOf(content)).toEqual({
    edition: "ccsds",
    without: ["fill", "E10"],
    parameters: { vcid: [1, 16] },
    payloads: ["0102", "c0ffee"],
  });
});

test.each([
  [`${PROFILE}limits:\n  maxFrameLenght: 9\n`, "line 7: limits: unknown key"],
  ["payloads: [1 23]\n", "line 1: payloads[0]: expected hex digits"],
  [`without: ${"[".repeat(50_000)}`, "nested more than 16 deep"],
  ["#".repeat(2 ** 20 + 1), "limit of 1 MiB"],
])("a profile that is wrong or too large is refused (%#)", async (content, words) => {
  expect(await profileOf(content)).toContain(words);
});

test("a known-deviation list may come from a spreadsheet", async () => {
  const known = saved(
    "known.csv",
    '\ufeffWaivers\r\n\r\nID;Reason;Owner\r\nFARM1-S3-E6;"late; accepted";PA\r\n;;\r\n',
  );
  const { code, report } = await certify(
    ["farm1", "--level", "smoke", "--known", known],
    plain("farm1", { faults: ["bdUncountedInLockout"] }),
  );
  expect([code, report.findings[0].known]).toEqual([0, "late; accepted"]);
});
