import { expect, test } from "vitest";
import { mustRun, ROOT, run } from "./cli.js";
import { PYTHON } from "./python.js";

const files = (await mustRun(["git", "ls-files", "*.py"], { cwd: ROOT })).trim().split("\n");

test.each(files)("%s passes ruff and mypy", async (file) => {
  for (const tool of [
    ["ruff", "check", "--no-cache"],
    ["mypy", "--strict", "--cache-dir", ".cache/mypy", "--follow-untyped-imports"],
  ]) {
    const { code, text } = await run([PYTHON, "-m", ...tool, file], { cwd: ROOT });
    expect(code, text).toBe(0);
  }
});
