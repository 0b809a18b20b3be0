import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { machineNames, suiteNamed } from "../../suites/registry.js";
import { CLI, certify, linkproof, mustRun, ROOT, run, scratch, start } from "../../testing/cli.js";
import { PYTHON } from "../../testing/python.js";
import { starterFor } from "./starter.js";

const top = mkdtempSync(join(tmpdir(), "linkproof-starters-"));
afterAll(() => rmSync(top, { recursive: true, force: true }));

const env = { ...process.env, PATH: join(ROOT, "node_modules/.bin") + delimiter + process.env.PATH };
const idOf = (name) => name.replace(/\W/g, "_");
const folderOf = (language, name) => join(top, language, idOf(name));
const sources = (language, ending) =>
  readdirSync(join(top, language), { recursive: true }).filter((file) => file.endsWith(ending));
const names = [...machineNames, "filled"];

/** Bodies for fop1's directive, transfer and clcw: a timer that restarts itself, a cancel, and an echo. */
const FILLINGS = {
  c: [
    'if (!value) fail("no \\"value\\"");\n    clock_start(id, *value, expire);',
    "clock_cancel(id); emit_transmit(NULL, service, &data, &id);",
    `static void expire(int64_t id) {
       emit_response(1000 * clock_now() + id, "confirm");
       if (id == 1) clock_start(1, 10, expire);
     }`,
  ],
  python: [
    `assert value is not None, 'no "value"'; clock.start(id, value, lambda: expire(id))`,
    "clock.cancel(id); outputs.emit_transmit(frame_type=service, data=data, ns=id)",
    `def expire(id: int) -> None:
    outputs.emit_response(1000 * clock.now() + id, "confirm")
    if id == 1:
        clock.start(1, 10, lambda: expire(1))\n\n`,
  ],
  typescript: [
    `if (input.value === undefined) throw new Error('no "value"'); clock.start(input.id, input.value, () => expire(input.id));`,
    "clock.cancel(input.id); outputs.emitTransmit({ frameType: input.service, data: input.data, ns: input.id });",
    `function expire(id: number): void {
       outputs.emitResponse({ id: 1000 * clock.now() + id, result: "confirm" });
       if (id === 1) clock.start(1, 10, () => expire(1));
     }`,
  ],
  java: [
    'if (value == null) throw new Exception("no \\"value\\""); Clock.start("t" + id, value, () -> expire(id));',
    'Clock.cancel("t" + id); Outputs.emitTransmit(null, service, data, id);',
    `void expire(long id) {
       Outputs.emitResponse(1000 * Clock.now() + id, "confirm");
       if (id == 1) Clock.start("t1", 10, () -> expire(1));
     }`,
  ],
};

function filled(language, text) {
  const [directive, transfer, expire] = FILLINGS[language];
  return text
    .replace(/\S.*YOUR CODE: give "directive".*/, directive)
    .replace(/\S.*YOUR CODE: give "transfer".*/, transfer)
    .replace(/^.*on_?reset\(/im, `${expire}\n$&`);
}

function write(language, name) {
  const starter = starterFor(suiteNamed(name === "filled" ? "fop1" : name), language);
  mkdirSync(folderOf(language, name), { recursive: true });
  for (const [file, given] of Object.entries(starter.files)) {
    const text = name === "filled" && file === starter.yours ? filled(language, given) : given;
    // A package each lets one run of javac take them all.
    writeFileSync(
      join(folderOf(language, name), file),
      file.endsWith(".java") ? `package ${idOf(name)};${text}` : text,
    );
  }
  return starter;
}

const TOOLS = {
  c: {
    async build(starters) {
      for (const [at, { build }] of starters.entries())
        await mustRun(["sh", "-c", `${build} -pedantic`], { cwd: folderOf("c", names[at]) });
    },
    command: (name) => [join(folderOf("c", name), "adapter")],
  },
  python: {
    async build() {
      for (const name of machineNames) {
        const cwd = folderOf("python", name);
        await mustRun([PYTHON, "-m", "ruff", "check", "--no-cache"], { cwd });
        await mustRun([PYTHON, "-m", "mypy", "--strict", "--cache-dir", join(top, "mypy"), "."], { cwd });
      }
    },
    command: (name) => [PYTHON, join(folderOf("python", name), "main.py")],
  },
  typescript: {
    async build([{ files }]) {
      const cwd = join(top, "typescript");
      const config = { ...JSON.parse(files["tsconfig.json"]), files: sources("typescript", "main.ts") };
      writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify(config));
      await mustRun(["tsc"], { cwd, env });
    },
    command: (name) => [process.execPath, join(top, "typescript/build", idOf(name), "main.js")],
  },
  java: {
    build: () =>
      mustRun(["javac", "-Xlint:all", "-Werror", "-d", "build", ...sources("java", ".java")], {
        cwd: join(top, "java"),
      }),
    command: (name) => ["java", "-cp", join(top, "java/build"), `${idOf(name)}.Main`],
  },
};

