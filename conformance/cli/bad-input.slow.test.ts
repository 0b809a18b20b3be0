import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { plain as handlers } from "../adapters/plain/index.js";
import { serve } from "../run/serve.js";
import {
  CLI,
  cellsWith,
  certify,
  linkproof,
  plain,
  reportIn,
  saved,
  scratch,
  start,
  twisted,
} from "../testing/cli.js";

const node = (source) => [process.execPath, "-e", source];
const quick = ["farm1", "--level", "smoke", "--timeout", "700"];
const NO_STACK = /\n\s+at .*:\d+:\d+/;

test.each([
  ["is missing", ["no-such-adapter"], "no such program"],
  [
    "exits",
    node("console.error('no licence file'); process.exit(4)"),
    /exited with code 4[\s\S]*"in":"hello"[\s\S]*no licence file/,
  ],
  ["is silent", node("setInterval(() => {}, 1000)"), "no reply within"],
  ["writes broken JSON", node("console.log('{oops')"), "not valid JSON"],
  ["speaks another version", node(`console.log('{"protocol":2}')`), "protocol: expected 1"],
  [
    "writes an endless line",
    node("const w = () => process.stdout.write('{'.repeat(1e6), w); w()"),
    "longer than the limit of 40 MiB",
  ],
  [
    "has a bad profile",
    plain("farm1", { profile: { withuot: [] } }),
    'unknown key "withuot"; the nearest valid key is "without"',
  ],
])("an adapter that %s at hello gives exit code 2 and the cause", async (_, adapter, cause) => {
  const { code, stderr, report } = await certify(quick, adapter);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(NO_STACK);
  expect([code, report]).toEqual([2, undefined]);
});

const onRelease = (what) =>
  `(request, reply) => { if (request.free !== true) return reply; console.error("last words"); ${what} }`;

test.each([
  ["exits", "process.exit(9)", "exited with code 9"],
  ["is killed", 'process.kill(process.pid, "SIGSEGV")', "killed by SIGSEGV"],
  ["hangs", "return new Promise(() => setInterval(() => {}, 1000))", "no reply within 700 ms"],
  ["swallows the request", "return undefined", "no reply within 700 ms"],
  ["throws", 'return { error: "index out of range" }', "index out of range"],
  ["writes broken JSON", 'return "{out:"', "not valid JSON"],
  ["has no out", "return {}", 'needs "out"'],
  ["has a short CLCW", 'return { out: [{ type: "clcw", clcw: "0104" }] }', "expected four octets"],
  ["has a misspelt output", 'return { out: [{ type: "clwc" }] }', 'the nearest valid type is "clcw"'],
])("an adapter that %s at one event fails in that row, and the run goes on", async (_, what, cause) => {
  const { code, report, text } = await certify(quick, twisted("farm1", onRelease(what)));
  expect(code, text).toBe(1);
  expect(cellsWith(report, "fail"), text).toEqual(["S1/E10", "S2/E10", "S3/E10"]);
  // The tests of the report in S1 and S3 use a release, which is not sent again.
  expect(cellsWith(report, "untested")).toEqual(["S1/E11", "S3/E11"]);
  expect(cellsWith(report, "pass")).toHaveLength(27);
  for (const words of [cause, '{"in":"buffer","free":true}', "last words"]) expect(text).toContain(words);
  expect(text).not.toMatch(NO_STACK);
});

test("an adapter that keeps dying ends the run at the limit, with no pass", async () => {
  const adapter = twisted("farm1", "(request, reply) => (request.in === 'hello' ? reply : process.exit(1))");
  const { code, stdout } = await certify(quick, adapter);
  expect([code, stdout]).toEqual([1, expect.stringContaining("reset fails")]);
});

test("--max-restarts ends the run, and no cell passes on what was left", async () => {
  const adapter = twisted("farm1", onRelease("process.exit(9)"));
  const { code, report } = await certify([...quick, "--max-restarts", "1"], adapter);
  expect([code, report.halted]).toEqual([1, expect.stringContaining("--max-restarts")]);
  expect(report.cells["S3/E10"]).not.toBe("pass");
});

