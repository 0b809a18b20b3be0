import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/conformance/cli/main.js");
export const PLAIN = join(ROOT, "dist/conformance/adapters/plain/main.js");

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "linkproof-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function saved(name, content) {
  const file = join(scratch(), name);
  writeFileSync(
    file,
    typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return file;
}

export function start([program, ...args], options = {}) {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "pipe"], ...options });
  const seen = { stdout: "", stderr: "", text: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      seen[name] += text;
      seen.text += text;
    });
  }
  const done = once(child, "close").then(() => ({ code: child.exitCode, ...seen }));
  return { child, seen, done };
}

export function run(command, options) {
  const { child, done } = start(command, options);
  child.stdin.end();
  return done;
}

export async function mustRun(command, options) {
  const { code, text, stdout } = await run(command, options);
  if (code !== 0) throw new Error(`${command.join(" ")} exited with ${code}:\n${text}`);
  return stdout;
}

export const linkproof = (...args) => run([process.execPath, CLI, ...args]);

export function reportIn(out) {
  const file = join(out, "report.json");
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

/** Runs `linkproof test` as a user would, and reads its report. */
export async function certify(args, adapter = [], options = {}) {
  const out = scratch();
  const result = await run([process.execPath, CLI, "test", ...args, "--out", out, "--", ...adapter], options);
  return { ...result, out, report: reportIn(out) };
}

export function plain(machine, { readings = {}, faults = [], profile, state, variant } = {}) {
  return [
    process.execPath,
    PLAIN,
    machine,
    ...Object.entries(readings).flatMap(([name, value]) => ["--reading", `${name}=${value}`]),
    ...faults.flatMap((fault) => ["--fault", fault]),
    ...(profile ? ["--profile", JSON.stringify(profile)] : []),
    ...(state ? ["--state"] : []),
    ...(variant ? ["--variant"] : []),
  ];
}

/** A plain implementation whose every reply goes through `twist`, the source of a function. Unless it `answers`, `twist` must call it. */
export function twisted(machine, twist, options = {}, answers = true) {
  const source = `
    import { createInterface } from "node:readline";
    import { plain } from ${JSON.stringify(join(ROOT, "dist/conformance/adapters/plain/index.js"))};
    const handle = plain[${JSON.stringify(machine)}](${JSON.stringify(options)});
    const twist = ${twist};
    for await (const line of createInterface({ input: process.stdin })) {
      const request = JSON.parse(line);
      const reply = await twist(request, ${answers} && handle(request), handle);
      if (reply !== undefined) console.log(typeof reply === "string" ? reply : JSON.stringify(reply));
    }`;
  return [process.execPath, saved("adapter.mjs", source)];
}

export const cellsWith = (report, status) =>
  Object.keys(report.cells).filter((cell) => report.cells[cell] === status);