describe.each(Object.keys(TOOLS))("the %s starter", (language) => {
  const { build, command } = TOOLS[language];
  beforeAll(() => build(names.map((name) => write(language, name))));

  test.each(machineNames)("for %s speaks the protocol, and fails until it is filled in", async (machine) => {
    const args = [machine, "--profile", join(folderOf(language, machine), "profile.yaml")];
    const [checked, tested] = await Promise.all([
      linkproof("check", ...args, "--", ...command(machine)),
      certify([...args, "--level", "smoke", "--bail"], command(machine)),
    ]);
    expect(tested.code, tested.text).toBe(1);
    expect(tested.report.verdict).toBe("fail");
    expect(checked.code, checked.text).toBe(0);
  });

  test("builds and runs by the commands that init prints", async () => {
    const options = { cwd: scratch(), env };
    const printed = await mustRun(
      [process.execPath, CLI, "init", "fop1", "--language", language, "--out", "it's new"],
      options,
    );
    const commands = printed.match(/^ {2}.*/gm).slice(0, -1);
    await mustRun(
      ["sh", "-ec", [`linkproof() { "${process.execPath}" "${CLI}" "$@"; }`, ...commands].join("\n")],
      options,
    );
  });

  const reset = { in: "reset", scid: 1, vcid: 1, k: 1, t1Ms: 1, transmissionLimit: 1, timeoutType: 0 };
  const timer = (id, value) => ({ in: "directive", id, directive: "setT1", value });
  const wait = (ms) => ({ in: "wait", ms });
  const transfer = (id, data) => ({ in: "transfer", id, service: "AD", data });

  async function talk(requests) {
    const { child, done } = start(command("filled"));
    child.stdin.end(
      requests.map((request) => (typeof request === "string" ? request : JSON.stringify(request))).join("\n"),
    );
    const { code, stdout, stderr } = await done;
    expect(code, stderr).toBe(0);
    return stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  }

  test("keeps virtual time", async () => {
    const steps = [
      [reset],
      [timer(3, 5)],
      [timer(2, 25)],
      [timer(3, 25)],
      [timer(4, 15)],
      [timer(1, 10)],
      [transfer(4, "00")],
      [wait(9)],
      [wait(1), "1 at 10"],
      [wait(20), "1 at 20", "2 at 25", "3 at 25", "1 at 30"],
      [timer(5, 0), "5 at 30"],
      [reset],
      [timer(2, 2 ** 40)],
      [wait(2 ** 40 - 1)],
      [wait(1), `2 at ${2 ** 40}`],
    ];
    const fired = (await talk(steps.map(([request]) => request))).map(({ out }) =>
      out
        .filter(({ type }) => type === "response")
        .map(({ id }) => `${id % 1000} at ${Math.floor(id / 1000)}`),
    );
    expect(fired).toEqual(steps.map(([, ...expected]) => expected));
  });

  test("takes long lines, large integers and unknown keys, and carries on after errors", async () => {
    const data = "00ff7a".repeat(500_000);
    const id = Number.MAX_SAFE_INTEGER;
    const bad = [
      "nonsense",
      '{"in":"wait',
      { in: "other" },
      { in: "wait" },
      transfer(1, "0g"),
      { in: "hello", machine: "pac" },
    ];
    const spaced = ' { "x" : ["}", {"ms": "\\""}] , "in" : "wait" , "ms" : 1 }\r';
    expect(await talk([reset, ...bad, timer(1), spaced, transfer(id, data)])).toEqual([
      { out: [] },
      ...bad.map(() => ({ error: expect.any(String) })),
      { error: expect.stringContaining('no "value"') },
      { out: [] },
      { out: [{ type: "transmit", frameType: "AD", data, ns: id }] },
    ]);
  });
});

test("init writes nothing if any file is in the way", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "profile.yaml"), "mine");
  symlinkSync("absent", join(cwd, "loop.c"));
  const { code, stderr } = await run([process.execPath, CLI, "init", "pac", "--language", "c"], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain("will not overwrite loop.c, profile.yaml");
  expect(readdirSync(cwd).sort()).toEqual(["loop.c", "profile.yaml"]);
  expect(readFileSync(join(cwd, "profile.yaml"), "utf8")).toBe("mine");
});