test("an adapter that stops reading is named for it", async () => {
  const source = `process.stdin.once("data", () => { console.log('{"protocol":1}'); process.stdin.pause(); setInterval(() => {}, 1000) })`;
  const { code, stdout } = await certify(quick, node(source));
  expect([code, stdout]).toEqual([1, expect.stringContaining("no reply within")]);
});

test("an adapter that answers nothing but empty lists fails", async () => {
  const { report } = await certify(
    ["fop1", "--level", "smoke"],
    twisted("fop1", "(request, reply) => (request.in === 'hello' ? reply : { out: [] })"),
  );
  expect(report.verdict).toBe("fail");
});

test("lines that are not replies are only the adapter's log", async () => {
  const { report } = await certify(
    quick,
    twisted("farm1", "(request, reply) => (console.log('debug: ' + request.in), reply)"),
  );
  expect(report.verdict).toBe("pass");
});

function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

test("Ctrl-C writes an inconclusive report and leaves no process behind", async () => {
  const out = scratch();
  const pids = join(out, "pids");
  const twist = `async (request, reply) => {
    if (request.in === "frame" && !globalThis.child) {
      globalThis.child = (await import("node:child_process")).spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
      (await import("node:fs")).writeFileSync(${JSON.stringify(pids)}, process.pid + " " + child.pid);
    }
    await new Promise((resolve) => setTimeout(resolve, 5));
    return reply;
  }`;
  const { child, done } = start([
    process.execPath,
    CLI,
    "test",
    "farm1",
    "--out",
    out,
    "--",
    ...twisted("farm1", twist),
  ]);
  const started = await vi.waitFor(
    () =>
      readFileSync(pids, "utf8")
        .match(/(\d+) (\d+)/)
        .slice(1)
        .map(Number),
    20_000,
  );
  child.kill("SIGINT");
  expect((await done).code).toBe(3);
  expect(reportIn(out)).toMatchObject({ verdict: "inconclusive", halted: "the run was interrupted" });
  await vi.waitFor(() => expect(started.filter(isAlive)).toEqual([]));
});

test("the protocol runs over TCP, and a refused connection is a clear error", async () => {
  const server = createServer((socket) => serve(handlers.farm1({}), socket, socket)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const args = ["farm1", "--connect", `127.0.0.1:${server.address().port}`];
  expect((await certify(args)).report.verdict).toBe("pass");
  await once(server.close(), "close");
  expect(await certify(args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("connection refused"),
  });
});

test("restartEachTest starts a process for each test", async () => {
  const twist =
    "(request, reply) => (request.in === 'reset' && (globalThis.resets = (globalThis.resets ?? 0) + 1) > 1 ? { error: 'reused' } : reply)";
  const { report } = await certify(
    ["farm1", "--level", "smoke"],
    twisted("farm1", twist, { profile: { restartEachTest: true } }),
  );
  expect(report.verdict).toBe("pass");
});

test.each([
  [
    "parameters:\n  positiveWidht: [3]\n",
    'parameters: unknown key "positiveWidht"; the nearest valid key is "positiveWidth"',
  ],
  ["parameters:\n  vcid: [1, 64]\n", "parameters.vcid[1]: 64 is not legal; legal values are 0 to 63"],
  ["parameters:\n  vcid: { min: 3, mx: 4 }\n", 'the nearest valid key is "max"'],
  ["without: [E2, bufer]\n", 'without[1]: unknown value "bufer"; the nearest valid value is "buffer"'],
  ["parameters: { positiveWidth: [3], negativeWidth: [4] }\n", "allow no legal window"],
  ["clock: [\n", "line 2"],
])("the profile %j is refused", async (content, message) => {
  const { code, stderr } = await certify(
    [...quick, "--profile", saved("profile.yaml", content)],
    plain("farm1"),
  );
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test.each([
  [["test", "farm"], 'the nearest valid name is "farm1"'],
  [["test", "farm1"], "give one way to reach the adapter"],
  [["test", "farm1", "--seed", "x", "--", "true"], "whole number"],
  [["replay", "nowhere.json", "--", "true"], "cannot read nowhere.json: no such file"],
])("%j is wrong usage", async (args, message) => {
  expect(await linkproof(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
