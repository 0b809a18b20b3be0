import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, mustRun, ROOT, run, scratch } from "../../testing/cli.js";

const sections = readFileSync(join(ROOT, "docs/writing-an-adapter.md"), "utf8").split(/^## /m);

function blocksOf(heading) {
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```\w+(?: file=(\S+))?\n(.*?)^```$/gms)].map(([, file, text]) => ({
    file,
    text,
  }));
}

function emptyFolder() {
  const bin = scratch();
  writeFileSync(join(bin, "linkproof"), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
    mode: 0o755,
  });
  return { cwd: scratch(), env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
}

test.each(["In C", "In Python"])("the guide leads to its verdicts: %s", async (heading) => {
  const options = emptyFolder();
  const blocks = blocksOf(heading);
  let printed = "";
  for (const { file, text } of blocks) {
    if (file) writeFileSync(join(options.cwd, file), text);
    else printed = await mustRun(["sh", "-ec", text], options);
  }
  expect(printed).toMatch(/\bpartial\b/i);

  const { file, text } = blocks.find((block) => block.file?.startsWith("adapter."));
  writeFileSync(join(options.cwd, file), text.replace(/< (\S+positive_width)/, "<= $1"));
  const faulty = await run(["sh", "-ec", blocks.at(-1).text], options);
  expect(faulty.code, faulty.text).toBe(1);
  expect(faulty.stdout).toContain("S1/E5");
});

test("the guide's threaded receiver passes, and without responseMs gets a hint", async () => {
  const options = emptyFolder();
  const blocks = blocksOf("Threads, polling and blocking calls");
  for (const { file, text } of blocks) if (file) writeFileSync(join(options.cwd, file), text);
  const command = ["sh", "-ec", blocks.at(-1).text];
  expect(await mustRun(command, options)).toMatch(/^PASS/m);

  const { file, text } = blocks.find((block) => block.file === "adapter.py");
  writeFileSync(join(options.cwd, file), text.replace(/, "responseMs": \d+/, ""));
  const { code, stdout } = await run(command, options);
  expect(code, stdout).toBe(1);
  expect(stdout).toMatch(/^Hint: .*"responseMs: \d+"/m);
});
